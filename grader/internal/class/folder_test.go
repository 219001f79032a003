package class

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report/console"
)

func TestFilesEditedByHandAreKept(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, wrong))
	c.run()
	c.write(gradesFile, "my grades")
	c.write("students/ann/feedback.txt", "Well done.")
	c.write("students/bob/feedback.txt", "See me.")
	c.write("students/bob/extra.txt", "My own file.")
	c.write("source/bob/notes.txt", "Copied?")
	c.write("source/bob/.DS_Store", "junk")

	c.add(upload("bob", right, right))
	assert.Contains(t, c.run().printed, "These files were edited after the grader wrote them")
	assert.Equal(t, files{
		gradesFile:                  "my grades",
		"students/bob/feedback.txt": "See me.",
		"source/bob/notes.txt":      "Copied?",
	}, c.kept())
	assert.Equal(t, "Well done.", c.read("students/ann/feedback.txt"), "ann was not graded again")
	assert.Equal(t, "My own file.", c.read("students/bob/extra.txt"), "the grader never writes this name")
	assert.NotEqual(t, "See me.", c.read("students/bob/feedback.txt"))
}

func TestEachRunKeepsEditsInAFolderOfItsOwn(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, right))
	c.run()
	for _, text := range []string{"first edit", "second edit"} {
		c.write(indexFile, text)
		c.run()
	}
	copies, err := filepath.Glob(c.path(keptDir + "/*/" + indexFile))
	require.NoError(t, err)
	assert.Len(t, copies, 2)
}

func TestOpenGradingFolder(t *testing.T) {
	t.Parallel()
	const version1 = `{"version": 1}`
	for name, test := range map[string]struct {
		content files
		wantErr string
	}{
		"an empty folder":   {files{}, ""},
		"unrelated files":   {files{"notes.txt": ""}, ""},
		"a grading folder":  {files{markerFile: version1, gradesFile: ""}, ""},
		"somebody's grades": {files{gradesFile: ""}, "already holds grades.csv, and is not a grading folder"},
		"somebody's source": {files{"source/a.go": ""}, "already holds source"},
		"a newer marker":    {files{markerFile: `{"version": 2}`}, "install a newer grader"},
		"a newer snapshot":  {files{markerFile: version1, snapshotFile: `{"version": 2}`}, "install a newer grader"},
	} {
		dir := test.content.Dir(t)
		folder, err := openGradingFolder(console.Console{Err: io.Discard}, dir)
		if test.wantErr != "" {
			assert.ErrorContains(t, err, test.wantErr, name)
			continue
		}
		require.NoError(t, err, name)
		folder.unlock()
		assert.FileExists(t, filepath.Join(dir, markerFile), name)
	}
}

func TestAFileThatTheRunWritesCannotBeAnInput(t *testing.T) {
	t.Parallel()
	out := files{gradesFile: "student,score\n"}.Dir(t)
	_, _, err := readTermsAndGradebook(Options{Out: out, Adjust: []string{filepath.Join(out, gradesFile)}})
	assert.ErrorContains(t, err, "is a file that the grader writes")
}
