package term_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/archive/archivetest"
)

// parseTime parses a time that is known to be valid.
func parseTime(t *testing.T, text string) sheet.Time {
	t.Helper()
	when, err := sheet.ParseTime(text)
	require.NoError(t, err)
	return when
}

// writeCSV writes text to a new file named a.csv, and returns the file's path.
func writeCSV(t *testing.T, text string) string {
	t.Helper()
	return filepath.Join(archivetest.Files{"a.csv": text}.Dir(t), "a.csv")
}

// rosterOf returns a roster of students who came from no platform.
func rosterOf(students ...*platform.Student) *platform.Roster {
	return &platform.Roster{Platform: platform.Folders, Students: students}
}

// apply applies a policy to students who came from no platform, for an assignment that is worth 100 points.
func apply(t *testing.T, policy *term.Policy, students ...*platform.Student) (*term.Terms, []string) {
	t.Helper()
	terms, remarks, err := policy.Apply(rosterOf(students...), nil, 100)
	require.NoError(t, err)
	return terms, remarks
}

func TestLatePenalties(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		due, late, submitted string
		want                 float64 // of 80 earned
	}{
		{"2026-10-01 23:59", "10%/day", "2026-10-01 23:59:59", 80},
		{"2026-10-01", "10%/day", "2026-10-02 00:00:00", 72},
		{"2026-10-01 17:00", "10%/day", "2026-10-01 17:00:00", 80},
		{"2026-10-01 17:00", "10%/day", "2026-10-01 17:00:30", 80},
		{"2026-10-01 17:00:00", "10%/day", "2026-10-01 17:00:59", 80},
		{"2026-10-01 17:00:15", "10%/day", "2026-10-01 17:00:16", 72},
		{"2026-10-01 17:00 -07:00", "10%/day", "2026-10-02 00:00:59.900000000 Z", 80}, // as Gradescope writes it
		{"2026-10-01 17:00", "10%/day", "2026-10-01 17:01:00", 72},
		{"2026-10-01 17:00", "10%/day", "2026-10-02 17:00:59", 72},
		{"2026-10-01 17:00", "10%/day", "2026-10-02 17:01:00", 64},
		{"2026-10-31 +01:00", "10%/day", "2026-10-31 22:59:59 Z", 80},
		{"2026-10-31 +01:00", "10%/day", "2026-10-31 23:00:00 Z", 72},
		{"2026-10-31 UTC", "10%/day", "2026-11-01 00:59:59 +01:00", 80},
		{"2026-10-31 UTC", "10%/day", "2026-11-01 01:00:00 +01:00", 72},
		{"2026-10-01 17:00", "10%/day", "2027-10-01 17:00", 0},
		{"2026-10-01 17:00", "2,5 % per hour", "2026-10-01 19:01", 74},
		{"2026-10-01 17:00 -07:00", "10%/day", "2026-10-01 23:30 Z", 80},
		{"2026-10-01 17:00 -07:00", "10%/day", "2026-10-01 17:30", 72},
		// Berlin's 25 October has 25 hours.
		{"2026-10-24 12:00 Europe/Berlin", "10%/day", "2026-10-25 11:45", 72},
		{"2026-10-24 12:00 Europe/Berlin", "1%/hour", "2026-10-25 11:45", 60},
		{"2026-10-01 17:00", "", "2026-10-09 17:00", 80},
	} {
		policy, err := term.Read(test.due, test.late, "")
		require.NoError(t, err)
		s := &platform.Student{Submitted: parseTime(t, test.submitted)}
		terms, _ := apply(t, policy, s)
		final := terms.Final(s, 80)
		assert.InDelta(t, test.want, final.Score, 1e-9, "%+v", test)
		assert.InDelta(t, 80-test.want, final.Penalty, 1e-9, "%+v", test)
	}
}

