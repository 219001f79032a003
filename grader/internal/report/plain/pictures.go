package plain

import (
	"strings"

	"example.com/huffgrade/grader/kit"
)

// pictureGap is the number of columns between two pictures that are side by side.
const pictureGap = 3

// Pictures draws each picture below its caption, and skips a picture that has no text form.
// Pictures go side by side for as long as they fit in the given number of columns.
func Pictures(pictures []kit.Picture, columns int) []StyledLine {
	var lines []StyledLine
	var top, left int // the line and the column at which the next picture starts, if it fits
	for _, picture := range pictures {
		if picture.Text == "" {
			continue
		}
		rows, width := pictureRows(picture)
		if left+width > columns {
			top = len(lines)
			left = 0
		}
		for i, row := range rows {
			if top+i == len(lines) {
				lines = append(lines, StyledLine{})
			}
			line := &lines[top+i]
			line.Text += strings.Repeat(" ", left-Width(line.Text)) + row
		}
		lines[top].Role = Secondary
		left += width + pictureGap
	}
	return lines
}

// pictureRows returns a picture's caption and its indented text as escaped rows, with
// the width of the widest row.
func pictureRows(picture kit.Picture) (rows []string, width int) {
	rows = []string{EscapeLine(picture.Caption) + ":"}
	for row := range strings.SplitSeq(Escape(picture.Text), "\n") {
		rows = append(rows, "  "+row)
	}
	for _, row := range rows {
		width = max(width, Width(row))
	}
	return rows, width
}
