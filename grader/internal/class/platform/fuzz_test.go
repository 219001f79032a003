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
	f.Add("HW_ab_attempt_2026-03-01-09-00-00.txt\nx9",
		"Name: Ada (ab)\nFiles:\n Original filename: a.go\n Filename: x9\n")
	f.Add("submission_metadata.yml\nsubmission_1/a.go",
		"submission_1:\n  :submitters:\n  - :name: Ada\n    :sid: 1\n")
	f.Add("4711-902 - Ada Long - Oct 3, 2026 926 PM/a.go\n"+
		"4711-902 - Ada Long - Oct 4, 2026 926 PM - a.go\nindex.html", "")
	f.Add("ada@example.edu_2_hw_handin.zip\nlong_ada42_question_7_9_a.go", "")
	f.Fuzz(func(t *testing.T, names, text string) {
		var entries []archive.Entry
		for name := range strings.Lines(names) {
			open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }
			name = strings.TrimSuffix(name, "\n")
			entries = append(entries, archive.Entry{Path: name, Size: int64(len(text)), Open: open})
		}
		var r Roster
		defer r.Close()
		if r.addStudents(topLevelItems(entries), Options{Exercises: []string{"hax"}}) != nil {
			return
		}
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
	f.Add([]byte("Username,HW Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\n#ada,,#\n"), "")
	f.Add([]byte("Last Name,First Name,Username,HW [Total Pts: 10 Score] |7\nA,Ada,1,\n"), "")
	file := filepath.Join(f.TempDir(), "book.csv")
	f.Fuzz(func(t *testing.T, data []byte, column string) {
		require.NoError(t, os.WriteFile(file, data, 0o666))
		b, err := ReadGradebook(file, column)
		if err != nil {
			return
		}
		same, _, err := b.Fill(nil, 100)
		require.NoError(t, err)
		require.Equal(t, data, same)
		ada := &Student{Name: "Ada", ID: "1"}
		b.Match(&Roster{Platform: b.platform, Students: []*Student{ada}})
		_, _, err = b.Fill(map[*Student]Grade{ada: {Score: 85}}, 100)
		require.NoError(t, err)
	})
}
