package platform_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/submission/archive/archivetest"
)

func readBook(t *testing.T, text, column string) (*platform.Book, error) {
	return platform.ReadBook(filepath.Join(archivetest.Files{"a.csv": text}.Dir(t), "a.csv"), column)
}

// fill gives 85 of 100 to each student, written as name|id|e-mail.
func fill(t *testing.T, text, column string, from *platform.Platform, students ...string) (filled, remarks string) {
	book, err := readBook(t, text, column)
	require.NoError(t, err, text)
	roster, grades := &platform.Roster{Platform: from}, map[*platform.Student]platform.Grade{}
	for _, student := range students {
		parts := strings.Split(student+"||", "|")
		s := &platform.Student{Name: parts[0], ID: parts[1], Email: parts[2]}
		roster.Students, grades[s] = append(roster.Students, s), platform.Grade{Score: 85}
	}
	book.Match(roster)
	data, said, err := book.Fill(grades, 100)
	require.NoError(t, err)
	return string(data), strings.Join(said, "\n")
}

func TestOnlyTheCellChanges(t *testing.T) {
	change := regexp.MustCompile(`<(.*?)>(.*?)>`) // <before>after>
	for name, test := range map[string]struct{ text, column, remark string }{
		"smallest":    {"Student,ID,Section,HW\nAda,1,A,<>85.00>", "", "1 grade filled in"},
		"a short row": {"Student,ID,Section,HW (5)\rAda,1<>,,85.00>\r", "", ""},
		"everything": {
			"\ufeffLastName,FirstName,ID,SIS User ID,SIS Login ID,Integration ID,Root Account,Section,Notes,HW (5),Final Score,Final Grade (6)\r\n" +
				",,,,,,,,,Manual Posting,,\r\n    Points Possible,,,,,,,,,10.00,(read only),\r\nB,Ada,1,007,ab,,r,A,\"x\r\n\"\"y\"\"\",<3.00>8.50>,3,\r\nStudent,Test,9,,,,,A,,,,\r\n",
			"", "changed from 3.00 to 8.50: B, Ada (1)\nin the gradebook, but not graded: Student, Test (9)",
		},
		"semicolons":     {"Student;ID;Section;a, b, c (5)\nPoints Possible;;;2.000,00\nZo\xeb;1;A;<>1700,00>\n", "", "scaled"},
		"decimal commas": {"Student,ID,Section,HW (5)\nPoints Possible,,,\"10,00\"\nAda,1,A,<>\"8,50\">\n", "", ""},
		"quoted":         {"\"Student\",\"ID\",\"Section\",\"HW (5)\"\n\"Ada\",\"1\",\"A\",\"<>85.00>\"\n", "", ""},
		"resaved":        {"Student,ID,Section,HW (5)\nPoints\u00a0Possible,,,10\nAda,1.0,A,<>8.50>\n", "", "scaled"},
		"excused":        {"Student,ID,Section,HW (5)\nAda,1,A,EX\n", "", "left as EX"},
		"not assigned":   {"Student,ID,Section,HW (5)\nAda,1,A,N/A\n", "", "left as N/A"},
		"by title":       {"Student,ID,Section,HW b (4),HW (5)\nAda,1,A,,<>85.00>\n", "hw", ""},
		"by id":          {"Student,ID,Section,HW (55),HW (5)\nAda,1,A,,<>85.00>\n", "(5)", ""},
		"Moodle":         {"Identifier,Full name,Grade,Maximum grade,Online text\nParticipant 1,Ada,<>8.50>,10.00,\"a\nb\"\n", "", ""},
		"translated":     {"ID,Name,Bewertung,Bestwertung,Bewertung ändern\nTeilnehmer/in1,Ada,<>\"8,50\">,\"10,00\",Ja\n", "Bewertung", ""},
		"gesperrt":       {"ID,Name,Bewertung,Bestwertung,Bewertung ändern\nTeilnehmer/in1,Ada,,\"10,00\",Nein\n", "Bewertung", "locked"},
		"a draft":        {"Identifier,Full name,Status,Grade,Maximum grade\nParticipant 1,Ada,Draft (not submitted),<>85.00>,100\n", "", "a draft"},
		"Brightspace":    {"OrgDefinedId,Last Name,First Name,HW Points Grade (Numeric),A Points Grade,End-of-Line Indicator\r\n#900,,Ada,7,<>85.00>,#\r\n", "A", ""},
		"Blackboard":     {"Last Name\tFirst Name\tUsername\tTotal [Total Pts: up to 50 Score] |6\tHW [Total Pts: 10] |7\nAda\t\tada\t3\t<>8.50>\n", "", ""},
		"locked":         {"Identifier,Full name,Grade,Maximum grade,Grade can be changed\nParticipant 1,Ada,,10.00,No\n", "", "locked"},
	} {
		from := platform.Canvas
		if strings.HasPrefix(test.text, "I") {
			from = platform.Moodle
		}
		filled, remarks := fill(t, change.ReplaceAllString(test.text, "$1"), test.column, from, "Ada|1")
		assert.Equal(t, change.ReplaceAllString(test.text, "$2"), filled, name)
		assert.Contains(t, remarks, test.remark, name)
	}
}

