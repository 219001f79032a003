package platform

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/suggest"
)

// A Gradebook is a gradebook that was exported from a platform, with one column chosen to be filled in.
// It also records which students of a download have been matched to each of its rows.
type Gradebook struct {
	platform      *Platform
	sheet         *sheet.Sheet
	header        sheet.Row       // the row of headings
	column        int             // the column to fill in
	maximum       float64         // the points that the column is out of, or 0 if the file does not say
	maximumRemark string          // how a maximum that has two meanings was read, or ""
	decimalMark   string          // "." or "," if the maximum is written with one, and otherwise ""
	rows          []*gradebookRow // the rows that stand for people
	matchRemarks  []string        // what staff should know about how students were matched to rows
}

// ReadGradebook reads the gradebook at path, and works out which platform it is from. column is all or a part
// of the heading of the column to fill in. It may be empty if only one column can be meant.
func ReadGradebook(path, column string) (*Gradebook, error) {
	s, err := sheet.Read(path)
	if err != nil {
		return nil, err
	}
	headerIndex := slices.IndexFunc(s.Rows, func(r sheet.Row) bool { return r.Cell(0) != "" && r.Cell(1) != "" })
	if headerIndex < 0 {
		return nil, fmt.Errorf("%s:1: %w", path, unknownFormatError{})
	}
	b := &Gradebook{sheet: s, header: s.Rows[headerIndex]}
	b.platform = b.detectPlatform()
	if err := b.platform.gradebook.read(b, headerIndex+1, column); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, b.header.Line, err)
	}
	for _, row := range b.rows {
		row.nameWords = nameWords(row.name)
		row.logins = slices.DeleteFunc(row.logins, func(login string) bool { return login == "" })
	}
	return b, nil
}

// detectPlatform returns the last platform whose gradebook has the headings of b. If there is none, it returns
// Moodle, whose worksheet may have translated headings. It never returns nil.
func (b *Gradebook) detectPlatform() *Platform {
	var matched, fallback *Platform
	for _, p := range all {
		if p.gradebook == nil {
			continue
		}
		switch {
		case p.gradebook.matchesHeader == nil:
			fallback = p
		case p.gradebook.matchesHeader(b):
			matched = p
		}
	}
	return cmp.Or(matched, fallback)
}

// An unknownFormatError means that a CSV file is not the gradebook of any platform.
type unknownFormatError struct{}

// Error returns a message that describes every kind of gradebook that can be read.
func (unknownFormatError) Error() string {
	var formats []string
	for _, p := range all {
		if p.gradebook != nil {
			formats = append(formats, p.gradebook.description)
		}
	}
	slices.Sort(formats)
	return "this is neither " + strings.Join(formats, ", nor ") + "; export one and leave its headings as they are"
}

// cell returns the text of the row's cell under the given heading, or "" if there is no such heading.
func (b *Gradebook) cell(row sheet.Row, heading string) string {
	return row.Cell(b.header.FindColumn(heading))
}

// hasHeading reports whether one of the gradebook's columns has the given heading, ignoring letter case.
func (b *Gradebook) hasHeading(heading string) bool { return b.header.FindColumn(heading) >= 0 }

// columnsMatching returns the columns whose heading the pattern matches, or nil if there are none.
func (b *Gradebook) columnsMatching(pattern *regexp.Regexp) []int {
	var columns []int
	for column := range b.header.Len() {
		if pattern.MatchString(b.header.Cell(column)) {
			columns = append(columns, column)
		}
	}
	return columns
}

// setMaximum sets the column's maximum and the decimal mark from text, and reports whether text is a number.
// For a number that has two meanings, such as 20.000, it also sets a remark that says which meaning it chose.
func (b *Gradebook) setMaximum(text string) bool {
	maximum, ok := sheet.ParseNumber(text)
	b.maximum = maximum
	b.decimalMark = decimalMarkOf(text)
	other, isAmbiguous := sheet.ParseThousands(text)
	if !isAmbiguous {
		return ok
	}
	// Moodle writes as many as five decimals, and never a thousands mark. The other platforms do write that mark,
	// and never a third decimal that is 0. But 20.000 from any of them is more likely a spreadsheet's 20.
	if !b.platform.gradebook.neverGroupsDigits && strings.HasSuffix(text, "0") && other <= 10_000 {
		b.maximum, other = other, b.maximum
		b.decimalMark = ""
	}
	b.maximumRemark = fmt.Sprintf("the column's maximum %q was read as %g; if it means %g, write that in the gradebook",
		text, b.maximum, other)
	return ok
}

// decimalMarkOf returns the "." or "," before a number's decimals, or "" if text is not a number with decimals.
func decimalMarkOf(text string) string {
	mark := strings.LastIndexAny(text, ".,")
	if _, ok := sheet.ParseNumber(text); !ok || mark < 0 {
		return ""
	}
	return text[mark : mark+1]
}

// chooseColumn sets the column to fill in to the one candidate that name, the value of --column, identifies.
// That is the only candidate whose heading or assignment title is name, or else the only one whose heading
// contains name. An empty name fits every candidate. If there is not exactly one, the error says what to do.
func (b *Gradebook) chooseColumn(name string, candidates []int) error {
	name = sheet.NormalizeSpace(name)
	containsName := partialHeadingPattern(name)
	var quotedHeadings []string
	var exact, partial []int
	for _, column := range candidates {
		heading := b.header.Cell(column)
		quotedHeadings = append(quotedHeadings, strconv.Quote(heading))
		if containsName.MatchString(heading) {
			partial = append(partial, column)
		}
		if name != "" && (strings.EqualFold(heading, name) || strings.EqualFold(b.assignmentTitle(heading), name)) {
			exact = append(exact, column)
		}
	}
	switch {
	case len(exact) == 1:
		b.column = exact[0]
	case len(partial) == 1:
		b.column = partial[0]
	case len(candidates) == 0:
		return errors.New("it has no assignment's column; create the assignment, and export the gradebook again")
	case len(partial) == 0:
		return errors.New(suggest.Unknown("column", name, quotedHeadings))
	default:
		return fmt.Errorf("say which column to fill, with --column: %s", strings.Join(quotedHeadings, ", "))
	}
	return nil
}

// partialHeadingPattern returns a pattern for the headings that contain name, ignoring letter case.
// If name ends in a digit, no further digit may follow, so that "HW 1" does not match "HW 10".
func partialHeadingPattern(name string) *regexp.Regexp {
	pattern := "(?i)" + regexp.QuoteMeta(strings.ToValidUTF8(name, ""))
	if strings.TrimRight(name, decimalDigits) != name {
		pattern += `(\D|$)`
	}
	return regexp.MustCompile(pattern)
}

// assignmentTitle returns a heading without what the platform added to the title: "HW" for Canvas's "HW (5)".
func (b *Gradebook) assignmentTitle(heading string) string {
	if suffix := b.platform.gradebook.headingSuffix; suffix != nil {
		return suffix.ReplaceAllString(heading, "")
	}
	return heading
}