func TestFinalExplainsTheScore(t *testing.T) {
	t.Parallel()
	adjust := writeCSV(t, "student,bonus,comment\nAda,3,Good tests.\nAda,,Tidy code.\n")
	policy, err := term.Read("2026-10-01 17:00 +02:00", "10%/day", adjust)
	require.NoError(t, err)
	ada := &platform.Student{Name: "Ada", Submitted: parseTime(t, "2026-10-02 18:00")}
	terms, _ := apply(t, policy, ada)

	assert.Equal(t, report.Final{
		Score:   67,
		Penalty: 16,
		Bonus:   3,
		Late:    "2 days late, which costs 20% (due 2026-10-01 17:00:59 +02:00, handed in 2026-10-02 18:00:00 +02:00)",
		Comment: "Good tests.\nTidy code.",
	}, terms.Final(ada, 80))
}

func TestMarkCountsTheLateStudents(t *testing.T) {
	t.Parallel()
	policy, err := term.Read("2026-10-01 17:00 +02:00", "50%/day", "")
	require.NoError(t, err)
	onTime := &platform.Student{Submitted: parseTime(t, "2026-10-01 17:00")}
	oneDay := &platform.Student{Submitted: parseTime(t, "2026-10-01 17:01")}
	twoDays := &platform.Student{Submitted: parseTime(t, "2026-10-02 17:01")}

	_, remarks := apply(t, policy, onTime, oneDay, twoDays)
	assert.Equal(t, []string{
		"The deadline is 2026-10-01 17:00:59 +02:00. Late: 2 of 3. That costs 1 of them ALL THEIR POINTS.",
		"Times that name no zone are in the deadline's time zone, +02:00.",
	}, remarks)
	assert.Equal(t, []platform.Lateness{"no", "yes", "yes"},
		[]platform.Lateness{onTime.Late, oneDay.Late, twoDays.Late})
}

func TestAStudentWithoutATimeGetsNoPenalty(t *testing.T) {
	t.Parallel()
	policy, err := term.Read("2026-10-01 17:00 Asia/Tokyo", "10%/day", "")
	require.NoError(t, err)
	untimed := &platform.Student{}
	late := &platform.Student{Submitted: parseTime(t, "2026-10-01 08:01 Z")}

	_, remarks := apply(t, policy, untimed)
	assert.Contains(t, remarks[0], "no times, so no penalty")
	terms, remarks := apply(t, policy, untimed, late)
	assert.Contains(t, remarks[1], "Asia/Tokyo")
	assert.Len(t, untimed.Notes, 1)
	assert.Zero(t, terms.Final(untimed, 80).Penalty)
	assert.Equal(t, platform.LateYes, late.Late)
	assert.Equal(t, "2026-10-01 17:01:00 +09:00", terms.FormatSubmitted(late))
}

// finalScores applies the text of an adjustment file to four students, who each earned 80 points and are a day late.
func finalScores(t *testing.T, adjustments string) ([]float64, error) {
	t.Helper()
	submitted := parseTime(t, "2026-10-14 09:00")
	roster := rosterOf(
		&platform.Student{Name: "Zoë O'Neil", ID: "00123", Submitted: submitted},
		&platform.Student{Name: "Li Wei", ID: "7", Submitted: submitted},
		&platform.Student{Name: "Li Wei", ID: "8", Submitted: submitted},
		&platform.Student{Name: "=spy", Submitted: submitted},
	)
	policy, err := term.Read("2026-10-13", "10%/day", writeCSV(t, adjustments))
	if err != nil {
		return nil, err
	}
	terms, _, err := policy.Apply(roster, nil, 100)
	if err != nil {
		return nil, err
	}
	var scores []float64
	for _, s := range roster.Students {
		scores = append(scores, terms.Final(s, 80).Score)
	}
	return scores, nil
}

