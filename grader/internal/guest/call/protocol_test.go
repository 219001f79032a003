package call_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"time"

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

// roundTrip sends a message through a pipe, and decodes it into received.
func roundTrip(t *testing.T, sent, received call.Message) {
	t.Helper()
	var pipe bytes.Buffer
	require.NoError(t, call.Write(&pipe, "token", call.Encode(sent)))
	v, err := call.Read(&pipe, "token", 1<<20)
	require.NoError(t, err)
	call.Decode(v, received)
	if reply, ok := received.(*call.Reply); ok {
		reply.Outcome = reply.Outcome.Decoded(1 << 20)
	}
	assert.Equal(t, sent, received)
}

func TestMessagesRoundTrip(t *testing.T) {
	t.Parallel()
	values := []value.Value{value.Text(strings.Repeat("x", 70_000)), {}}
	roundTrip(t, &call.Setup{
		Token: "t", InitSteps: 1, InitTime: time.Second, MemoryBytes: 2, StackBytes: 3, AnswerBytes: 4,
		Landlock: "\x00\xff", Seccomp: "s", User: 5,
	}, new(call.Setup))
	roundTrip(t, &call.Request{
		Func: "a.F", Args: values, Seed: 3, Position: call.Middle,
		Arguments:  call.ArgumentOptions{Reuse: true, ReadBack: true, Opaque: 2},
		Results:    call.ResultOptions{Names: []string{"x", "_"}, Opaque: 1},
		Accounting: call.CountGrowth, Exempt: []string{"b"},
		Limits:  call.Limits{Steps: 5, AllocBytes: 6, StackBytes: 7, Time: time.Minute},
		Effects: call.NoEffects, Trace: "a", BufferReply: true,
	}, new(call.Request))
	roundTrip(t, &call.Reply{Kind: call.DoneAndExiting, Outcome: call.Outcome{
		Results: values, Err: &call.Error{Is: []string{"ErrA", "ErrB"}}, Fault: call.Steps, Detail: "d",
		Stack: []call.Frame{{Func: "a.F", File: "a.go", Line: 6}}, Steps: 7, Bytes: 8,
		Overrun: call.Overrun{LoopIterations: 9, FillsMemory: true}, CostliestLines: []call.Frame{{Line: 10}},
		After: values, UsedRandomness: true, Change: &call.Change{Earlier: true, Before: "1", After: "2"},
		Missing: &call.Requirement{Kind: call.RequiredField, Exercise: "a", Name: "T", Want: "N int"},
	}}, new(call.Reply))
	roundTrip(t, &call.Reply{Kind: call.Initializing, Package: "leaf"}, new(call.Reply))
	event := call.Event{Kind: call.Iterated, Frame: 1, Line: 2, Until: 3, Names: "i#4", Values: values}
	roundTrip(t, &call.Reply{Kind: call.Traced, Event: event}, new(call.Reply))
}

func TestReadRejects(t *testing.T) {
	t.Parallel()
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
	seed := func(o call.Outcome) { f.Add(call.Encode(&call.Reply{Outcome: o}).Append(nil)) }
	seed(call.Outcome{Err: &call.Error{Text: "bad bit", Is: []string{"ErrBadBit"}}})
	seed(call.Outcome{Fault: call.Panic, Stack: []call.Frame{{Func: "f", File: "f.go", Line: 1}}})
	seed(call.Outcome{Results: []value.Value{{}, {Kind: value.Record}, value.Items(value.Value{})}})
	badLeaf := []value.Value{value.Text("a"), value.Text(""), {}, {}}
	seed(call.Outcome{Results: []value.Value{{Kind: value.Record, Text: "Symbol Weight Left Right", Items: badLeaf}}})
	f.Add([]byte("\x02\xff\xff\xff\x7f"))
	for _, e := range c.Exercises {
		seed(call.Outcome{Results: e.Cases[0].Args})
		seed(call.Outcome{Results: e.Cases[0].Want})
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		length := binary.LittleEndian.AppendUint32(nil, uint32(len(body)))
		v, err := call.Read(bytes.NewReader(append(length, body...)), "", 1<<16)
		if err != nil {
			require.ErrorIs(t, err, value.ErrMalformed)
			return
		}
		var reply call.Reply
		call.Decode(v, &reply)
		for _, result := range reply.Outcome.Results {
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
