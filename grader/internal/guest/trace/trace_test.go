package trace_test

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/serve"
	"example.com/huffgrade/grader/internal/guest/trace"
	"example.com/huffgrade/grader/internal/guest/value"
)

// workerVariable is the environment variable that makes the test binary act as a worker.
const workerVariable = "HUFFGRADE_TEST_WORKER"

// token starts every reply of the workers in these tests.
const token = "<token>"

func TestMain(m *testing.M) {
	if os.Getenv(workerVariable) == "" {
		os.Exit(m.Run())
	}
	serve.Start()
	serve.AddFunc("EveryKind", everyKind)
	serve.AddFunc("Nested", func() { traced(func() { traced(func() {}) }) })
	serve.AddFunc("Panic", func() { traced(func() { panic("boom") }) })
	serve.AddFunc("Goexit", exitGoroutine)
	serve.AddFunc("ShowError", func() { trace.Enter("f.go", "F", 1, "err#1", tracedError{}) })
	serve.AddFunc("ManyEvents", func() { repeatForever(0) })
	serve.AddFunc("LargeEvents", func() { repeatForever(make([][12][12]int, 12)) })
	serve.Serve()
}

// The next functions stand in for a student's code after package instrument has added its calls.

// everyKind sends one event of each kind that a call which returns can send.
func everyKind() (sum int) {
	frame := trace.Enter("s.go", "Sum", 3, "n#1 s#2", 2, "a")
	defer func() { trace.Leave(frame, sum) }()
	sum += trace.Statement(frame, 4, "n#1", 2)
	trace.Loop(frame, 5, "")
	sum += trace.Iteration(frame, 5, 7, "i#3", 0)
	trace.EndBlock(frame, "i#3", 1)
	return sum + 7
}

// traced runs body as a traced function that has the result 1.
func traced(body func()) {
	frame := trace.Enter("f.go", "F", 1, "")
	defer func() { trace.Leave(frame, 1) }()
	body()
}

// exitGoroutine waits for a goroutine that calls runtime.Goexit inside a traced function.
func exitGoroutine() {
	done := make(chan struct{})
	go func() {
		defer close(done)
		traced(runtime.Goexit)
	}()
	<-done
}

// repeatForever is a traced endless loop with one variable, whose value is v.
func repeatForever(v any) {
	frame := trace.Enter("f.go", "F", 1, "")
	defer func() { trace.Leave(frame) }()
	for {
		trace.Statement(frame, 2, "v#1", v)
	}
}

// A tracedError is an error whose Error method is traced.
type tracedError struct{}

func (tracedError) Error() string {
	traced(func() {})
	return "bad"
}

// run calls the named function in a new worker, and returns the call's events and outcome.
// An empty exercisePath turns tracing off.
func run(t *testing.T, function, exercisePath string) (events []call.Event, outcome call.Outcome) {
	t.Helper()
	setup := call.Setup{
		Token: token, InitSteps: 1000, InitTime: time.Minute,
		MemoryBytes: 64 << 20, StackBytes: 1 << 20, AnswerBytes: 1000,
	}
	request := call.Request{
		Func: function, Trace: exercisePath, Effects: call.NoEffects,
		Limits: call.Limits{Steps: 1000, AllocBytes: 64 << 20, Time: time.Minute},
	}
	program, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.CommandContext(t.Context(), program)
	cmd.Env = append(os.Environ(), workerVariable+"=1")
	var input strings.Builder
	require.NoError(t, call.Write(&input, "", call.Encode(&setup)))
	require.NoError(t, call.Write(&input, "", call.Encode(&request)))
	cmd.Stdin = strings.NewReader(input.String())
	output, err := cmd.Output()
	require.NoError(t, err)

	replies := strings.NewReader(string(output))
	for replies.Len() > 0 {
		v, err := call.Read(replies, token, 1<<20)
		require.NoError(t, err)
		var reply call.Reply
		call.Decode(v, &reply)
		if reply.Kind == call.Traced {
			if len(reply.Event.Values) == 0 {
				reply.Event.Values = nil
			}
			events = append(events, reply.Event)
		}
		outcome = reply.Outcome
	}
	return events, outcome.Decoded(1 << 20)
}

