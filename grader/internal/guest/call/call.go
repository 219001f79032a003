// Package call calls a function by name with plain data. The worker and
// "go test" both use it, so a case means the same in either.
package call

import (
	"errors"
	"reflect"
	"runtime"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/guest/value"
)

// A Table holds what a case can name. The zero Table is empty.
type Table struct {
	funcs    map[string]reflect.Value
	errors   []namedError
	adapters value.Adapters
}

type namedError struct {
	name string
	err  error
}

// AddFunc makes fn callable by name.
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

// AddAdapter adds the two functions of a [value.Adapter].
func (t *Table) AddAdapter(build, read any) {
	if t.adapters == nil {
		t.adapters = value.Adapters{}
	}
	t.adapters[reflect.TypeOf(build).Out(0)] = value.Adapter{Build: reflect.ValueOf(build), Read: reflect.ValueOf(read)}
}

// Start makes the call in a new goroutine and delivers its outcome. The answer
// may come to answerBytes. If the function never returns, nothing is delivered.
func (t *Table) Start(name string, args []value.Value, answerBytes int) <-chan Outcome {
	done := make(chan Outcome, 1)
	go func() {
		outcome := Outcome{Fault: Exit, Detail: "called runtime.Goexit"}
		defer func() {
			if v := recover(); v != nil {
				outcome = Outcome{Fault: Panic, Stack: Callers(), Detail: describe(v)}
			}
			done <- outcome
		}()
		outcome = t.invoke(t.funcs[name], args, answerBytes)
	}()
	return done
}

func (t *Table) invoke(fn reflect.Value, args []value.Value, answerBytes int) Outcome {
	in := make([]reflect.Value, len(args))
	for i, arg := range args {
		in[i] = reflect.New(fn.Type().In(i)).Elem()
		t.adapters.Into(in[i], arg)
	}
	var out []reflect.Value
	if fn.Type().IsVariadic() {
		out = fn.CallSlice(in)
	} else {
		out = fn.Call(in)
	}
	if last := len(out) - 1; last >= 0 && out[last].Type() == reflect.TypeFor[error]() {
		if !out[last].IsNil() {
			return Outcome{Err: t.identify(out[last].Interface().(error))}
		}
		out = out[:last]
	}
	results := make([]value.Value, len(out))
	for i := range out {
		var err error
		if results[i], err = t.adapters.From(out[i], answerBytes); errors.Is(err, value.ErrTooBig) {
			return Outcome{Fault: TooBig}
		} else if err != nil {
			return Outcome{Fault: Unreadable, Detail: err.Error()}
		}
	}
	return Outcome{Results: results}
}

func (t *Table) identify(err error) *Error {
	e := &Error{Text: clip(err.Error())}
	for _, known := range t.errors {
		if errors.Is(err, known.err) {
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
		return clip(err.Error())
	}
	if atom := value.AtomOf(reflect.ValueOf(v)); atom.Kind == value.Atom {
		return clip(atom.Text)
	}
	return text
}

func clip(s string) string {
	const most = 300
	if len(s) <= most {
		return s
	}
	end := most
	for end > most-utf8.UTFMax && !utf8.RuneStart(s[end]) {
		end--
	}
	return s[:end] + "…"
}

// Callers returns the innermost calls of this goroutine.
func Callers() []Frame {
	var stack []Frame
	pcs := make([]uintptr, 48)
	frames := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		stack = append(stack, Frame{frame.Function, frame.File, frame.Line})
	}
	return stack
}
