// Package transcript lays a replay out in rows of text, and folds it until it fits.
package transcript

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A Row is a line's number, its code and what it did.
type Row struct{ Margin, Code, Effect string }

// A detail says how much to show.
type detail struct {
	depth, turns int  // of calls to open; of a loop, before its last
	terse        bool // lines that did nothing are left out, and calls share rows
	lastOnly     bool // of the calls that one line makes, only the last long one is opened; and of a call's loops
}

const whole = math.MaxInt

// details goes from the most to the least.
func details() (all []detail) {
	for _, turns := range []int{whole, 3, 2, 1} {
		for _, depth := range []int{whole, 3, 2, 1, 0} {
			all = append(all, detail{depth, turns, false, false}, detail{depth, turns, true, false}, detail{depth, turns, true, true})
		}
	}
	return all
}

// Fold returns the rows that tell the most and fit, and whether they are less than all. If full, they are all.
func Fold(r *report.Replay, columns, most int, full bool) (rows []Row, folded bool) {
	top := callsOf(r.Trace)
	var best *writer
	for i, d := range details() {
		w := &writer{Replay: r, detail: d, columns: columns, objects: map[string]string{}}
		if w.calls(top, 0, 0); r.Truncated && !w.ended && len(top) > 0 {
			w.note(0, "… and on, past what a replay holds")
		}
		if i == 0 && (full || len(w.rows) <= most) {
			return w.rows, false
		}
		// One turn of a loop does not show how it moves on.
		if d.turns == 1 {
			w.told = w.told * 3 / 4
		}
		if len(w.rows) <= most && (best == nil || w.told > best.told) {
			best = w
		}
	}
	if best != nil {
		return best.rows, true
	}
	// A run tends to go wrong early, unless it ends in a panic.
	least := &writer{Replay: r, detail: detail{0, whole, true, true}, columns: columns, objects: map[string]string{}}
	if least.calls(top, 0, 0); len(least.rows) <= most {
		return least.rows, true
	}
	tail := 3
	if !top[len(top)-1].returned() {
		tail = most / 2
	}
	return slices.Replace(least.rows, min(most-tail-1, len(least.rows)-tail), len(least.rows)-tail, Row{Margin: margin, Effect: "…"}), true
}

const margin = "    │ "

type writer struct {
	*report.Replay
	detail
	columns int
	rows    []Row
	told    int               // how many values they show
	file    string            // of the last row of code
	objects map[string]string // how each #number was last shown
	open    []*call           // those around the current row that never returned
	quiet   bool              // what the current line's calls give shows in the line itself
	ended   bool              // it has said how an endless run goes on
}

// room is how many columns are left at an indent.
func (w *writer) room(indent int) int {
	return w.columns - plain.Width(margin) - min(indent, mostIndent)
}

const mostIndent = 16

// row puts the effects beside the code, as far as they fit, and the rest below.
func (w *writer) row(number int, indent int, code string, effects ...string) {
	pad, room := strings.Repeat(" ", min(indent, mostIndent)), w.room(0)
	row := Row{Margin: margin, Code: plain.Truncate(pad+plain.EscapeLine(code), room)}
	if number > 0 {
		row.Margin = fmt.Sprintf("%3d │ ", number)
	}
	for _, effect := range effects {
		effect = plain.EscapeLine(effect)
		if row.Effect != "" || strings.TrimSpace(row.Code) != "" {
			if plain.Width(row.Code+row.Effect+effect)+2 <= room {
				row.Effect += "  " + effect
				continue
			}
			w.rows, row = append(w.rows, row), Row{Margin: margin, Code: pad + "  "}
		}
		row.Effect = plain.Truncate(effect, room-plain.Width(row.Code))
	}
	w.rows = append(w.rows, row)
}

func (w *writer) note(indent int, format string, args ...any) {
	for _, text := range plain.Wrap(fmt.Sprintf(format, args...), w.room(indent)) {
		w.row(0, indent, "", text)
	}
}

// heading writes a call with its arguments, which give way to fit so many columns.
func (w *writer) heading(c *call, named bool, columns int) string {
	var args []string
	for _, v := range c.enter.Vars {
		switch {
		case v.Outer:
		case named:
			args = append(args, v.Name+" = "+w.value(v, columns*2/3))
		default:
			args = append(args, w.value(v, columns/2))
		}
	}
	w.told -= len(args) // they were told where they were made
	text := func() string { return c.enter.Func + "(" + strings.Join(args, ", ") + ")" }
	for share := columns; share > 8 && plain.Width(text()) > columns; share-- {
		for i := range args {
			args[i] = plain.Truncate(args[i], share)
		}
	}
	return text()
}

