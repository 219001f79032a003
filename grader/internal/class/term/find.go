package term

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
)

// FindStudents returns the students whose name, id or e-mail address is the text of a spreadsheet's cell,
// or nil if there are none. If nobody matches exactly, it allows for what retyping or a spreadsheet
// changes: letter case, apostrophes, the Unicode form of accents, and the leading zeros of an id.
func FindStudents(students []*platform.Student, cell string) []*platform.Student {
	if exact := findBy(students, func(field string) bool { return sheet.NormalizeSpace(field) == cell }); exact != nil {
		return exact
	}
	typed := normalize(cell)
	return findBy(students, func(field string) bool {
		return normalize(field) == typed || platform.SameNumber(field, typed)
	})
}

// findBy returns the students who have a name, id or e-mail address that is not empty and satisfies matches.
func findBy(students []*platform.Student, matches func(field string) bool) []*platform.Student {
	var found []*platform.Student
	for _, s := range students {
		fields := []string{s.Name, s.ID, s.Email}
		if slices.ContainsFunc(fields, func(field string) bool { return field != "" && matches(field) }) {
			found = append(found, s)
		}
	}
	return found
}

// apostrophes removes straight and curly apostrophes.
var apostrophes = strings.NewReplacer("'", "", "’", "")

// normalize returns the form in which [FindStudents] compares texts loosely: escaped as in grades.csv,
// in lower case, with composed accents, and without apostrophes or extra white space.
func normalize(text string) string {
	escaped := plain.EscapeLine(sheet.NormalizeSpace(text))
	return apostrophes.Replace(strings.ToLower(norm.NFC.String(escaped)))
}
