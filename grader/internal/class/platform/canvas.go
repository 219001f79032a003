package platform

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// Canvas is the platform whose download is a flat list of files, each named for its student.
// It has one gradebook for the whole course.
var Canvas = &Platform{
	FeedbackUploadHint: "Re-Upload Submissions, on the assignment's page",
	NoTimesHint:        "Canvas marks what is late, and applies its own late policy",
	name:               "Canvas",
	parseDownload:      parseCanvasDownload,
	filesOnly:          true,
	localIDs:           true,
	gradebook: &gradebookFormat{
		description:    "a Canvas gradebook, which starts Student, ID",
		matchesHeader:  (*Gradebook).hasCanvasHeader,
		headingSuffix:  canvasAssignmentID,
		read:           (*Gradebook).readCanvas,
		matchOwn:       func(b *Gradebook, s *Student) []*gradebookRow { return b.rowsWithID(s.ID) },
		idsNameFolders: true,
	},
}

// parseCanvasDownload groups the files of a Canvas download into students, and returns the items with other names
// as unrecognized. A student is marked as uncertain if a file's name fits two user ids. The error is always nil.
//
// Ordinary names with numbers in them can look like Canvas's. So it recognizes nothing if the names as a whole are
// unlikely to be Canvas's, unless staff chose Canvas or the gradebook confirms most of the students.
func parseCanvasDownload(items []item, known hints) (students []*Student, unrecognized []item, err error) {
	index := newCanvasIndex(items, known)
	confirmed := map[*Student]bool{}
	var set studentSet
	for _, it := range items {
		parses := parseCanvasName(it.name)
		if parses == nil {
			unrecognized = append(unrecognized, it)
			continue
		}
		name, alternative := index.choose(it.name, parses)
		isConfirmed := index.confirms(name)
		if index.hasDateForID(name) && !isConfirmed && !known.chosen {
			unrecognized = append(unrecognized, it)
			continue
		}
		s := addCanvasUpload(&set, it, name)
		if isConfirmed {
			confirmed[s] = true
		}
		if alternative != nil {
			s.markUncertainf("its name fits user %s as well as user %s", alternative.userID, name.userID)
		}
	}
	mostAreConfirmed := 2*len(confirmed) > len(set.students)
	if !known.chosen && !mostAreConfirmed && onlyResemblesCanvas(set.students) {
		return nil, items, nil
	}
	return set.students, unrecognized, nil
}

// addCanvasUpload gives an upload to the student in set whom its parsed name identifies, adding the student if
// necessary, and returns that student. It also records whether the work was late, and any name under which Canvas
// would accept feedback on the upload.
func addCanvasUpload(set *studentSet, upload item, name canvasName) *Student {
	s := set.add(
		Student{Name: cmp.Or(name.student, name.userID), ID: name.userID, Late: LateNo, anonymous: name.anonymous},
		upload.withOriginalName(name.file),
	)
	switch {
	case name.late:
		s.Late = LateYes
	case name.quiz:
		s.Late = LateUnknown // A quiz's download does not mark late work.
	}
	if name.attachmentID != "" && !name.quiz && !upload.isFolder() {
		s.feedbackNames = append(s.feedbackNames, name.feedbackName())
	}
	return s
}

// onlyResemblesCanvas reports whether the students were probably parsed from names that Canvas did not make,
// such as sec_1_7_ada.zip and sec_1_8_bob.zip. The signs are that the students have few different names or ids,
// or that most of them have several archives or folders.
func onlyResemblesCanvas(students []*Student) bool {
	names := map[string]bool{}
	ids := map[string]bool{}
	fileNames := map[string]bool{}
	fileNameRepeats := false
	withSeveralContainers := 0
	for _, s := range students {
		names[s.Name] = true
		ids[s.ID] = true
		// These are the students that the same uploads would make in a download from no platform.
		plainStudents := studentPerItem(s.uploads)
		if severalHaveContainers(plainStudents) {
			withSeveralContainers++
		}
		for _, plainStudent := range plainStudents {
			if parses := parseCanvasName(plainStudent.Name + ".zip"); parses != nil {
				file := parses[len(parses)-1].file
				fileNameRepeats = fileNameRepeats || fileNames[file]
				fileNames[file] = true
			}
		}
	}
	fewIdentities := 2*min(len(names), len(ids)) <= len(students)
	mostHaveSeveral := 2*withSeveralContainers > len(students)
	// If the class was asked to hand in several archives, the archives' names repeat.
	return fewIdentities || mostHaveSeveral && !fileNameRepeats
}

