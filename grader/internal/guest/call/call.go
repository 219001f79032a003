// Package call calls a function by name with plain data, and defines the messages
// that ask a worker process to do so. The worker and "go test" both use it, so a
// case means the same in either.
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

// A Table holds the functions, errors and adapters that cases can name. The zero Table is empty.
type Table struct {
	funcs    map[string]reflect.Value
	errors   []namedError
	adapters value.Adapters
	// snapshotters are the adapters with which values are compared before and after a call.
	snapshotters value.Adapters

	// series is atomic because, under go test, an abandoned call may still be running.
	series atomic.Pointer[series]
}

// A namedError is an error variable and the name by which cases know it.
type namedError struct {
	name string
	err  error
}

// AddFunc makes fn callable by name. If fn points to a variable, a call reads that variable.
func (t *Table) AddFunc(name string, fn any) {
	if t.funcs == nil {
		t.funcs = map[string]reflect.Value{}
	}
	t.funcs[name] = reflect.ValueOf(fn)
}

// AddError makes outcomes report err by name when a returned error matches it.
func (t *Table) AddError(name string, err error) {
	t.errors = append(t.errors, namedError{name, err})
}

// AddAdapter adds the build and read functions of a [value.Adapter]. The show function
// is like read, but returns everything that must stay the same in an unchanged value.
// If show is nil, read is used for that too.
func (t *Table) AddAdapter(build, read, show any) {
	if t.adapters == nil {
		t.adapters = value.Adapters{}
		t.snapshotters = value.Adapters{}
	}
	if show == nil {
		show = read
	}
	adapted := reflect.TypeOf(build).Out(0)
	t.adapters[adapted] = value.Adapter{Build: reflect.ValueOf(build), Read: reflect.ValueOf(read)}
	t.snapshotters[adapted] = value.Adapter{Read: reflect.ValueOf(show)}
}

// Adapters returns the adapters that have been added.
func (t *Table) Adapters() value.Adapters { return t.adapters }

// HasNamedResults reports whether the current series holds results for its later calls.
func (t *Table) HasNamedResults() bool {
	current := t.series.Load()
	return current != nil && len(current.named) > 0
}

// Run makes the call that r asks for, and passes its outcome to deliver. It does so even if
// the function panics or ends the goroutine. The encoded results may take up to answerBytes.
func (t *Table) Run(r Request, answerBytes int, deliver func(Outcome)) {
	outcome := Outcome{Fault: Exit, Detail: "called runtime.Goexit"}
	defer func() {
		if v := recover(); v != nil {
			outcome = Outcome{Fault: Panic, Stack: Callers(), Detail: describePanic(v)}
		}
		deliver(outcome)
	}()
	if !r.Position.HasPrevious() || t.series.Load() == nil {
		t.series.Store(newSeries(t.snapshotters, answerBytes))
	}
	outcome = t.invoke(r, t.series.Load())
}

// invoke builds the arguments, calls the function and reads what it returned.
func (t *Table) invoke(r Request, s *series) (outcome Outcome) {
	fn := t.funcs[r.Func]
	args, mustNotChange := t.buildArguments(r, fn.Type(), s)
	var before []snapshot
	if r.Arguments.DetectMutation {
		before = s.snapshots(mustNotChange)
	}
	results, err := callOrRead(fn, args)
	if err != nil {
		outcome.Err = t.identify(err)
	}
	if r.Accounting == CountGrowth {
		return outcome
	}

	var resultsErr, argumentsErr error
	outcome.Results, resultsErr = t.read(results, r.Results.Opaque, s.answerBytes)
	if r.Arguments.ReadBack {
		outcome.After, argumentsErr = t.read(args, r.Arguments.Opaque, s.answerBytes)
	}
	switch err := cmp.Or(resultsErr, argumentsErr); {
	case errors.Is(err, value.ErrTooBig):
		return Outcome{Fault: TooBig}
	case err != nil:
		return Outcome{Fault: Unreadable, Detail: err.Error()}
	}
	if r.Arguments.DetectMutation {
		outcome.Change = s.firstChange(before)
		s.earlierResults = append(s.earlierResults, s.snapshots(results)...)
	}
	s.nameResults(r.Results.Names, results)
	return outcome
}

