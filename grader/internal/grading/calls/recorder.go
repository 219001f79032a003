package calls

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

// A recorder turns a worker's events into the steps of a replay. It accepts any
// events, since the student's code could forge them.
type recorder struct {
	course  *course.Course
	steps   []report.Step
	stack   []*frame // the calls in progress, outermost first
	events  int
	adapted map[string]report.Var // each adapted value shown so far, by its encoding
}

// newRecorder returns a recorder that shows values in the notation of c.
func newRecorder(c *course.Course) *recorder {
	return &recorder{course: c, adapted: map[string]report.Var{}}
}

// A frame is a function call in progress.
type frame struct {
	id       int
	lastStep int  // the index of its latest step
	atLoop   bool // that step is a loop whose first iteration has not begun

	visible report.Vars             // the variables in scope at that step
	known   map[variable]report.Var // the same, and also those that they shadow
}

// A variable is identified by its name and the position of its declaration. The
// position is negative for a variable from outside the function.
type variable struct {
	name     string
	position int
}

// add records one event. It ignores those past [call.MaxEvents], and those of unknown frames.
func (r *recorder) add(e call.Event) {
	r.events++
	if r.events > call.MaxEvents {
		return
	}
	if e.Kind == call.Entered {
		f := &frame{id: e.Frame, lastStep: len(r.steps)}
		r.updateVariables(f, e)
		r.steps = append(r.steps, report.Step{
			File: e.File, Line: e.Line, Func: e.Func, Depth: len(r.stack), Event: report.Enter, Vars: f.visible,
		})
		r.stack = append(r.stack, f)
		return
	}
	if depth := slices.IndexFunc(r.stack, func(f *frame) bool { return f.id == e.Frame }); depth >= 0 {
		r.addWithin(depth, e)
	}
}

// addWithin records an event of the call at this depth in the stack.
func (r *recorder) addWithin(depth int, e call.Event) {
	f := r.stack[depth]
	last := &r.steps[f.lastStep]
	next := report.Step{File: last.File, Line: e.Line, Func: last.Func, Depth: last.Depth, Event: report.Line}
	switch e.Kind {
	case call.Returned, call.Unwound:
		next.Line = last.Line
		next.Event = report.Return
		if e.Kind == call.Unwound {
			next.Event = report.Unwind
		}
		for i, v := range e.Values {
			next.Returns = append(next.Returns, r.format(strconv.Itoa(i), v))
		}
		r.stack = slices.Delete(r.stack, depth, depth+1)
	case call.Iterated:
		next.Event = report.LoopHeader
		next.LoopEnd = e.Until
		next.Changed = r.updateVariables(f, e)
		if f.atLoop {
			// The first iteration replaces the step that reached the loop.
			next.Vars = f.visible
			*last = next
			f.atLoop = false
			return
		}
	default:
		// What has changed is the work of the last step. Entering a function only declares its named results.
		if changed := r.updateVariables(f, e); last.Event != report.Enter {
			last.Changed = mergeChanges(last.Changed, changed)
		}
		if e.Kind == call.LeftBlock {
			return
		}
	}
	next.Vars = f.visible
	f.lastStep = len(r.steps)
	f.atLoop = e.Kind == call.Looping
	r.steps = append(r.steps, next)
}

// mergeChanges returns the earlier changes and then the later ones, keeping only the later value of a variable.
func mergeChanges(earlier, later report.Vars) report.Vars {
	superseded := func(old report.Var) bool {
		return slices.ContainsFunc(later, func(v report.Var) bool { return v.Name == old.Name })
	}
	return append(slices.DeleteFunc(earlier, superseded), later...)
}

// updateVariables stores an event's variables in f, and returns those that are new or have changed.
func (r *recorder) updateVariables(f *frame, e call.Event) (changed report.Vars) {
	known := map[variable]report.Var{}
	positions := map[string]int{} // of the variables that are in scope
	f.visible = nil
	names := strings.Fields(e.Names)
	for i := range min(len(names), len(e.Values)) {
		name, number, _ := strings.Cut(names[i], "#")
		position, _ := strconv.Atoi(number)
		v := r.format(name, e.Values[i])
		v.Outer = position < 0
		for other := range f.known {
			v.Shadows = v.Shadows || other.name == name && other.position < position
		}
		if old, seen := f.known[variable{name, position}]; !seen || old.Value != v.Value {
			changed = append(changed, v)
		}
		f.visible = append(f.visible, v)
		known[variable{name, position}] = v
		positions[name] = position
	}
	for old, v := range f.known {
		if isShadowed := positions[old.name] > 0 && old.position < positions[old.name]; isShadowed {
			known[old] = v
		}
	}
	f.known = known
	return changed
}

// About how many characters of a variable's value are kept, and how many of its pictures.
const valueWidth, maxPictures = 400, 8

// format joins the pieces of a value, as in [call.Event.Values], into the named variable.
func (r *recorder) format(name string, pieces value.Value) report.Var {
	v := report.Var{Name: name}
	for _, piece := range pieces.Items {
		if len(v.Value) > 2*valueWidth {
			v.Value += "…"
			v.Short += "…"
			break
		}
		part := report.Var{Value: piece.Text[:min(len(piece.Text), 4*valueWidth)]}
		if len(piece.Items) == 2 {
			part = r.formatAdapted(piece)
		}
		if isFieldLabel := piece.Kind == value.Ref; !isFieldLabel {
			v.Short += strings.ToValidUTF8(part.Value, "?")
		}
		v.Value += part.Value
		v.Pictures = append(v.Pictures, part.Pictures...)
	}
	v.Value = strings.ToValidUTF8(v.Value, "?")
	v.Pictures = v.Pictures[:min(len(v.Pictures), maxPictures)]
	return v
}

// formatAdapted shows a piece that holds a type's name and what its adapter read, in the
// course's notation and with its picture. The value is "?" if the piece is not of that type.
func (r *recorder) formatAdapted(piece value.Value) report.Var {
	key := string(piece.Append(nil))
	if v, known := r.adapted[key]; known {
		return v
	}
	v := report.Var{Value: "?"}
	if t := r.adaptedType(piece.Items[0].Text); t != nil {
		if plain, ok := casevalue.Conform(piece.Items[1], t); ok {
			v.Value = r.course.Codec.Write(plain, t).Brief(valueWidth)
			if picture, ok := r.course.Codec.Draw(plain, t); ok {
				v.Pictures = []*kit.Picture{&picture}
			}
		}
	}
	r.adapted[key] = v
	return v
}

// adaptedType returns the adapted type with this name that some function of the course uses, or nil.
func (r *recorder) adaptedType(name string) (found *signature.Type) {
	isWanted := func(t *signature.Type) bool {
		if t.Kind == signature.Adapted && t.String() == name {
			found = t
		}
		return found != nil
	}
	for _, f := range r.course.Funcs() {
		if f.UsesType(isWanted) {
			break
		}
	}
	return found
}
