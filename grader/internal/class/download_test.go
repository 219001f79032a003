package class

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStaffFilesInADownloadAreNotStudents(t *testing.T) {
	t.Parallel()
	download := files{
		"ann/leaf.go": "package leaf",
		// This student ran "grader grade" in their own folder.
		"bob/leaf.go":             "package leaf",
		"bob/" + markerFile:       "",
		"old/week1/" + markerFile: "",
		"old/week1/" + gradesFile: "",
		"new/":                    "",
		"staff.csv":               "",
	}.Dir(t)
	options := Options{
		Out:    filepath.Join(download, "new", "week2"),
		Adjust: []string{filepath.Join(download, "staff.csv")},
	}
	roster, skippedDirs, err := readDownload(download, []string{"leaf"}, nil, options)
	require.NoError(t, err)
	defer roster.Close()

	var names []string
	for _, student := range roster.Students {
		names = append(names, student.Name)
	}
	assert.Equal(t, []string{"ann", "bob"}, names)
	assert.Equal(t, []string{filepath.Join(download, "old")}, skippedDirs)
}

func TestTheGradesMayNotGoAmongTheUploads(t *testing.T) {
	t.Parallel()
	download := upload("ann", right, right).With(upload("bob", right, right)).Dir(t)
	for out, want := range map[string]string{
		".":          "the grades would be taken for submissions",
		"ann/grades": "is in the upload of ann",
	} {
		_, _, err := readDownload(download, []string{"leaf"}, nil, Options{Out: filepath.Join(download, out)})
		assert.ErrorContains(t, err, want)
	}
}