// buildArguments converts the request's arguments to Go values. It also returns the
// values within them that a function must not change: adapted values and big integers.
func (t *Table) buildArguments(r Request, fn reflect.Type, s *series) (args, mustNotChange []reflect.Value) {
	writer := value.Writer{Adapters: t.adapters, Named: s.named}
	var reused []reflect.Value
	args = make([]reflect.Value, len(r.Args))
	for i, plain := range r.Args {
		args[i] = reflect.New(fn.In(i)).Elem()
		writer.Into(args[i], plain)
		if !r.Arguments.Reuse {
			continue
		}
		if earlier, found := s.reuseAdapted(args[i], plain); found {
			args[i] = earlier
			reused = append(reused, earlier)
		} else {
			args[i] = s.reuseSlice(fn, i, args[i])
		}
	}
	return args, append(writer.Opaque, reused...)
}

// callOrRead calls fn, or reads the variable that fn points to. It returns a function's
// final error separately, and no other results if that error is not nil.
func callOrRead(fn reflect.Value, args []reflect.Value) (results []reflect.Value, _ error) {
	switch {
	case fn.Kind() == reflect.Pointer:
		return []reflect.Value{fn.Elem()}, nil
	case fn.Type().IsVariadic():
		results = fn.CallSlice(args)
	default:
		results = fn.Call(args)
	}
	last := len(results) - 1
	if last < 0 || results[last].Type() != reflect.TypeFor[error]() {
		return results, nil
	}
	if !results[last].IsNil() {
		return nil, results[last].Interface().(error)
	}
	return results[:last], nil
}

// read converts Go values to plain data of at most limit bytes each. Of the opaque
// values, it only records whether they are nil.
func (t *Table) read(live []reflect.Value, opaque IndexSet, limit int) (values []value.Value, _ error) {
	for i, v := range live {
		if opaque.Has(i) {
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

// How many bytes are kept of an error's text, and of a panic's.
const maxErrorText, maxPanicText = 16 << 10, 300

// identify describes a returned error, and names the table's errors that it matches.
func (t *Table) identify(err error) *Error {
	if v := reflect.ValueOf(err); v.Kind() == reflect.Pointer && v.IsNil() {
		return &Error{Text: "a nil " + v.Type().String() + " in an error, which is then not nil"}
	}
	described := &Error{Text: truncate(err.Error(), maxErrorText)}
	matching := slices.DeleteFunc(slices.Clone(t.errors), func(known namedError) bool {
		return !errors.Is(err, known.err)
	})
	for _, known := range matching {
		wrapsKnown := func(outer namedError) bool {
			return errors.Is(outer.err, known.err) && !errors.Is(known.err, outer.err)
		}
		if slices.ContainsFunc(matching, wrapsKnown) {
			described.Wraps = append(described.Wraps, known.name)
		} else {
			described.Is = append(described.Is, known.name)
		}
	}
	return described
}

// describePanic returns a panic's value as text. The value's Error method is the
// student's code, so if that panics too, only the value's type is given.
func describePanic(v any) (text string) {
	text = "a value of type " + reflect.TypeOf(v).String()
	defer func() { _ = recover() }()
	if err, ok := v.(error); ok {
		return truncate(err.Error(), maxPanicText)
	}
	if atom := value.AtomOf(reflect.ValueOf(v)); atom.Kind == value.Atom {
		return truncate(atom.Text, maxPanicText)
	}
	return text
}

// truncate cuts s between characters to at most limit bytes, and marks the cut with "…".
func truncate(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	end := limit
	for end > limit-utf8.UTFMax && !utf8.RuneStart(s[end]) {
		end--
	}
	return s[:end] + "…"
}

// Callers returns the stack of this goroutine, innermost call first. A recursive call
// is listed at most three times, which leaves room for the calls that began the recursion.
func Callers() (stack []Frame) {
	const maxDepth, maxRepeats, maxFrames = 8 << 10, 3, 64
	counters := make([]uintptr, maxDepth)
	var kept []uintptr
	seen := map[uintptr]int{}
	for _, counter := range counters[:runtime.Callers(2, counters)] {
		seen[counter]++
		if seen[counter] <= maxRepeats && len(kept) < maxFrames {
			kept = append(kept, counter)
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