func TestAdjustmentsMeanTheSameHoweverTheyWereSaved(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"student,score,bonus,due\nZoë O'Neil,,-2.5,\n7,55.5,,\n8,,,2026-10-14\n'=spy,,-90,\n",
		"sep=;\nWeek 1\nstudent;score;bonus;due;#ticket;asked by\n" +
			"123;;-2,5;;17;Dr Ray\n7;55,5\n8;;;2026-10-14\n=spy;;-90\n",
		"\ufeffStudent;Score;Bonus;Due;\r\n" +
			"123;;-2,5;;\r\n7;55,50;;;\r\n;;;;\r\n8;;;14.10.2026 23:59;\r\n=spy;;−90;;\r\n",
		"due\tbonus\tstudent\tscore\r" +
			"\t\"-2,5\"\tzoe\u0308 o’neil \r\t\t7.0\t55.5\r10/14/26 11:59 PM\t\t8\r\t'-90\t=spy",
		"\n\"student\",\"due\",\"bonus\",\"score\"\nZo\xeb O'Neil,,-2.5\n7,,3,55.5\n8,46309\n8,,+0\n=spy,,-90",
	} {
		scores, err := finalScores(t, text)
		require.NoError(t, err, text)
		assert.Equal(t, []float64{69.5, 55.5, 80, 0}, scores, text)
	}
}

