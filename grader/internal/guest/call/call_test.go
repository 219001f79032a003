package call_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
)

// A sealed is a type that only an adapter can build and read.
type sealed struct{ n int }

// A brokenError is an error whose text cannot be read.
type brokenError struct{}

func (brokenError) Error() string { panic("again") }

func TestRun(t *testing.T) {
	t.Parallel()
	errA, errB := errors.New("a"), errors.New("b")
	two, three := value.Text("2"), value.Text("3")
	for _, test := range []struct {
		name string
		fn   any
		args []value.Value
		want call.Outcome
	}{
		{
			"several results", func(a, b int) (int, int, error) { return b, a, nil },
			[]value.Value{two, three}, call.Outcome{Results: []value.Value{three, two}},
		},
		{
			"variadic", func(ns ...int) int { return len(ns) }, []value.Value{value.Items(three, three)},
			call.Outcome{Results: []value.Value{two}},
		},
		{
			"adapted", func(s sealed) sealed { return sealed{s.n + 1} }, []value.Value{two},
			call.Outcome{Results: []value.Value{three}},
		},
		{
			"refused by the adapter", func() sealed { return sealed{} }, nil,
			call.Outcome{Fault: call.Unreadable, Detail: "zero"},
		},
		{
			"a wrapped error", func() (int, error) { return 1, fmt.Errorf("in: %w", errB) }, nil,
			call.Outcome{Err: &call.Error{Text: "in: b", Is: []string{"ErrB"}}},
		},
		{"a look-alike error", func() error { return errors.New("a") }, nil, call.Outcome{Err: &call.Error{Text: "a"}}},
		{"too big", func() []int { return make([]int, 1000) }, nil, call.Outcome{Fault: call.TooBig}},
		{"Goexit", runtime.Goexit, nil, call.Outcome{Fault: call.Exit, Detail: "called runtime.Goexit"}},
		{"a panic", func() { panic(42) }, nil, call.Outcome{Fault: call.Panic, Detail: "42"}},
		{
			"a panic that panics", func() { panic(brokenError{}) }, nil,
			call.Outcome{Fault: call.Panic, Detail: "a value of type call_test.brokenError"},
		},
		{
			"a long panic is cut between characters", func() { panic("x" + strings.Repeat("é", 200)) }, nil,
			call.Outcome{Fault: call.Panic, Detail: "x" + strings.Repeat("é", 149) + "…"},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			var table call.Table
			table.AddFunc("f", test.fn)
			table.AddError("ErrA", errA)
			table.AddError("ErrB", errB)
			table.AddAdapter(func(n int) sealed { return sealed{n} }, func(s sealed) (int, error) {
				if s.n == 0 {
					return 0, errors.New("zero")
				}
				return s.n, nil
			}, nil)
			done := make(chan call.Outcome)
			go table.Run(call.Request{Func: "f", Args: test.args}, 1000, func(o call.Outcome) { done <- o })
			got := <-done
			assert.Equal(t, got.Fault == call.Panic, strings.Contains(fmt.Sprint(got.Stack), "call_test.go"))
			got.Stack = nil
			assert.Equal(t, test.want, got)
		})
	}
}