func TestMatching(t *testing.T) {
	const (
		canvas = "Student,ID,SIS User ID,SIS Login ID,Section,HW (5)\n\"O'Neil, Zoë\",1,007,zo,A,\n\"Li, Wei\",2,3,wl@a.edu,A,\n\"Li, Wei\",3,9,wl2,A,\n"
		moodle = "Identifier,Full name,Email address,Group,Grade,Maximum grade\n" +
			"Participant 1,Ada A Byron,ab@a.edu,Red,,100\nParticipant 2,Tea Li,tl@a.edu,Red,,100\nParticipant 3,Bo,b@a.edu,C#,,100\nParticipant 4,Cy,c@a.edu,C++,,100\n"
		blind = "ID,Status,Grade,Bestwertung\nTeilnehmer/in1,Abgegeben,,100\n"
	)
	for _, test := range []struct {
		book                 string
		from                 *platform.Platform
		students, rows, says string
	}{
		{canvas, platform.Canvas, "liwei|3", "3", "but not graded: Li, Wei (2)"},
		{canvas, platform.Canvas, "oneilzoë|8", "", "not found in the gradebook: oneilzoë (8)"},
		{canvas, platform.Moodle, "Somebody|9", "", "not found"},
		{canvas, platform.Folders, "zoe_oneil,WL", "12", ""},
		{canvas, platform.Folders, "2", "2", ""},
		{canvas, platform.Folders, "3,Wei Li", "", "not sure whose it is"},
		{canvas, platform.Folders, "zo,007", "", "several uploads match"},
		{canvas, platform.Blackboard, "Wei Li|wl2", "3", ""},
		{canvas, platform.Gradescope, "Z|007,W||WL@a.edu", "12", ""},
		{canvas, platform.Gradescope, "Zoe ONeil|555", "1", "matched by name alone"},
		{moodle, platform.Moodle, "Ada Byron|1,Participant|3", "13", ""},
		{moodle, platform.Moodle, "Red|3", "12", ""},
		{strings.NewReplacer("C#", "T 1", "C++", "T_1").Replace(moodle), platform.Moodle, "T 1|9", "", "not sure whose it is"},
		{strings.NewReplacer("C#", "R&D", "C++", "A/B").Replace(moodle), platform.Moodle, "Ramp;D|8,AB|9", "34", ""},
		{moodle, platform.Moodle, "C#|4", "3", ""},
		{moodle, platform.Moodle, "Team A|1,Team B|2", "", "not found"},
		{moodle, platform.Folders, "tl", "2", ""},
		{blind, platform.Moodle, "Teilnehmerin|1", "1", ""},
		{blind, platform.Moodle, "Rot-Teilnehmerin|1", "1", ""},
		{moodle, platform.Moodle, "Bo|4", "", "not sure whose it is"},
		{canvas, platform.Canvas, "oneilzoë|2", "", "not sure whose it is"},
	} {
		filled, remarks := fill(t, test.book, "", test.from, strings.Split(test.students, ",")...)
		rows := ""
		for i, line := range strings.Split(filled, "\n") {
			if strings.Contains(line, "85.00") {
				rows += string(rune('0' + i))
			}
		}
		assert.Equal(t, test.rows, rows, test.students)
		assert.Contains(t, remarks, test.says, test.students)
	}
}

