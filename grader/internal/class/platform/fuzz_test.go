package platform

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/submission/archive"
)

// Whatever the names and the text of its files, a download gives each student a key of their own.
func FuzzDownload(f *testing.F) {
	f.Add("ada_LATE_314_2718_hax-1.go\nli_7_text.html\nteam_1_300_400_a.zip", "")
	f.Add("Ada B_1_assignsubmission_file/a.go\nw/x/y\n../a", "")
	f.Add("HW_ab_attempt_2026-03-01-09-00-00.txt\nx9", "Name: Ada (ab)\nFiles:\n Original filename: a.go\n Filename: x9\n")
	f.Add("submission_metadata.yml\nsubmission_1/a.go", "submission_1:\n  :submitters:\n  - :name: Ada\n    :sid: 1\n")
	f.Fuzz(func(t *testing.T, names, text string) {
		var entries []archive.Entry
		for name := range strings.Lines(names) {
			open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }
			entries = append(entries, archive.Entry{Path: strings.TrimSuffix(name, "\n"), Size: int64(len(text)), Open: open})
		}
		var r Roster
		if r.recognise(group(entries), []string{"hax"}, maxWrappers) != nil {
			return
		}
		r.refuseExports([]string{"hax"})
		r.assignKeys()
		keys := map[string]bool{}
		for _, s := range r.Students {
			require.True(t, filepath.IsLocal(s.Key) && !keys[s.Key], s.Key)
			keys[s.Key] = true
		}
	})
}

// A gradebook is refused, or comes back unchanged when there is nothing to fill in.
func FuzzGradebook(f *testing.F) {
	f.Add([]byte("Student;ID;Section;HW (5)\r\nPoints Possible;;;10,00\r\n\"A \"\"B\"\"\";1;A;\r\n"), "")
	f.Add([]byte("\ufeffIdentifier,Full name,Group,Grade,Maximum grade\nParticipant 1,Ada,Red,,10.00\n"), "Grade")
	f.Add([]byte("\xff\xfeI\x00D\x00\t\x00N\x00\n\x00"), "N")
	file := filepath.Join(f.TempDir(), "book.csv")
	f.Fuzz(func(t *testing.T, data []byte, column string) {
		require.NoError(t, os.WriteFile(file, data, 0o666))
		b, err := ReadBook(file, column)
		if err != nil {
			return
		}
		same, _, err := b.Fill(Canvas, nil, 100)
		require.NoError(t, err)
		require.Equal(t, data, same)
		_, _, err = b.Fill(b.platform, []Grade{{&Student{Name: "Ada", ID: "1"}, 85}}, 100)
		require.NoError(t, err)
	})
}
