package platform_test

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/class/platform"
)

// readBook writes text to a file named a.csv, and reads that as a gradebook.
func readBook(t *testing.T, text, column string) (*platform.Gradebook, error) {
	t.Helper()
	return platform.ReadGradebook(filepath.Join(files{"a.csv": text}.Dir(t), "a.csv"), column)
}

// fill gives 85 points of 100 to each student, who is written as "name|id|e-mail" and comes from the
// source platform. It returns the filled-in text of the gradebook, and the remarks with one on each line.
func fill(t *testing.T, text, column string, source *platform.Platform, students ...string) (filled, remarks string) {
	t.Helper()
	book, err := readBook(t, text, column)
	require.NoError(t, err, text)
	roster := &platform.Roster{Platform: source}
	grades := map[*platform.Student]platform.Grade{}
	for _, student := range students {
		fields := strings.Split(student+"||", "|")
		s := &platform.Student{Name: fields[0], ID: fields[1], Email: fields[2]}
		roster.Students = append(roster.Students, s)
		grades[s] = platform.Grade{Score: 85}
	}
	book.Match(roster)
	data, lines, err := book.Fill(grades, 100)
	require.NoError(t, err)
	return string(data), strings.Join(lines, "\n")
}

func TestFillChangesOnlyTheGradeCell(t *testing.T) {
	t.Parallel()
	const germanHeadings = "ID,Name,Bewertung,Bestwertung,Bewertung ändern\n"
	change := regexp.MustCompile(`<(.*?)>(.*?)>`) // A text marks its one change as <before>after>.
	for name, test := range map[string]struct {
		text, column, wantRemark string
		source                   *platform.Platform // nil for Canvas
	}{
		"smallest":    {text: "Student,ID,Section,HW\nAda,1,A,<>85.00>", wantRemark: "1 grade filled in"},
		"a short row": {text: "Student,ID,Section,HW (5)\rAda,1<>,,85.00>\r"},
		"every Canvas column": {
			text: "\ufeffLastName,FirstName,ID,SIS User ID,SIS Login ID,Integration ID,Root Account,Section,Notes," +
				"HW (5),Final Score,Final Grade (6)\r\n" +
				",,,,,,,,,Manual Posting,,\r\n" +
				"    Points Possible,,,,,,,,,10.00,(read only),\r\n" +
				"B,Ada,1,007,ab,,r,A,\"x\r\n\"\"y\"\"\",<3.00>8.50>,3,\r\n" +
				"Student,Test,9,,,,,A,,,,\r\n",
			wantRemark: "changed from 3.00 to 8.50: B, Ada (1)\nin the gradebook, but not graded: Student, Test (9)",
		},
		"semicolons": {
			text:       "Student;ID;Section;a, b, c (5)\nPoints Possible;;;2.000,00\nZo\xeb;1;A;<>1700,00>\n",
			wantRemark: "scaled",
		},
		"decimal commas": {text: "Student,ID,Section,HW (5)\nPoints Possible,,,\"10,00\"\nAda,1,A,<>\"8,50\">\n"},
		"quoted":         {text: "\"Student\",\"ID\",\"Section\",\"HW (5)\"\n\"Ada\",\"1\",\"A\",\"<>85.00>\"\n"},
		"saved again by a spreadsheet": {
			text:       "Student,ID,Section,HW (5)\nPoints\u00a0Possible,,,10\nAda,1.0,A,<>8.50>\n",
			wantRemark: "scaled",
		},
		"excused":         {text: "Student,ID,Section,HW (5)\nAda,1,A,EX\n", wantRemark: "left as EX"},
		"not assigned":    {text: "Student,ID,Section,HW (5)\nAda,1,A,N/A\n", wantRemark: "left as N/A"},
		"column by title": {text: "Student,ID,Section,HW b (4),HW (5)\nAda,1,A,,<>85.00>\n", column: "hw"},
		"column by id":    {text: "Student,ID,Section,HW (55),HW (5)\nAda,1,A,,<>85.00>\n", column: "(5)"},
		"Moodle": {
			text:   "Identifier,Full name,Grade,Maximum grade,Online text\nParticipant 1,Ada,<>8.50>,10.00,\"a\nb\"\n",
			source: platform.Moodle,
		},
		"Moodle, locked": {
			text:       "Identifier,Full name,Grade,Maximum grade,Grade can be changed\nParticipant 1,Ada,,10.00,No\n",
			source:     platform.Moodle,
			wantRemark: "locked",
		},
		"Moodle, a draft": {
			text: "Identifier,Full name,Status,Grade,Maximum grade\n" +
				"Participant 1,Ada,Draft (not submitted),<>85.00>,100\n",
			source:     platform.Moodle,
			wantRemark: "a draft",
		},
		"Moodle in German": {
			text:   germanHeadings + "Teilnehmer/in1,Ada,<>\"8,50\">,\"10,00\",Ja\n",
			column: "Bewertung",
			source: platform.Moodle,
		},
		"Moodle in German, locked": {
			text:       germanHeadings + "Teilnehmer/in1,Ada,,\"10,00\",Nein\n",
			column:     "Bewertung",
			source:     platform.Moodle,
			wantRemark: "locked",
		},
		"Brightspace": {
			text: "OrgDefinedId,Last Name,First Name,HW Points Grade (Numeric),A Points Grade," +
				"End-of-Line Indicator\r\n#900,,Ada,7,<>85.00>,#\r\n",
			column: "A",
		},
		"Blackboard": {
			text: "Last Name\tFirst Name\tUsername\tTotal [Total Pts: up to 50 Score] |6\tHW [Total Pts: 10] |7\n" +
				"Ada\t\tada\t3\t<>8.50>\n",
		},
	} {
		before := change.ReplaceAllString(test.text, "$1")
		filled, remarks := fill(t, before, test.column, cmp.Or(test.source, platform.Canvas), "Ada|1")
		assert.Equal(t, change.ReplaceAllString(test.text, "$2"), filled, name)
		assert.Contains(t, remarks, test.wantRemark, name)
	}
}

