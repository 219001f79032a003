package grading

import (
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// A recorder makes the steps of a replay from a worker's events, which may be forged.
type recorder struct {
	course *course.Course
	steps  []report.Step
	open   []*frame
	events int
	shown  map[string]report.Var // each adapted value so far, by its encoding
}

// A frame is a call in progress.
type frame struct {
	id      int
	last    int                   // its latest step
	looping bool                  // that step is a loop that has not turned yet
	vars    report.Vars           // as last seen
	known   map[string]report.Var // by their full names, hidden ones too
}

func (r *recorder) add(e call.Event) {
	if r.events++; r.events > call.MaxEvents {
		return
	}
	if e.Kind == call.Entered {
		f := &frame{id: e.Frame, last: len(r.steps)}
		r.look(f, e)
		r.steps = append(r.steps, report.Step{File: e.File, Line: e.Line, Func: e.Func, Depth: len(r.open), Event: report.Enter, Vars: f.vars})
		r.open = append(r.open, f)
		return
	}
	at := slices.IndexFunc(r.open, func(f *frame) bool { return f.id == e.Frame })
	if at < 0 {
		return
	}
	f := r.open[at]
	last := &r.steps[f.last]
	next := report.Step{File: last.File, Line: e.Line, Func: last.Func, Depth: last.Depth, Event: report.Line}
	switch e.Kind {
	case call.Returned, call.Unwound:
		next.Line, next.Event = last.Line, report.Return
		if e.Kind == call.Unwound {
			next.Event = report.Unwind
		}
		for i, v := range e.Values {
			next.Returns = append(next.Returns, r.show(strconv.Itoa(i), v))
		}
		r.open = slices.Delete(r.open, at, at+1)
	case call.Iterated:
		next.Event, next.Until, next.Changed = report.Turn, e.Until, r.look(f, e)
		if f.looping {
			next.Vars, f.looping = f.vars, false
			*last = next
			return
		}
	default:
		// The results that are named are there from the start.
		if changed := r.look(f, e); last.Event != report.Enter {
			last.Changed = append(slices.DeleteFunc(last.Changed, func(old report.Var) bool {
				return slices.ContainsFunc(changed, func(v report.Var) bool { return v.Name == old.Name })
			}), changed...)
		}
		if e.Kind == call.LeftBlock {
			return
		}
	}
	next.Vars, f.last, f.looping = f.vars, len(r.steps), e.Kind == call.Looping
	r.steps = append(r.steps, next)
}

// look notes a frame's variables, and returns those that are new or have changed.
func (r *recorder) look(f *frame, e call.Event) (changed report.Vars) {
	known, declared := map[string]report.Var{}, map[string]int{}
	f.vars = nil
	split := func(full string) (string, int) {
		name, number, _ := strings.Cut(full, "#")
		at, _ := strconv.Atoi(number)
		return name, at
	}
	for i, full := range strings.Fields(e.Names) {
		if i >= len(e.Values) {
			break
		}
		name, at := split(full)
		v := r.show(name, e.Values[i])
		v.Outer = at < 0
		for other := range f.known {
			if otherName, otherAt := split(other); otherName == name && otherAt < at {
				v.Hides = true
			}
		}
		if old, ok := f.known[full]; !ok || old.Value != v.Value {
			changed = append(changed, v)
		}
		f.vars, known[full], declared[name] = append(f.vars, v), v, at
	}
	for full, v := range f.known {
		if name, at := split(full); declared[name] > 0 && at < declared[name] {
			known[full] = v
		}
	}
	f.known = known
	return changed
}

// How much of a variable is kept.
const valueWidth, mostPictures = 400, 8

func (r *recorder) show(name string, pieces value.Value) report.Var {
	v := report.Var{Name: name}
	for _, piece := range pieces.Items {
		if len(v.Value) > 2*valueWidth {
			v.Value, v.Short = v.Value+"…", v.Short+"…"
			break
		}
		part := report.Var{Value: piece.Text[:min(len(piece.Text), 4*valueWidth)]}
		if len(piece.Items) == 2 {
			part = r.adapted(piece)
		}
		if piece.Kind != value.Ref {
			v.Short += strings.ToValidUTF8(part.Value, "?")
		}
		v.Value, v.Pictures = v.Value+part.Value, append(v.Pictures, part.Pictures...)
	}
	v.Value, v.Pictures = strings.ToValidUTF8(v.Value, "?"), v.Pictures[:min(len(v.Pictures), mostPictures)]
	return v
}

func (r *recorder) adapted(piece value.Value) report.Var {
	key := string(piece.Append(nil))
	v, ok := r.shown[key]
	if ok {
		return v
	}
	v.Value = "?"
	for _, f := range r.course.Funcs() {
		if f.UsesType(func(t *signature.Type) bool {
			if t.Kind != signature.Adapted || t.String() != piece.Items[0].Text {
				return false
			}
			if plain, ok := casevalue.Conform(piece.Items[1], t); ok {
				v.Value = r.course.Codec.Write(plain, t).Brief(valueWidth)
				if picture, ok := r.course.Codec.Draw(plain, t); ok {
					v.Pictures = []*kit.Picture{&picture}
				}
			}
			return true
		}) {
			break
		}
	}
	r.shown[key] = v
	return v
}
