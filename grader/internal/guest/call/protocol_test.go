package call_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/solutions"
)

func TestMessagesRoundTrip(t *testing.T) {
	values := []value.Value{value.Text(strings.Repeat("x", 70_000)), {}}
	setup := call.Setup{Token: "t", Steps: 1, MemoryBytes: 2, StackBytes: 3, AnswerBytes: 4, Landlock: "\x00\xff", Seccomp: "s"}
	request := call.Request{Func: "a.F", Args: values, Let: []string{"x"}, Follows: true, Watch: true, Weigh: true, Excused: []string{"b"}, Seed: 3, Steps: 5, Bytes: 6, StackBytes: 7}
	reply := call.Reply{Starting: "leaf", Last: true, Outcome: call.Outcome{
		Results: values, Err: &call.Error{Is: []string{"ErrA", "ErrB"}}, Fault: call.Steps, Detail: "d",
		Stack: []call.Frame{{Func: "a.F", File: "a.go", Line: 6}}, Steps: 7, Bytes: 8,
		After: values, UsedRandomness: true, Change: &call.Change{Earlier: true, Before: "1", After: "2"},
	}}
	var pipe bytes.Buffer
	for _, v := range []value.Value{setup.Value(), request.Value(), reply.Value()} {
		require.NoError(t, call.Write(&pipe, "token", v))
	}
	next := func() value.Value {
		v, err := call.Read(&pipe, "token", 1<<20)
		require.NoError(t, err)
		return v
	}
	assert.Equal(t, setup, call.SetupOf(next()))
	assert.Equal(t, request, call.RequestOf(next()))
	assert.Equal(t, reply, call.ReplyOf(next()))
}

func TestReadRejects(t *testing.T) {
	for wire, want := range map[string]error{
		"":                          io.EOF,
		"tok":                       io.ErrUnexpectedEOF,
		"token\x02\x00\x00\x00\x00": io.ErrUnexpectedEOF,
		"other\x01\x00\x00\x00\x00": value.ErrMalformed,
		"token\xff\xff\xff\xff":     value.ErrMalformed,
	} {
		_, err := call.Read(strings.NewReader(wire), "token", 100)
		assert.ErrorIs(t, err, want, "%q", wire)
	}
}

// Whatever a worker sends is refused, or can be shown as a result of some function.
func FuzzReply(f *testing.F) {
	c, err := course.Load(course.Embedded(cases.Files, solutions.Files), huffman.Kit(), course.Options{})
	require.NoError(f, err)
	seed := func(o call.Outcome) { f.Add(call.Reply{Outcome: o}.Value().Append(nil)) }
	seed(call.Outcome{Err: &call.Error{Text: "bad bit", Is: []string{"ErrBadBit"}}})
	seed(call.Outcome{Fault: call.Panic, Stack: []call.Frame{{Func: "f", File: "f.go", Line: 1}}})
	seed(call.Outcome{Results: []value.Value{{}, {Kind: value.Record}, value.Items(value.Value{})}})
	seed(call.Outcome{Results: []value.Value{{Kind: value.Record, Text: "Symbol Weight Left Right", Items: []value.Value{value.Text("a"), value.Text(""), {}, {}}}}})
	f.Add([]byte("\x02\xff\xff\xff\x7f"))
	for _, e := range c.Exercises {
		seed(call.Outcome{Results: e.Cases[0].Args})
		seed(call.Outcome{Results: e.Cases[0].Want})
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		n := len(body)
		v, err := call.Read(bytes.NewReader(append([]byte{byte(n), byte(n >> 8), byte(n >> 16), byte(n >> 24)}, body...)), "", 1<<16)
		if err != nil {
			require.ErrorIs(t, err, value.ErrMalformed)
			return
		}
		for _, result := range call.ReplyOf(v).Results {
			for _, e := range c.Exercises {
				for _, fn := range e.Package.Funcs {
					kind := fn.Results[0].Type
					if conformed, ok := casevalue.Conform(result, kind); ok {
						again, ok := casevalue.Conform(conformed, kind)
						require.True(t, ok)
						require.Equal(t, conformed, again)
						require.NotEmpty(t, c.Codec.Write(conformed, kind).Brief(60))
					}
				}
			}
		}
	})
}
