package platform

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/suggest"
)

// A Book is a gradebook with one column to fill.
type Book struct {
	platform *Platform
	sheet    *sheet.Sheet
	header   sheet.Row
	column   int
	maximum  float64 // the column's, or 0 if the file gives none
	decimal  string  // its mark, if the maximum shows it
	people   []*person
	remarks  []string // on matching
}

// A person is one row of a gradebook.
type person struct {
	row             int
	name, id, group string
	logins          []string // other ids, and e-mail addresses
	alias           string   // what everyone is called under blind marking
	locked          bool
	remark          string
	submitted       sheet.Time

	words  []string   // of the name
	claims []*Student // whose grade would go here
}

func (p *person) label() string { return label(p.name, p.id) }

// ReadBook reads a gradebook. column names the one to fill, and may be empty if
// there is no doubt.
func ReadBook(path, column string) (*Book, error) {
	s, err := sheet.Read(path)
	if err != nil {
		return nil, err
	}
	top := slices.IndexFunc(s.Rows, func(r sheet.Row) bool { return r.At(0) != "" && r.At(1) != "" })
	if top < 0 {
		return nil, fmt.Errorf("%s:1: %w", path, worded(errUnknown))
	}
	b := &Book{sheet: s, header: s.Rows[top]}
	for _, p := range all {
		if f := p.gradebook; f != nil && (f.headed == nil && b.platform == nil || f.headed != nil && f.headed(b)) {
			b.platform = p
		}
	}
	if err := b.platform.gradebook.read(b, top+1, column); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, b.header.Line, worded(err))
	}
	for _, p := range b.people {
		p.words, p.logins = nameParts(p.name), slices.DeleteFunc(p.logins, func(login string) bool { return login == "" })
	}
	return b, nil
}

var errUnknown = errors.New("no known gradebook")

// worded adds to errUnknown what would be known.
func worded(err error) error {
	if !errors.Is(err, errUnknown) {
		return err
	}
	var known []string
	for _, p := range all {
		if p.gradebook != nil {
			known = append(known, p.gradebook.looks)
		}
	}
	slices.Sort(known)
	return fmt.Errorf("this is neither %s; export one and leave its headings as they are", strings.Join(known, ", nor "))
}

// columns returns those whose heading matches.
func (b *Book) columns(pattern *regexp.Regexp) (found []int) {
	for i := range b.header.Len() {
		if pattern.MatchString(b.header.At(i)) {
			found = append(found, i)
		}
	}
	return found
}

// Nothing is out of 1.000 points to three places.
var thousands = regexp.MustCompile(`^([1-9]\d?)[.,](\d00)$`)

// setMaximum reports whether text is a number.
func (b *Book) setMaximum(text string) (ok bool) {
	text = thousands.ReplaceAllString(text, "$1$2")
	b.maximum, ok = sheet.Number(text)
	b.decimal = decimalMark(text)
	return ok
}

func decimalMark(text string) string {
	if _, ok := sheet.Number(text); ok && strings.ContainsAny(text, ".,") {
		return string(text[strings.LastIndexAny(text, ".,")])
	}
	return ""
}

// choose finds the column that the user named, in whole or in part.
func (b *Book) choose(name string, among []int) error {
	var headings []string
	var matches, exact []int
	name = sheet.Tidy(name)
	pattern := "(?i)" + regexp.QuoteMeta(strings.ToValidUTF8(name, ""))
	if strings.TrimRight(name, "0123456789") != name {
		pattern += `(\D|$)` // HW 1 is not a part of HW 10
	}
	part := regexp.MustCompile(pattern)
	for _, i := range among {
		heading := b.header.At(i)
		headings = append(headings, strconv.Quote(heading))
		if part.MatchString(heading) {
			matches = append(matches, i)
		}
		title := heading
		if suffix := b.platform.gradebook.suffix; suffix != nil {
			title = suffix.ReplaceAllString(heading, "")
		}
		if name != "" && (strings.EqualFold(heading, name) || strings.EqualFold(title, name)) {
			exact = append(exact, i)
		}
	}
	switch {
	case len(exact) == 1:
		b.column = exact[0]
	case len(matches) == 1:
		b.column = matches[0]
	case len(among) == 0:
		return errors.New("it has no assignment's column; create the assignment, and export the gradebook again")
	case len(matches) == 0:
		return errors.New(suggest.Unknown("column", name, headings))
	default:
		return fmt.Errorf("say which column to fill, with --column: %s", strings.Join(headings, ", "))
	}
	return nil
}
