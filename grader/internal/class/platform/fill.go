package platform

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A Grade is one student's score.
type Grade struct {
	Score    float64
	Withheld bool   // there is none to write
	Trouble  string // what to know of it
}

// Fill returns the gradebook with the grades in it, and remarks for a person to read. It follows [Book.Match].
func (b *Book) Fill(grades map[*Student]Grade, maxScore float64) (filled []byte, remarks []string, err error) {
	remarkf := func(format string, args ...any) { remarks = append(remarks, fmt.Sprintf(format, args...)) }
	scale, decimal := 1.0, b.decimal
	for _, p := range b.people {
		decimal = cmp.Or(decimal, decimalMark(b.sheet.Rows[p.row].At(b.column)))
	}
	if b.maximum > 0 && b.maximum != maxScore && maxScore > 0 {
		scale = b.maximum / maxScore
		remarkf("scores are scaled from %s to the column's %s points", plain.Points(maxScore), plain.Points(b.maximum))
	} else if b.maximum == 0 {
		remarkf("the column gives no maximum, so scores are out of %s", plain.Points(maxScore))
	}
	remarks = append(remarks, b.remarks...)
	texts := map[int]string{}
	for _, p := range b.people {
		if len(p.claims) == 0 {
			remarkf("in the gradebook, but not graded: %s", p.label())
			continue
		}
		switch was, g := b.sheet.Rows[p.row].At(b.column), grades[p.claims[0]]; {
		case len(p.claims) > 1:
			remarkf("left as it was, since several uploads match: %s", p.label())
		case g.Withheld:
			remarkf("left as it was, since %s: %s", g.Trouble, p.label())
		case p.locked:
			remarkf("left as it was, since the grade is locked: %s", p.label())
		case strings.EqualFold(was, "EX"), strings.EqualFold(was, "N/A"):
			remarkf("left as %s: %s", was, p.label())
		default:
			score, _ := sheet.Number(plain.Points(g.Score * scale))
			texts[p.row] = strings.Replace(strconv.FormatFloat(score, 'f', 2, 64), ".", cmp.Or(decimal, "."), 1)
			if before, ok := sheet.Number(was); was != "" && !slices.Contains([]string{"Needs Grading", "In Progress"}, was) && (!ok || before != score) {
				remarkf("changed from %s to %s: %s", plain.EscapeLine(was), texts[p.row], p.label())
			}
			troubles := append([]string{g.Trouble, p.remark}, p.claims[0].Warnings...)
			if b.maximum > 0 && score > b.maximum {
				troubles = append(troubles, "it is above the column's maximum, so the import may pass over it")
			}
			if troubles = slices.DeleteFunc(troubles, func(t string) bool { return t == "" }); len(troubles) > 0 {
				remarkf("filled in, but check %s: %s", p.label(), plain.EscapeLine(strings.Join(troubles, "; ")))
			}
		}
	}
	remarks = slices.Insert(remarks, 0, fmt.Sprintf("%s filled in under %q, for %s", plain.Plural(len(texts), "grade"), b.header.At(b.column), b.platform))
	filled, err = b.sheet.With(b.column, texts)
	return filled, remarks, err
}