// shown returns the values of an event whose variables are shown as the given texts.
func shown(texts ...string) (values []value.Value) {
	for _, text := range texts {
		values = append(values, value.Items(value.Text(text)))
	}
	return values
}

// entered returns the event with which traced starts the given frame.
func entered(frame int) call.Event {
	return call.Event{Kind: call.Entered, Frame: frame, File: "f.go", Func: "F", Line: 1}
}

func TestEachFunctionSendsItsEvent(t *testing.T) {
	t.Parallel()
	events, outcome := run(t, "EveryKind", "demo")
	assert.Equal(t, []call.Event{
		{Kind: call.Entered, Frame: 1, File: "s.go", Func: "Sum", Line: 3, Names: "n#1 s#2", Values: shown("2", `"a"`)},
		{Kind: call.Reached, Frame: 1, Line: 4, Names: "n#1", Values: shown("2")},
		{Kind: call.Looping, Frame: 1, Line: 5},
		{Kind: call.Iterated, Frame: 1, Line: 5, Until: 7, Names: "i#3", Values: shown("0")},
		{Kind: call.LeftBlock, Frame: 1, Names: "i#3", Values: shown("1")},
		{Kind: call.Returned, Frame: 1, Values: shown("7")},
	}, events)
	assert.Equal(t, []value.Value{value.Text("7")}, outcome.Results)
}

func TestAnUntracedCallSendsNothing(t *testing.T) {
	t.Parallel()
	events, outcome := run(t, "EveryKind", "")
	assert.Empty(t, events)
	assert.Equal(t, []value.Value{value.Text("7")}, outcome.Results)
}

func TestEachCallHasItsOwnFrame(t *testing.T) {
	t.Parallel()
	events, _ := run(t, "Nested", "demo")
	assert.Equal(t, []call.Event{
		entered(1),
		entered(2),
		{Kind: call.Returned, Frame: 2, Values: shown("1")},
		{Kind: call.Returned, Frame: 1, Values: shown("1")},
	}, events)
}

func TestACallThatDoesNotReturnIsUnwound(t *testing.T) {
	t.Parallel()
	for function, fault := range map[string]call.Fault{"Panic": call.Panic, "Goexit": call.None} {
		events, outcome := run(t, function, "demo")
		assert.Equal(t, []call.Event{entered(1), {Kind: call.Unwound, Frame: 1}}, events, function)
		assert.Equal(t, fault, outcome.Fault, function)
	}
}

func TestCodeThatFormatsAValueIsNotTraced(t *testing.T) {
	t.Parallel()
	events, _ := run(t, "ShowError", "demo")
	require.Len(t, events, 1)
	assert.Contains(t, events[0].Values[0].Items[0].Text, "bad")
}

func TestACallStopsAtTheLimitOnEvents(t *testing.T) {
	t.Parallel()
	events, outcome := run(t, "ManyEvents", "demo")
	assert.Equal(t, call.Steps, outcome.Fault)
	require.Len(t, events, call.MaxEvents)
	assert.Equal(t, call.Reached, events[len(events)-1].Kind, "the unwinding sends nothing")
}

func TestACallStopsWithTheEventThatPassesOneMebibyte(t *testing.T) {
	t.Parallel()
	events, outcome := run(t, "LargeEvents", "demo")
	assert.Equal(t, call.Steps, outcome.Fault)
	require.Greater(t, len(events), 1)
	statements := len(events) - 1
	eventBytes := value.Size(events[1].Values...)
	assert.Equal(t, (1<<20)/eventBytes+1, statements)
}