var (
	// canvasAssignmentID matches the id in parentheses that Canvas adds to an assignment's title in a heading.
	canvasAssignmentID = regexp.MustCompile(`\s*\(\d+\)$`)
	// canvasTotalHeading matches the heading of a column that Canvas calculates.
	canvasTotalHeading = regexp.MustCompile(`(Current|Final|Override) (Score|Points|Grade)`)
)

// hasCanvasHeader reports whether the gradebook's headings are those of a Canvas gradebook.
func (b *Gradebook) hasCanvasHeader() bool {
	return b.header.FindColumn("Student", "LastName") == 0 && b.header.FindColumn("ID") > 0
}

// readCanvas reads the sheet of b as a Canvas gradebook. It sets the column to fill in, takes any maximum from the
// row "Points Possible", and adds to b.rows each person who has a name or an id. firstRow is the index of the first
// row below the headings, and column is the value of --column. It returns an error if no single column can be
// chosen, or if the maximum is not a number.
func (b *Gradebook) readCanvas(firstRow int, column string) error {
	if err := b.chooseColumn(column, b.canvasCandidates(column)); err != nil {
		return err
	}
	for i := firstRow; i < len(b.sheet.Rows); i++ {
		cells := b.sheet.Rows[i]
		if strings.EqualFold(cells.Cell(0), "Points Possible") {
			points := cells.Cell(b.column)
			if !b.setMaximum(points) && points != "" {
				return fmt.Errorf("the points possible under %q are %q, which is not a number; "+
					"export the gradebook again", b.header.Cell(b.column), points)
			}
			continue
		}
		if row := b.canvasRow(i, cells); row.name != "" || row.id != "" {
			b.rows = append(b.rows, row)
		}
	}
	return nil
}

// canvasCandidates returns the columns of a Canvas gradebook that may be filled in, given the value of --column.
// A column that staff added by hand has no id in its heading, and may hold notes. Such a column is a candidate
// only if --column was given, or if the gradebook has sections but no assignments and no Notes column.
func (b *Gradebook) canvasCandidates(column string) []int {
	section := b.header.FindColumn("Section")
	var assignments, addedByHand []int
	for i := max(b.header.FindColumn("ID"), section) + 1; i < b.header.Len(); i++ {
		heading := b.header.Cell(i)
		if heading == "" || canvasTotalHeading.MatchString(heading) {
			continue
		}
		if canvasAssignmentID.MatchString(heading) {
			assignments = append(assignments, i)
		} else {
			addedByHand = append(addedByHand, i)
		}
	}
	hasNotes := slices.Contains(addedByHand, b.header.FindColumn("Notes"))
	if column != "" || len(assignments) == 0 && !hasNotes && section > 0 {
		return append(assignments, addedByHand...)
	}
	return assignments
}

// canvasRow returns the person in the cells of a Canvas gradebook's row, which has the given index in the sheet.
func (b *Gradebook) canvasRow(index int, cells sheet.Row) *gradebookRow {
	name := cells.Cell(0)
	if firstName := b.cell(cells, "FirstName"); firstName != "" {
		name += ", " + firstName
	}
	return &gradebookRow{
		index:  index,
		name:   name,
		id:     strings.TrimSuffix(b.cell(cells, "ID"), ".0"), // A spreadsheet may have saved the id as a decimal.
		logins: []string{b.cell(cells, "SIS User ID"), b.cell(cells, "SIS Login ID")},
	}
}
