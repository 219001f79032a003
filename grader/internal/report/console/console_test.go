package console

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A recorder is an output stream that a test can read while another goroutine writes to it.
type recorder struct {
	mu   sync.Mutex
	text string
}

// Write adds data to the recorded text.
func (r *recorder) Write(data []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.text += string(data)
	return len(data), nil
}

// String returns all that has been written.
func (r *recorder) String() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.text
}

// succeed is a task for ForEach that does nothing.
func succeed(context.Context, int) error { return nil }

func TestMessagesAreEscapedAndGoToTheirOwnStreams(t *testing.T) {
	t.Parallel()
	var out, errs recorder
	c := Console{Out: &out, Err: &errs}
	c.Printf("graded %s", "\x1b[2JAda")
	c.Logf("skipped %s", "Bob\r")
	assert.Equal(t, `graded \x1b[2JAda`+"\n", out.String())
	assert.Equal(t, `skipped Bob\r`+"\n", errs.String())
}

func TestColorModes(t *testing.T) {
	t.Parallel()
	assert.True(t, Standard("always").Color)
	assert.False(t, Standard("never").Color)
}

func TestQuote(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ word, unix, windows string }{
		{"--out=a/b.zip", "--out=a/b.zip", "--out=a/b.zip"},
		{"", "''", `""`},
		{"two words", "'two words'", `"two words"`},
		{`it's "$x"`, `'it'\''s "$x"'`, `"it's ""$x"""`},
	} {
		want := test.unix
		if runtime.GOOS == "windows" {
			want = test.windows
		}
		assert.Equal(t, want, Quote(test.word))
	}
}

func TestCommandOfTheBuiltInCourse(t *testing.T) {
	t.Parallel()
	assert.Equal(t, "grader check --case "+Quote("a leaf"), Command("", "check", "--case", "a leaf"))
}

func TestRelativeIsUsedOnlyIfShorter(t *testing.T) {
	t.Parallel()
	current, err := os.Getwd()
	require.NoError(t, err)
	assert.Equal(t, "a/b", RelativePath(filepath.Join(current, "a", "b")))
	root := filepath.VolumeName(current) + string(filepath.Separator)
	assert.Equal(t, root, RelativePath(root))
}

func TestForEachRunsEveryTaskOnce(t *testing.T) {
	t.Parallel()
	runs := make([]int, 5)
	require.NoError(t, Console{}.ForEach(t.Context(), "grading", len(runs), func(_ context.Context, i int) error {
		runs[i]++
		return nil
	}))
	assert.Equal(t, []int{1, 1, 1, 1, 1}, runs)
}

func TestForEachCancelsOtherTasksAfterAnError(t *testing.T) {
	t.Parallel()
	errFull := errors.New("the disk is full")
	err := Console{}.ForEach(t.Context(), "grading", 100, func(ctx context.Context, i int) error {
		if i == 0 {
			return errFull
		}
		<-ctx.Done()
		return nil
	})
	assert.ErrorIs(t, err, errFull)
}

func TestForEachReportsCancellation(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, Console{}.ForEach(ctx, "grading", 3, succeed), context.Canceled)
}

func TestProgressBarIsRedrawnAndErasedOnATerminal(t *testing.T) {
	t.Parallel()
	var errs recorder
	require.NoError(t, Console{Err: &errs, ErrIsTerminal: true}.ForEach(t.Context(), "grading", 2, succeed))
	assert.Equal(t, ""+
		"\rgrading [                        ] 0/2"+
		"\rgrading [████████████            ] 1/2"+
		"\rgrading [████████████████████████] 2/2"+
		"\r\x1b[K", errs.String())
}

func TestProgressIsLoggedOnlyNowAndThenInAPipe(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		var errs recorder
		bar := Console{Err: &errs}.startProgressBar("grading", 5)
		for range 5 {
			time.Sleep(6 * time.Second)
			bar.advance()
		}
		bar.erase()
		assert.Equal(t, "grading 2/5\ngrading 4/5\n", errs.String())
	})
}

func TestShowActivity(t *testing.T) {
	t.Parallel()
	for duration, want := range map[time.Duration]string{
		500 * time.Millisecond:  "",
		3500 * time.Millisecond: "Compiling Go's standard library, which happens only once .. done\r\n",
	} {
		synctest.Test(t, func(t *testing.T) {
			var errs recorder
			done := Console{Err: &errs}.ShowActivity()
			time.Sleep(duration)
			done()
			assert.Equal(t, want, errs.String())
		})
	}
}

func TestDelayedStatusAppearsOnlyIfTheWorkGoesOn(t *testing.T) {
	t.Parallel()
	for duration, want := range map[time.Duration]string{statusDelay / 2: "", statusDelay * 2: "a failure\n\n"} {
		synctest.Test(t, func(t *testing.T) {
			var errs recorder
			show, done := Console{Err: &errs}.DelayedStatus()
			show("a failure\n")
			time.Sleep(duration)
			done()
			time.Sleep(statusDelay)
			assert.Equal(t, want, errs.String())
		})
	}
}

func TestEraseCountsTheRowsThatTextTakes(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ text, want string }{
		"two lines":            {"a\n\n", "\x1b[2A\x1b[J"},
		"a line that wraps":    {"0123456789a\n", "\x1b[2A\x1b[J"},
		"colors take no room":  {"\x1b[1;31m0123456789\x1b[0m\n", "\x1b[1A\x1b[J"},
		"scrolled off the top": {strings.Repeat("a\n", 5), "\n"},
	} {
		var errs recorder
		Console{Err: &errs, ErrIsTerminal: true}.erase(test.text, 10, 5)
		assert.Equal(t, test.want, errs.String(), name)
	}
}