func TestAdjustmentErrors(t *testing.T) {
	t.Parallel()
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
		"student,due\n7,03/10/2026":    "is ambiguous; write 2026-03-10 for March, or 2026-10-03 for October",
		"student,due\n7,2026-02-30":    "a.csv:2: the due date",
		"student,due\n7,x\n8,tomorrow": "a.csv:3: the due date",

		"student,score\n7,1\n7,2": "a.csv:3: Li Wei (7) has a score, bonus or due date " +
			"both here and on an earlier row, from ",
	} {
		_, err := finalScores(t, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestAnErrorListsAtMostTenRows(t *testing.T) {
	t.Parallel()
	for _, row := range []string{"7,many\n", "nobody,1\n", "Li Wei,1\n"} {
		_, err := finalScores(t, "student,score\n"+strings.Repeat(row, 12))
		require.Error(t, err, row)
		assert.Equal(t, 10, strings.Count(err.Error(), "a.csv:"), row)
	}
}

func TestAssignWithAGradebook(t *testing.T) {
	t.Parallel()
	const gradebook = "Student,ID,SIS Login ID,Section,HW (5)\nAda Long,1,al,A,\nBo Li,2,bl,A,\n"
	for _, test := range []struct{ row, wantRemark, wantError string }{
		{row: "Bo Li,,2026-10-20,", wantRemark: "no upload is theirs, so this row does nothing yet"},
		{row: "Bo Li,5,,", wantError: "enter their score on the platform"},
		{row: "Ada Long,5,,", wantError: "grades.csv has their upload as al"},
		{row: "al,,,al; zz", wantError: `unknown id, login or e-mail in the gradebook "zz"`},
	} {
		book, err := platform.ReadGradebook(writeCSV(t, gradebook), "")
		require.NoError(t, err)
		policy, err := term.Read("", "", writeCSV(t, "student,score,due,gradebook\n"+test.row))
		require.NoError(t, err)

		_, remarks, err := policy.Apply(rosterOf(&platform.Student{Name: "al"}), book, 100)
		if test.wantError != "" {
			assert.ErrorContains(t, err, test.wantError)
			continue
		}
		require.NoError(t, err)
		assert.Contains(t, strings.Join(remarks, "\n"), test.wantRemark)
	}
}

func TestFindPrefersAnExactMatch(t *testing.T) {
	t.Parallel()
	upper := &platform.Student{Name: "Ada", ID: "007"}
	lower := &platform.Student{Name: "ada", Email: "a@example.edu"}
	students := []*platform.Student{upper, lower}

	assert.Equal(t, []*platform.Student{lower}, term.FindStudents(students, "ada"))
	assert.Equal(t, students, term.FindStudents(students, "ADA"))
	assert.Equal(t, []*platform.Student{upper}, term.FindStudents(students, "7.0"))
	assert.Equal(t, []*platform.Student{lower}, term.FindStudents(students, "A@example.edu"))
	assert.Nil(t, term.FindStudents(students, ""))
}

func TestFlagErrors(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ due, late, want string }{
		{"", "10%/day", "--late needs a deadline"},
		{"2026-10-01", "10", "write it as 10%/day"},
		{"2026-10-01", "101%/day", "at most 100%"},
		{"1/10/2026", "", "is ambiguous"},
		{"2026-10-01 10:00 Europe/Bern", "", "unknown time zone"},
		{"2026-10-01 10:00 CST", "", `ends in "CST"`},
	} {
		_, err := term.Read(test.due, test.late, "")
		assert.ErrorContains(t, err, test.want)
	}
}

func TestSeveralAdjustmentFilesAllApply(t *testing.T) {
	t.Parallel()
	extensions := writeCSV(t, "student,due,comment\nAda,2026-10-02 17:00,Get well.\n")
	bonuses := writeCSV(t, "student;bonus;comment\nAda;2,5;Good tests.\n")
	policy, err := term.Read("2026-10-01", "10%/day", extensions, bonuses, extensions)
	require.NoError(t, err)
	ada := &platform.Student{Name: "Ada", Submitted: parseTime(t, "2026-10-02 17:00:30")}
	terms, _ := apply(t, policy, ada)
	assert.Equal(t, report.Final{Score: 82.5, Bonus: 2.5, Comment: "Get well.\nGood tests."}, terms.Final(ada, 80))

	conflicting := writeCSV(t, "student,bonus\n\nAda,1\n")
	policy, err = term.Read("", "", bonuses, conflicting)
	require.NoError(t, err)
	_, _, err = policy.Apply(rosterOf(ada), nil, 100)
	assert.EqualError(t, err, conflicting+":3: Ada has a score, bonus or due date both here and on an earlier row, "+
		"from "+bonuses+":2; keep one")
}

func TestACommentIsKeptAsTyped(t *testing.T) {
	t.Parallel()
	for _, comment := range []string{"a\x00", "ok\x00", "yes\x00", "می\u200cشود", "👩\u200d💻", "ÿþ"} {
		policy, err := term.Read("", "", writeCSV(t, "student,comment\nAda,"+comment+"\n"))
		require.NoError(t, err)
		ada := &platform.Student{Name: "Ada"}
		terms, _ := apply(t, policy, ada)
		assert.Equal(t, comment, terms.Final(ada, 80).Comment)
	}
}

func TestPointsWithTwoBelievableMeaningsAreRefused(t *testing.T) {
	t.Parallel()
	policy, err := term.Read("", "", writeCSV(t, "student;score\nAda;1,250\n"))
	require.NoError(t, err)
	ada := &platform.Student{Name: "Ada"}
	terms, _ := apply(t, policy, ada)
	assert.Equal(t, 1.25, terms.Final(ada, 80).Score)

	_, _, err = policy.Apply(rosterOf(ada), nil, 1500)
	assert.ErrorContains(t, err, `a.csv:2: "1,250" could be 1250 or 1.25 points; write it as 1250 or as 1.2500`)
}

func TestTimesInATranslatedMoodleWorksheet(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		cell, wantRemark string
		wantScore        float64
		wantWarnings     int
	}{
		{"poniedziałek, 2 listopada 2026, 21:05", "Late: 1 of 1.", 64, 0},
		{"2026 m. lapkričio 2 d., 21:05", `Times such as "2026 m. lapkričio 2 d., 21:05" CANNOT BE READ`, 80, 1},
		{"۱۱ آبان ۱۴۰۵، ۲۱:۰۵", "CANNOT BE READ", 80, 1},
		{"-", "Neither this download nor the gradebook has a time", 80, 0},
	} {
		worksheet := "Identyfikator;Imię i nazwisko;Ocena;Maksimum;Można zmienić;Zmiana (praca);Zmiana (ocena)\n" +
			"Uczestnik1;Ada;;100,00;Tak;" + test.cell + ";-\n"
		book, err := platform.ReadGradebook(writeCSV(t, worksheet), "Ocena")
		require.NoError(t, err)
		policy, err := term.Read("2026-10-31", "10%/day")
		require.NoError(t, err)
		ada := &platform.Student{Name: "Ada", ID: "1"}
		roster := &platform.Roster{Platform: platform.Moodle, Students: []*platform.Student{ada}}

		terms, remarks, err := policy.Apply(roster, book, 100)
		require.NoError(t, err)
		assert.Contains(t, remarks[0], test.wantRemark)
		assert.Equal(t, test.wantScore, terms.Final(ada, 80).Score, test.cell)
		assert.Len(t, ada.Warnings, test.wantWarnings, test.cell)
	}
}