func TestMistakes(t *testing.T) {
	for _, test := range []struct{ text, column, want string }{
		{"", "", "neither"},
		{"name,score,x\nada,1,2\n", "", "neither"},
		{"Student,ID,Section\n\"Ada,1,A\n", "", "a.csv:2: this is not CSV"},
		{"Student,ID,Section,HW (5)\n\x81\x8d,1,A,\n", "", "encoding"},
		{"Student,ID,Section,Notes,Final Score\n", "", "no assignment's column"},
		{"Student,ID,Section,A (4),B (5)\n", "", `--column: "A (4)", "B (5)"`},
		{"Student,ID,Section,HW (4),HW (5)\n", "HW", "say which column"},
		{"Student,ID,Section,HW 10 (4)\n", "HW 1", "unknown column"},
		{"Student,ID,Section,HW (5)\nPoints Possible,,,NaN\n", "", "not a number"},
		{"Identifier,Grade,Scale\nParticipant 1,,No\n", "", "on a scale"},
		{"ID,Bewertung,Skala\nTeilnehmer/in1,,Nein\n", "Bewertung", "on a scale"},
		{"ID,Note,Stufen\nTeilnehmer/in1,,\"5.0\n4.0\n3.0\n2.0\n1.0\"\n", "Note", "no maximum grade"},
		{"PK\x03\x04", "", "workbook; download the CSV"},
		{"Username,HW Grade Symbol,End-of-Line Indicator\n#a,,#\n", "", "does not hold points"},
		{"Last Name,First Name,Username,HW [Total Pts: 10 Percentage] |7\n", "", "does not hold points"},
		{"ID,Bewertung,Bestwertung,\nTeilnehmer/in1,,10,\n", "", "say which column"},
	} {
		_, err := readBook(t, test.text, test.column)
		assert.ErrorContains(t, err, test.want, test.text)
	}
}

func TestADirectedGradeKeepsItsOwnTime(t *testing.T) {
	book, err := readBook(t, "Identifier,Full name,Grade,Maximum grade,Last modified (submission)\n"+
		"Participant 1,Ada,,10,2026-10-01 09:00\nParticipant 2,Bo,,10,2026-10-05 09:00\n", "")
	require.NoError(t, err)
	r, err := platform.Read(named("Ada_1_assignsubmission_file/a.go", "Bo_2_assignsubmission_file/a.go").Dir(t), platform.Options{})
	require.NoError(t, err)
	ada, bo := r.Students[0], r.Students[1]
	require.NoError(t, book.Direct(ada, "2"))
	book.Match(r)
	assert.Equal(t, "2026-10-01 09:00:00", ada.Submitted.String())
	assert.Contains(t, ada.Warnings[0], "its own row, Ada (1)")
	_, whyNot := r.ReturnName(bo)
	assert.Contains(t, whyNot, "another upload's")
}

func TestTwoDownloadsOfOneUploadGetNoGrade(t *testing.T) {
	book, err := readBook(t, "Student,ID,SIS Login ID,Section,HW (5)\nAda,1,al,A,\n", "")
	require.NoError(t, err)
	r, err := platform.Read(named("al.zip", "al (1).zip").Dir(t), platform.Options{})
	require.NoError(t, err)
	book.Match(r)
	assert.Contains(t, r.Students[0].Notes[0], "several uploads match")
}
