package demo

import (
	"context"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
)

// songCourse is a course that has nothing but a demo text.
var songCourse = &course.Course{
	Source:   course.Source{FS: fstest.MapFS{"song.txt": {Data: []byte("la la")}}},
	Manifest: course.Manifest{DemoFile: "song.txt"},
}

// openText returns an open temporary file that holds text.
func openText(t *testing.T, text string) *os.File {
	path := filepath.Join(t.TempDir(), "text.txt")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	file, err := os.Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { _ = file.Close() })
	return file
}

func TestTheTextComesFromAFileStandardInputOrTheCourse(t *testing.T) {
	t.Parallel()
	book := openText(t, "one\r\ntwo").Name()
	for _, test := range []struct {
		args               []string
		stdin, title, text string
	}{
		{[]string{book}, "piped", book, "one\ntwo"},
		{[]string{"-"}, "piped", "standard input", "piped"},
		{nil, "piped", "standard input", "piped"},
		{nil, "", "song.txt", "la la"},
	} {
		title, text, err := readText(t.Context(), songCourse, test.args, openText(t, test.stdin))
		require.NoError(t, err)
		assert.Equal(t, test.title, title)
		assert.Equal(t, test.text, text)
	}
}

func TestUnusableTextIsRefused(t *testing.T) {
	t.Parallel()
	for want, text := range map[string]string{
		"holds no words":                     "",
		"is not plain text":                  "%PDF-1.7",
		"is larger than the limit of 16 MiB": strings.Repeat("a", maxTextBytes+1),
	} {
		_, _, err := readText(t.Context(), songCourse, []string{"-"}, openText(t, text))
		assert.ErrorContains(t, err, "standard input "+want)
	}
	_, _, err := readText(t.Context(), songCourse, []string{filepath.Join(t.TempDir(), "missing.txt")}, nil)
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func TestWaitingForInputEndsWithTheContext(t *testing.T) {
	t.Parallel()
	silent, writer := io.Pipe()
	defer writer.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := readLimited(ctx, silent)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestLimitsGrowWithTheText(t *testing.T) {
	t.Parallel()
	limits := course.Limits{Steps: 1, Memory: 2, Stack: 3, Answer: 4, Output: 5, Time: time.Second}
	want := course.Limits{Steps: 5001, Memory: 2502, Stack: 2003, Answer: 304, Output: 5, Time: 2 * time.Second}
	assert.Equal(t, want, scaleLimits(limits, 10))
	assert.Equal(t, 6*time.Second, scaleLimits(limits, 1<<20).Time)
	assert.Equal(t, math.MaxInt32, min(scaleLimits(limits, maxTextBytes).Steps, math.MaxInt32), "no overflow")
}

func TestAFailedCallNamesItsExercise(t *testing.T) {
	t.Parallel()
	for status, want := range map[report.Status]string{
		report.Blocked: "the reason",
		report.Todo:    "this needs the exercise leaf, where the reason",
		report.Failed:  "the exercise leaf fails: the reason",
	} {
		verdict := &report.Case{Status: status}
		verdict.Message = "the reason"
		assert.EqualError(t, verdictError("leaf", verdict), want)
	}
	calls := caller{course: songCourse}
	_, err := calls.call(t.Context(), "leaf.Weight", nil)
	assert.EqualError(t, err, "this course has no function leaf.Weight")
	assert.NoError(t, calls.graderErr)
}

func TestTheFirstErrorFromSavingAPictureIsKept(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	pictures := pictureSaver{dir: t.TempDir(), console: console.Console{Out: &out}}
	tree := filepath.Join(pictures.dir, "tree.svg")
	require.NoError(t, pictures.save("tree.svg", "<svg/>"))
	assert.FileExists(t, tree)

	err := pictures.save("tree.svg/below.svg", "<svg/>")
	require.Error(t, err)
	assert.Equal(t, err, pictures.save("other.svg", "<svg/>"))
	assert.Equal(t, "wrote "+tree+"\n", out.String())
}

func TestControlCharactersDoNotReachTheTerminal(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	n, err := escapingWriter{&out}.Write([]byte("a\x1b[2J\n"))
	require.NoError(t, err)
	assert.Equal(t, 6, n)
	assert.Equal(t, `a\x1b[2J`+"\n", out.String())
}