func TestMatch(t *testing.T) {
	t.Parallel()
	const (
		canvas = "Student,ID,SIS User ID,SIS Login ID,Section,HW (5)\n" +
			"\"O'Neil, Zoë\",1,007,zo,A,\n" +
			"\"Li, Wei\",2,3,wl@a.edu,A,\n" +
			"\"Li, Wei\",3,9,wl2,A,\n"
		moodle = "Identifier,Full name,Email address,Group,Grade,Maximum grade\n" +
			"Participant 1,Ada A Byron,ab@a.edu,Red,,100\n" +
			"Participant 2,Tea Li,tl@a.edu,Red,,100\n" +
			"Participant 3,Bo,b@a.edu,C#,,100\n" +
			"Participant 4,Cy,c@a.edu,C++,,100\n"
		blind = "ID,Status,Grade,Bestwertung\nTeilnehmer/in1,Abgegeben,,100\n"
	)
	similarTeams := strings.NewReplacer("C#", "T 1", "C++", "T_1").Replace(moodle)
	punctuatedTeams := strings.NewReplacer("C#", "R&D", "C++", "A/B").Replace(moodle)
	for _, test := range []struct {
		book       string
		source     *platform.Platform
		students   string // separated by commas
		wantRows   []int  // the rows that get a grade, where the headings are row 0
		wantRemark string
	}{
		{canvas, platform.Canvas, "liwei|3", []int{3}, "but not graded: Li, Wei (2)"},
		{canvas, platform.Canvas, "oneilzoë|8", nil, "not found in the gradebook: oneilzoë (8)"},
		{canvas, platform.Canvas, "oneilzoë|2", nil, "not sure whose it is"},
		{canvas, platform.Moodle, "Somebody|9", nil, "not found"},
		{canvas, platform.Folders, "zoe_oneil,WL", []int{1, 2}, ""},
		{canvas, platform.Folders, "2", []int{2}, ""},
		{canvas, platform.Folders, "3,Wei Li", nil, "not sure whose it is"},
		{canvas, platform.Folders, "zo,007", nil, "several uploads match"},
		{canvas, platform.Blackboard, "Wei Li|wl2", []int{3}, ""},
		{canvas, platform.Gradescope, "Z|007,W||WL@a.edu", []int{1, 2}, ""},
		{canvas, platform.Gradescope, "Zoe ONeil|555", []int{1}, "matched by name alone"},
		{moodle, platform.Moodle, "Ada Byron|1,Participant|3", []int{1, 3}, ""},
		{moodle, platform.Moodle, "Red|3", []int{1, 2}, ""},
		{moodle, platform.Moodle, "C#|4", []int{3}, ""},
		{moodle, platform.Moodle, "Team A|1,Team B|2", nil, "not found"},
		{moodle, platform.Moodle, "Bo|4", nil, "not sure whose it is"},
		{moodle, platform.Folders, "tl", []int{2}, ""},
		{similarTeams, platform.Moodle, "T 1|9", nil, "not sure whose it is"},
		{punctuatedTeams, platform.Moodle, "Ramp;D|8,AB|9", []int{3, 4}, ""},
		{blind, platform.Moodle, "Teilnehmerin|1", []int{1}, ""},
		{blind, platform.Moodle, "Rot-Teilnehmerin|1", []int{1}, ""},
	} {
		filled, remarks := fill(t, test.book, "", test.source, strings.Split(test.students, ",")...)
		var rows []int
		for i, line := range strings.Split(filled, "\n") {
			if strings.Contains(line, "85.00") {
				rows = append(rows, i)
			}
		}
		assert.Equal(t, test.wantRows, rows, test.students)
		assert.Contains(t, remarks, test.wantRemark, test.students)
	}
}

