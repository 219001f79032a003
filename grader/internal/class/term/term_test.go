package term_test

import (
	"path/filepath"
	"testing"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/submission/archive/archivetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func at(t *testing.T, text string) sheet.Time {
	when, err := sheet.ParseTime(text)
	require.NoError(t, err)
	return when
}

func TestPenalties(t *testing.T) {
	for _, test := range []struct {
		due, late, submitted string
		want                 float64 // of 80 earned
	}{
		{"2026-10-01 23:59", "10%/day", "2026-10-01 23:59:59", 80},
		{"2026-10-01", "10%/day", "2026-10-02 00:00:00", 72},
		{"2026-10-01 17:00", "10%/day", "2026-10-01 17:00:00", 80},
		{"2026-10-01 17:00", "10%/day", "2026-10-02 17:00:00", 72},
		{"2026-10-01 17:00", "10%/day", "2026-10-02 17:00:01", 64},
		{"2026-10-01 17:00", "10%/day", "2027-10-01 17:00", 0},
		{"2026-10-01 17:00", "2,5 % per hour", "2026-10-01 19:01", 74},
		{"2026-10-01 17:00 -07:00", "10%/day", "2026-10-01 23:30 Z", 80},
		{"2026-10-01 17:00 -07:00", "10%/day", "2026-10-01 17:30", 72},
		// Berlin's 25 October has 25 hours.
		{"2026-10-24 12:00 Europe/Berlin", "10%/day", "2026-10-25 11:45", 72},
		{"2026-10-24 12:00 Europe/Berlin", "1%/hour", "2026-10-25 11:45", 60},
		{"2026-10-01 17:00", "", "2026-10-09 17:00", 80},
	} {
		terms, err := term.Read(test.due, test.late, "")
		require.NoError(t, err)
		final := terms.Final(&platform.Student{Submitted: at(t, test.submitted)}, 80)
		assert.InDelta(t, test.want, final.Score, 1e-9, "%+v", test)
		assert.InDelta(t, 80-test.want, final.Penalty, 1e-9, "%+v", test)
	}
}

func TestNoTimeNoPenalty(t *testing.T) {
	terms, err := term.Read("2026-10-01 17:00 Asia/Tokyo", "10%/day", "")
	require.NoError(t, err)
	untimed, late := &platform.Student{}, &platform.Student{Submitted: at(t, "2026-10-01 08:01 Z")}
	assert.Contains(t, terms.Mark(&platform.Roster{Platform: platform.Canvas, Students: []*platform.Student{untimed}})[0], "no times, so no penalty")
	assert.Contains(t, terms.Mark(&platform.Roster{Students: []*platform.Student{untimed, late}})[1], "Asia/Tokyo")
	assert.Len(t, untimed.Notes, 1)
	assert.Zero(t, terms.Final(untimed, 80).Penalty)
	assert.Equal(t, "yes 2026-10-01 17:01:00 +09:00", late.Late+" "+terms.Submitted(late))
}

// finals gives what a sheet makes of 80 points, for four students who are a day late.
func finals(t *testing.T, text string) (scores []float64, _ error) {
	var students []*platform.Student
	for _, s := range [][2]string{{"Zoë O'Neil", "00123"}, {"Li Wei", "7"}, {"Li Wei", "8"}, {"=spy", ""}} {
		students = append(students, &platform.Student{Name: s[0], ID: s[1], Submitted: at(t, "2026-10-14 09:00")})
	}
	terms, err := term.Read("2026-10-13", "10%/day", filepath.Join(archivetest.Files{"a.csv": text}.Dir(t), "a.csv"))
	if err == nil {
		_, err = terms.Assign(&platform.Roster{Students: students}, nil, 100)
	}
	for i := 0; err == nil && i < len(students); i++ {
		scores = append(scores, terms.Final(students[i], 80).Score)
	}
	return scores, err
}

func TestTheSheetReadsTheSameHoweverItWasSaved(t *testing.T) {
	for _, text := range []string{
		"student,score,bonus,due\nZoë O'Neil,,-2.5,\n7,55.5,,\n8,,,2026-10-14\n'=spy,,-90,\n",
		"sep=;\nWeek 1\nstudent;score;bonus;due;#ticket;asked by\n123;;-2,5;;17;Dr Ray\n7;55,5\n8;;;2026-10-14\n=spy;;-90\n",
		"\ufeffStudent;Score;Bonus;Due;\r\n123;;-2,5;;\r\n7;55,50;;;\r\n;;;;\r\n8;;;14.10.2026 23:59;\r\n=spy;;−90;;\r\n",
		"due\tbonus\tstudent\tscore\r\t\"-2,5\"\tzoe\u0308 o’neil \r\t\t7.0\t55.5\r10/14/26 11:59 PM\t\t8\r\t'-90\t=spy",
		"\n\"student\",\"due\",\"bonus\",\"score\"\nZo\xeb O'Neil,,-2.5\n7,,3,55.5\n8,46309\n8,,+0\n=spy,,-90",
	} {
		scores, err := finals(t, text)
		require.NoError(t, err, text)
		assert.Equal(t, []float64{69.5, 55.5, 80, 0}, scores, text)
	}
}

func TestMistakesInTheSheet(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "a.csv:1: it is empty",
		"student,bonsu\n":              `a.csv:1: unknown column "bonsu"; did you mean bonus?`,
		"student,extension\n7,Oct 3":   `unknown column "extension"`,
		"score\n5\n":                   "no column is called student",
		"student,due,Due\n":            "two columns are called due",
		"student,score\n\nZoe Neil,5":  `a.csv:3: unknown student "Zoe Neil"; the nearest is "Zoë O'Neil"`,
		"student,score\nLi Wei,5":      "fits both Li Wei (7) and Li Wei (8)",
		"student,score\n7,7,5":         `a.csv:2: "5" is under no heading`,
		"student,score\n7,90%":         "not a number of points",
		"student,score\n7,-1":          "use the bonus column",
		"student,score\n,1":            "names no student",
		"student,score\n7,1\n7,2":      "a.csv:3: Li Wei (7) has a score, bonus or due date both here and on a row above, from line 2",
		"student,due\n7,03/10/2026":    "is ambiguous; write 2026-03-10 for March, or 2026-10-03 for October",
		"student,due\n7,2026-02-30":    "a.csv:2: the due date",
		"student,due\n7,x\n8,tomorrow": "a.csv:3: the due date",
	} {
		_, err := finals(t, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestMistakesInTheFlags(t *testing.T) {
	for want, flags := range map[string][2]string{
		"--late needs a deadline": {"", "10%/day"}, "write it as 10%/day": {"2026-10-01", "10"}, "at most 100%": {"2026-10-01", "101%/day"},
		"is ambiguous": {"1/10/2026", ""}, "unknown time zone": {"2026-10-01 10:00 Europe/Bern", ""}, `ends in "CST"`: {"2026-10-01 10:00 CST", ""},
	} {
		_, err := term.Read(flags[0], flags[1], "")
		assert.ErrorContains(t, err, want)
	}
}