// calls writes those that one line made.
func (w *writer) calls(calls []*call, depth, indent int) {
	shared, quiet := false, w.quiet // shared: the last row is of calls alone
	for i := 0; i < len(calls) && !w.ended; i++ {
		c := calls[i]
		opens := !c.returned() || depth <= w.depth && (!c.trivial() || len(calls) == 1 && depth == 0) && (!w.lastOnly || trivialRun(calls[i+1:]) == len(calls)-i-1)
		switch run := trivialRun(calls[i:]); {
		case depth > 0 && run > 1 && w.turns != whole:
			// Such as all that container/heap asks of a list.
			if i += run - 1; !w.terse {
				w.note(indent, "%d short calls", run)
			}
		case opens:
			w.call(c, depth, indent)
			shared = false
		case w.terse && depth > 0 && (c.trivial() || quiet):
		default:
			room := w.room(indent)
			text := w.heading(c, false, room*2/3)
			effects := []string{w.results(c, indent)}
			if c.trivial() && len(c.lines) > 0 {
				effects = append(effects, w.changes(c.lines[len(c.lines)-1].Changed, c.enter.Vars, indent)...)
			}
			joined := "  ·  " + plain.EscapeLine(text+" "+strings.Join(effects, " "))
			if last := len(w.rows) - 1; shared && w.terse && plain.Width(w.rows[last].Code+w.rows[last].Effect+joined) <= room {
				w.rows[last].Effect += joined
			} else {
				w.row(0, indent, text, slices.DeleteFunc(effects, func(e string) bool { return e == "" })...)
				shared = true
			}
		}
	}
}

func trivialRun(calls []*call) (n int) {
	for n < len(calls) && calls[n].trivial() {
		n++
	}
	return n
}

func (w *writer) call(c *call, depth, indent int) {
	if c.enter.File != w.file {
		w.file = c.enter.File
		w.rows = append(w.rows, Row{Margin: plain.TruncateStart(plain.EscapeLine(w.file), w.columns)})
	}
	var outer []string
	for _, v := range c.enter.Vars {
		if v.Outer && depth == 0 {
			outer = append(outer, "from outside, "+v.Name+" = "+w.value(v, w.room(indent+20)))
		}
	}
	w.row(c.enter.Line, indent, w.heading(c, true, w.room(indent)), outer...)
	if !c.returned() {
		if w.open = append(w.open, c); w.recursion(c, indent) {
			return
		}
		defer func() { w.open = w.open[:len(w.open)-1] }()
	}
	w.lines(c, c.lines, depth, indent+1)
}

// lines writes some of a call's.
func (w *writer) lines(c *call, lines []*line, depth, indent int) {
	for len(lines) > 0 && !w.ended {
		if lines[0].Event == report.Turn {
			var turns [][]*line
			turns, lines = turnsOf(lines)
			if w.lastOnly && slices.ContainsFunc(lines, func(l *line) bool { return l.Event == report.Turn && l.Line > turns[0][0].Until }) {
				w.summary(turns, lines[0], indent)
			} else {
				w.loop(c, turns, len(lines) == 0, depth, indent)
			}
		} else {
			w.line(c, lines[0], depth, indent)
			lines = lines[1:]
		}
	}
}

func (w *writer) line(c *call, l *line, depth, indent int) {
	source := w.Sources[l.File][l.Line-1]
	code, last := strings.TrimSpace(source), l == c.lines[len(c.lines)-1]
	if w.terse && l.Changed == nil && l.calls == nil && !last && l.Event != report.Turn && strings.HasSuffix(code, "{") {
		return
	}
	indent += max(0, strings.Count(source[:len(source)-len(strings.TrimLeft(source, "\t"))], "\t")-1)
	before := len(w.rows)
	w.row(l.Line, indent, code)
	w.quiet = l.Changed != nil || last
	w.calls(l.calls, depth+1, indent+2)
	if w.ended {
		return
	}
	effects := w.changes(l.Changed, l.Vars, indent+2)
	if last && c.returned() && len(c.leave.Returns) > 0 {
		effects = append(effects, w.results(c, indent))
	} else if last && c.leave != nil && !c.returned() && !slices.ContainsFunc(l.calls, func(c *call) bool { return !c.returned() }) {
		effects = append(effects, "✗ panics")
	}
	if len(w.rows) == before+1 {
		w.rows = w.rows[:before]
		w.row(l.Line, indent, code, effects...)
	} else if effects != nil {
		w.row(0, indent+2, "", effects...)
	}
}