func TestReadBookErrors(t *testing.T) {
	t.Parallel()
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

func TestAnUploadAssignedToAnotherRowKeepsItsOwnTime(t *testing.T) {
	t.Parallel()
	book, err := readBook(t, "Identifier,Full name,Grade,Maximum grade,Last modified (submission)\n"+
		"Participant 1,Ada,,10,2026-10-01 09:00\nParticipant 2,Bo,,10,2026-10-05 09:00\n", "")
	require.NoError(t, err)
	download := emptyFiles("Ada_1_assignsubmission_file/a.go", "Bo_2_assignsubmission_file/a.go")
	r := readRoster(t, download.Dir(t), platform.Options{})
	ada, bo := r.Students[0], r.Students[1]

	require.NoError(t, book.AssignRow(ada, "2"))
	book.Match(r)
	assert.Equal(t, "2026-10-01 09:00:00", ada.Submitted.String())
	assert.Contains(t, ada.Warnings[0], "its own row, Ada (1)")
	_, whyNot := r.FeedbackPath(bo)
	assert.Equal(t, "their grade comes from another upload", whyNot)
}

func TestAssignRowSettlesWhoseAnUploadIs(t *testing.T) {
	t.Parallel()
	book, err := readBook(t, "Student,ID,SIS User ID,Section,HW (5)\nAda Long,1,007,A,\n", "")
	require.NoError(t, err)
	r := readRoster(t, emptyFiles("longada_42_137_2026_hw.zip", "li_44_139_hw.zip").Dir(t), platform.Options{})
	li, ada := r.Students[0], r.Students[1]
	require.Len(t, ada.Notes, 1)
	require.Contains(t, ada.Notes[0], "WHOSE IS THIS? its name fits user 137 as well as user 42")
	ada.Notef("another note")

	require.NoError(t, book.AssignRow(ada, "7"))
	assert.Equal(t, []string{"another note"}, ada.Notes)
	assert.NoError(t, book.AssignRow(ada, "#1"), "the same row may be listed twice")
	assert.ErrorContains(t, book.AssignRow(li, "1"), "Ada Long (1) is already given the grade of longada (42)")
}

func TestTwoCopiesOfOneUploadGetNoGrade(t *testing.T) {
	t.Parallel()
	book, err := readBook(t, "Student,ID,SIS Login ID,Section,HW (5)\nAda,1,al,A,\n", "")
	require.NoError(t, err)
	r := readRoster(t, emptyFiles("al.zip", "al (1).zip").Dir(t), platform.Options{})
	book.Match(r)
	assert.Contains(t, r.Students[0].Notes[0], "several uploads match")
}

func TestAMaximumThatHasMarks(t *testing.T) {
	t.Parallel()
	const (
		moodle = "Identifier;Full name;Grade;Maximum grade\nParticipant 1;Ada;<grade>;<maximum>\n"
		canvas = "Student;ID;Section;HW (5)\nPoints Possible;;;<maximum>\nAda;1;A;<grade>\n"
	)
	for _, test := range []struct{ book, maximum, wantGrade, wantReading string }{
		{moodle, "20.000", "17.00", "20"},
		{moodle, "20,000", "17,00", "20"},
		{moodle, "1.000", "0.85", "1"},
		{moodle, "100.000", "85.00", "100"},
		{moodle, "20.00000", "17.00", ""},
		{moodle, "1.000,00", "850,00", ""},
		{moodle, "1,000.00", "850.00", ""},
		{canvas, "1,000", "850.00", "1000"},
		{canvas, "1,250", "1062.50", "1250"},
		{canvas, "20.000", "17.00", "20"},
		{canvas, "3.125", "2.65", "3.125"},
	} {
		text := strings.Replace(test.book, "<maximum>", test.maximum, 1)
		filled, remarks := fill(t, strings.Replace(text, "<grade>", "", 1), "", platform.Folders, "Ada")
		assert.Equal(t, strings.Replace(text, "<grade>", test.wantGrade, 1), filled)
		if test.wantReading == "" {
			assert.NotContains(t, remarks, "was read as")
		} else {
			assert.Contains(t, remarks, "was read as "+test.wantReading+";")
		}
	}
}
