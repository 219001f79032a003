package transcript

import (
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// loop writes a loop's turns. final says that nothing of the call follows them.
func (w *writer) loop(c *call, turns [][]*line, final bool, depth, indent int) {
	write := func(turn []*line) {
		w.line(c, turn[0], depth, indent)
		w.lines(c, turn[1:], depth, indent)
	}
	if final && c.leave == nil && w.endless(turns) {
		w.endlessLoop(turns, write, indent)
		return
	}
	// The last look at the condition goes with the last turn.
	last := len(turns) - 1
	if len(turns[last]) == 1 && last > 0 {
		last--
	}
	for i := 0; i < len(turns) && !w.ended; i++ {
		if i == w.turns && last > i {
			w.note(indent, "… %s", plain.Plural(last-i, "more turn"))
			i = last
		}
		write(turns[i])
	}
}

// summary writes a whole loop as what it had changed by the next line.
func (w *writer) summary(turns [][]*line, next *line, indent int) {
	head := turns[0][0]
	changed := slices.DeleteFunc(slices.Clone(next.Vars), func(v report.Var) bool {
		return !slices.ContainsFunc(head.Vars, func(old report.Var) bool { return old.Name == v.Name && old.Value != v.Value })
	})
	w.row(head.Line, indent, strings.TrimSpace(w.Sources[head.File][head.Line-1])+" … }", w.changes(changed, head.Vars, indent)...)
}

// overran reports whether the call itself ran into a limit, and not just its trace.
func (w *writer) overran() bool {
	return w.Truncated && w.Verdict != nil && slices.Contains([]report.Reason{report.Timeout, report.Memory, report.Output}, w.Verdict.Reason)
}

// endless is asked of a loop that was still going at the end of the trace.
func (w *writer) endless(turns [][]*line) bool {
	head := turns[0][0]
	return w.overran() && len(turns) > 3 && (len(turns) > 50 || w.Verdict.At != nil && w.Verdict.At.File == head.File && w.Verdict.At.Line == head.Line)
}

var word = regexp.MustCompile(`\w+`)

func (w *writer) endlessLoop(turns [][]*line, write func([]*line), indent int) {
	defer func() { w.ended = true }()
	last := turns[len(turns)-1][0]
	stuck := len(turns) - 1 // the first of the turns that all start alike
	for stuck > 0 && alike(turns[stuck-1][0].Vars, last.Vars) {
		stuck--
	}
	if stuck < len(turns)-2 {
		for i := 0; i <= stuck; i++ {
			if i == min(w.turns, 3)-1 && stuck > i {
				w.note(indent, "… %s", plain.Plural(stuck-i, "more turn"))
				i = stuck
			}
			write(turns[i])
		}
		w.note(indent, "↻ That turn changed nothing, and every turn after it is the same.")
		return
	}
	for _, turn := range turns[:min(w.turns, 3)] {
		write(turn)
	}
	var fixed []string
	for _, v := range last.Vars {
		steady := !slices.ContainsFunc(turns[len(turns)/2:], func(turn []*line) bool {
			return !slices.ContainsFunc(turn[0].Vars, func(other report.Var) bool { return alike(report.Vars{v}, report.Vars{other}) })
		})
		began := slices.ContainsFunc(turns[0][0].Vars, func(first report.Var) bool { return first.Name == v.Name && first.Value == v.Value })
		if steady && slices.Contains(word.FindAllString(w.Sources[last.File][last.Line-1], -1), v.Name) {
			verb := " gets stuck at "
			if began {
				verb = " stays "
			}
			fixed = append(fixed, v.Name+verb+plain.Truncate(v.Value, 30))
		}
	}
	text := "↻ And so on: after " + plain.Plural(len(turns), "turn") + " it has not ended."
	if fixed != nil {
		text += " In its condition, " + strings.Join(fixed, ", and ") + "."
	}
	w.note(indent, "%s", text)
}

// recursion cuts short a chain of calls that never returned, and reports whether it did.
func (w *writer) recursion(c *call, indent int) bool {
	if !w.overran() {
		return false
	}
	around := slices.DeleteFunc(slices.Clone(w.open[:len(w.open)-1]), func(outer *call) bool { return outer.enter.Func != c.enter.Func })
	nested := 0
	for inner := c; inner.leave == nil && len(inner.lines) > 0 && len(inner.lines[len(inner.lines)-1].calls) > 0; nested++ {
		calls := inner.lines[len(inner.lines)-1].calls
		inner = calls[len(calls)-1]
	}
	switch {
	case nested < 10:
		return false
	case slices.ContainsFunc(around, func(outer *call) bool { return alike(outer.enter.Vars, c.enter.Vars) }):
		w.note(indent+1, "↻ These are the arguments of a call above, which is still waiting; so it goes on without end.")
	case len(around) >= min(w.turns, 3):
		w.note(indent+1, "↻ And so on: %d more calls, one inside another, and none returns.", nested)
	default:
		return false
	}
	w.ended = true
	return true
}
