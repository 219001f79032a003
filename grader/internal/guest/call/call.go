// Package call calls a function by name with plain data. The worker and
// "go test" both use it, so a case means the same in either.
package call

import (
	"cmp"
	"errors"
	"reflect"
	"runtime"
	"slices"
	"sync/atomic"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/guest/value"
)

// A Table holds what a case can name. The zero Table is empty.
type Table struct {
	funcs    map[string]reflect.Value
	errors   []namedError
	adapters value.Adapters
	views    value.Adapters // the same, but read by their show functions

	series atomic.Pointer[series] // under go test, an abandoned call may still be running
}

type namedError struct {
	name string
	err  error
}

// AddFunc makes fn callable by name. It may also point to a variable, which a call then reads.
func (t *Table) AddFunc(name string, fn any) {
	if t.funcs == nil {
		t.funcs = map[string]reflect.Value{}
	}
	t.funcs[name] = reflect.ValueOf(fn)
}

// AddError makes err known by name.
func (t *Table) AddError(name string, err error) {
	t.errors = append(t.errors, namedError{name, err})
}

// AddAdapter adds the two functions of a [value.Adapter]. show may be nil; it is
// like read, but gives all that must stay the same in a value that is unchanged.
func (t *Table) AddAdapter(build, read, show any) {
	if t.adapters == nil {
		t.adapters, t.views = value.Adapters{}, value.Adapters{}
	}
	if show == nil {
		show = read
	}
	private := reflect.TypeOf(build).Out(0)
	t.adapters[private] = value.Adapter{Build: reflect.ValueOf(build), Read: reflect.ValueOf(read)}
	t.views[private] = value.Adapter{Read: reflect.ValueOf(show)}
}

// Adapters returns those that have been added.
func (t *Table) Adapters() value.Adapters { return t.adapters }

// Holding reports whether results have been named for later calls.
func (t *Table) Holding() bool { return len(t.series.Load().named) > 0 }

// Run makes the call and delivers its outcome, even if the function ends the
// goroutine. The answer may come to answerBytes.
func (t *Table) Run(r Request, answerBytes int, deliver func(Outcome)) {
	outcome := Outcome{Fault: Exit, Detail: "called runtime.Goexit"}
	defer func() {
		if v := recover(); v != nil {
			outcome = Outcome{Fault: Panic, Stack: Callers(), Detail: describe(v)}
		}
		deliver(outcome)
	}()
	if !r.Follows || t.series.Load() == nil {
		t.series.Store(&series{views: t.views, limit: answerBytes, earlier: map[argument]reflect.Value{}})
	}
	outcome = t.invoke(r, t.series.Load())
}

func (t *Table) invoke(r Request, s *series) (outcome Outcome) {
	s.given = nil
	fn, writer := t.funcs[r.Func], value.Writer{Adapters: t.adapters, Named: s.named}
	in := make([]reflect.Value, len(r.Args))
	for i, arg := range r.Args {
		in[i] = reflect.New(fn.Type().In(i)).Elem()
		writer.Into(in[i], arg)
		if r.Reuse {
			in[i] = s.reuse(fn.Type(), i, in[i], arg)
		}
	}
	var given []watched
	if r.Watch {
		given = s.watch(append(writer.Opaque, s.given...))
	}
	var out []reflect.Value
	switch {
	case fn.Kind() == reflect.Pointer:
		out = []reflect.Value{fn.Elem()}
	case fn.Type().IsVariadic():
		out = fn.CallSlice(in)
	default:
		out = fn.Call(in)
	}
	if last := len(out) - 1; last >= 0 && fn.Kind() == reflect.Func && out[last].Type() == reflect.TypeFor[error]() {
		if !out[last].IsNil() {
			outcome.Err, last = t.identify(out[last].Interface().(error)), 0
		}
		out = out[:last]
	}
	if r.Measure {
		return outcome
	}
	var resultsErr, afterErr error
	outcome.Results, resultsErr = t.read(out, r.UnreadResults, s.limit)
	if r.After {
		outcome.After, afterErr = t.read(in, r.UnreadArgs, s.limit)
	}
	switch err := cmp.Or(resultsErr, afterErr); {
	case errors.Is(err, value.ErrTooBig):
		return Outcome{Fault: TooBig}
	case err != nil:
		return Outcome{Fault: Unreadable, Detail: err.Error()}
	case r.Watch:
		outcome.Change = s.changed(given)
		s.answers = append(s.answers, s.watch(out)...)
	}
	s.name(r.Let, out)
	return outcome
}

func (t *Table) read(live []reflect.Value, unread, limit int) (values []value.Value, _ error) {
	for i, v := range live {
		if unread>>i&1 == 1 {
			values = append(values, value.NilOrUnread(v))
			continue
		}
		plain, err := t.adapters.From(v, limit)
		if err != nil {
			return nil, err
		}
		values = append(values, plain)
	}
	return values, nil
}

func (t *Table) identify(err error) *Error {
	if v := reflect.ValueOf(err); v.Kind() == reflect.Pointer && v.IsNil() {
		return &Error{Text: "a nil " + v.Type().String() + " in an error, which is then not nil"}
	}
	e := &Error{Text: clip(err.Error(), 16<<10)}
	matching := slices.DeleteFunc(slices.Clone(t.errors), func(known namedError) bool { return !errors.Is(err, known.err) })
	for _, known := range matching {
		if slices.ContainsFunc(matching, func(outer namedError) bool {
			return errors.Is(outer.err, known.err) && !errors.Is(known.err, outer.err)
		}) {
			e.Wraps = append(e.Wraps, known.name)
		} else {
			e.Is = append(e.Is, known.name)
		}
	}
	return e
}

// describe words a panic's value. Its methods are a student's, and may panic too.
func describe(v any) (text string) {
	text = "a value of type " + reflect.TypeOf(v).String()
	defer func() { _ = recover() }()
	if err, ok := v.(error); ok {
		return clip(err.Error(), 300)
	}
	if atom := value.AtomOf(reflect.ValueOf(v)); atom.Kind == value.Atom {
		return clip(atom.Text, 300)
	}
	return text
}

func clip(s string, most int) string {
	if len(s) <= most {
		return s
	}
	end := most
	for end > most-utf8.UTFMax && !utf8.RuneStart(s[end]) {
		end--
	}
	return s[:end] + "…"
}

// Callers returns the calls of this goroutine, innermost first. Those of a
// recursion come three times at most, which leaves room for the ones that began it.
func Callers() (stack []Frame) {
	pcs := make([]uintptr, 8<<10)
	var kept []uintptr
	seen := map[uintptr]int{}
	for _, pc := range pcs[:runtime.Callers(2, pcs)] {
		if seen[pc]++; seen[pc] <= 3 && len(kept) < 64 {
			kept = append(kept, pc)
		}
	}
	frames := runtime.CallersFrames(kept)
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		stack = append(stack, Frame{frame.Function, frame.File, frame.Line})
	}
	return stack
}
