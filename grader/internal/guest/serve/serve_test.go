package serve_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/meter"
	"example.com/huffgrade/grader/internal/guest/serve"
	"example.com/huffgrade/grader/internal/guest/value"
)

// workerVariable is the environment variable that makes the test binary act as a worker.
const workerVariable = "HUFFGRADE_TEST_WORKER"

// token starts every reply of the workers in these tests.
const token = "<token>"

func TestMain(m *testing.M) {
	if os.Getenv(workerVariable) != "" {
		runWorker()
		return
	}
	os.Exit(m.Run())
}

// runWorker does what the generated code of a worker does, for functions that stand in for a student's.
func runWorker() {
	serve.Start()
	serve.Initializing("demo")
	loop := func() {
		for {
			meter.Step()
		}
	}
	serve.AfterInit(func() { serve.AddFunc("Double", func(n int) int { return n + n }) })
	serve.AddError("EOF", io.EOF)
	serve.AddFunc("Fail", func() error { return io.EOF })
	serve.AddFunc("Print", func() { fmt.Print("hello") })
	serve.AddFunc("Panic", func() { panic("boom") })
	serve.AddFunc("Loop", loop)
	serve.AddFunc("Recover", func() {
		defer loop()
		defer func() { _ = recover() }()
		loop()
	})
	serve.AddFunc("LeaveGoroutine", func() { go time.Sleep(time.Hour) })
	serve.AddFunc("Missing", func() { panic(serve.Missing(int(call.RequiredField), "a", "T", "N int", "bad")) })
	serve.AddFunc("Trace", func() {
		traced, _ := serve.Tracing()
		serve.SendEvent(call.Event{Kind: call.Entered, Func: traced})
	})
	serve.Serve()
}

// A process is the grader's end of the pipes to a worker.
type process struct {
	t        *testing.T
	cmd      *exec.Cmd
	requests io.WriteCloser
	replies  io.Reader
	printed  strings.Builder // valid once the worker has ended
}

// start runs the test binary as a worker, and checks the replies with which every worker begins.
func start(t *testing.T) *process {
	t.Helper()
	program, err := os.Executable()
	require.NoError(t, err)
	p := &process{t: t, cmd: exec.CommandContext(t.Context(), program)}
	p.cmd.Env = append(os.Environ(), workerVariable+"=1")
	p.cmd.Stderr = &p.printed
	p.requests, err = p.cmd.StdinPipe()
	require.NoError(t, err)
	p.replies, err = p.cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, p.cmd.Start())
	t.Cleanup(func() { _ = p.cmd.Wait() })

	p.send(&call.Setup{
		Token: token, InitSteps: 1000, InitTime: time.Minute,
		MemoryBytes: 64 << 20, StackBytes: 1 << 20, AnswerBytes: 1000,
	})
	require.Equal(t, call.Reply{Kind: call.Launched}, p.receive())
	require.Equal(t, call.Reply{Kind: call.Initializing, Package: "demo"}, p.receive())
	require.Equal(t, call.Reply{Kind: call.Done}, p.receive())
	return p
}

// send writes a message to the worker.
func (p *process) send(m call.Message) {
	p.t.Helper()
	require.NoError(p.t, call.Write(p.requests, "", call.Encode(m)))
}

// receive reads the worker's next reply.
func (p *process) receive() (reply call.Reply) {
	p.t.Helper()
	v, err := call.Read(p.replies, token, 1<<20)
	require.NoError(p.t, err)
	call.Decode(v, &reply)
	reply.Outcome = reply.Outcome.Decoded(1 << 20)
	for _, list := range []*[]value.Value{&reply.Outcome.Results, &reply.Outcome.After, &reply.Event.Values} {
		if len(*list) == 0 {
			*list = nil // An empty list means the same as none.
		}
	}
	return reply
}

// call sends a request with a small step limit, and returns the first reply.
func (p *process) call(r call.Request) call.Reply {
	p.t.Helper()
	r.Limits = call.Limits{Steps: 1000, AllocBytes: 64 << 20, Time: time.Minute}
	p.send(&r)
	return p.receive()
}

// assertServing checks that the worker answers another request.
func (p *process) assertServing() {
	p.t.Helper()
	reply := p.call(call.Request{Func: "Double", Args: []value.Value{value.Text("21")}, Effects: call.NoEffects})
	assert.Equal(p.t, call.Reply{Outcome: call.Outcome{Results: []value.Value{value.Text("42")}}}, reply)
}

// assertEnds checks that the worker ends successfully, and sends nothing more.
func (p *process) assertEnds() {
	p.t.Helper()
	rest, err := io.ReadAll(p.replies)
	require.NoError(p.t, err)
	assert.Empty(p.t, rest)
	assert.NoError(p.t, p.cmd.Wait())
}

func TestAWorkerAnswersUntilItsInputIsClosed(t *testing.T) {
	t.Parallel()
	p := start(t)
	p.assertServing()
	assert.Equal(t, &call.Error{Text: "EOF", Is: []string{"EOF"}}, p.call(call.Request{Func: "Fail"}).Outcome.Err)
	require.NoError(t, p.requests.Close())
	p.assertEnds()
}

func TestPrintsGoToStandardErrorAndEndWithTheToken(t *testing.T) {
	t.Parallel()
	p := start(t)
	assert.Equal(t, call.Reply{}, p.call(call.Request{Func: "Print"}))
	p.assertServing() // This call has no effects, so it adds no token.
	require.NoError(t, p.requests.Close())
	p.assertEnds()
	assert.Equal(t, token+"hello"+token, p.printed.String()) // The first token ends initialization.
}

func TestAWorkerSurvivesACallOnlyIfThatLeftNothingBehind(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name, function string
		effects        call.Effects
		fault          call.Fault
		kind           call.ReplyKind
	}{
		{"a panic", "Panic", call.MayHaveEffects, call.Panic, call.Done},
		{"a loop with no effects", "Loop", call.NoEffects, call.Steps, call.Done},
		{"a loop with effects", "Loop", call.MayHaveEffects, call.Steps, call.DoneAndExiting},
		{"a loop that recovers", "Recover", call.NoEffects, call.Steps, call.DoneAndExiting},
		{"a goroutine left running", "LeaveGoroutine", call.NoEffects, call.None, call.DoneAndExiting},
		{"a possible callback", "Print", call.MayScheduleCallbacks, call.None, call.DoneAndExiting},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			p := start(t)
			reply := p.call(call.Request{Func: test.function, Effects: test.effects})
			assert.Equal(t, test.fault, reply.Outcome.Fault)
			require.Equal(t, test.kind, reply.Kind)
			if test.kind == call.Done {
				p.assertServing()
			} else {
				p.assertEnds()
			}
		})
	}
}

func TestMissingEndsTheCallWithItsRequirement(t *testing.T) {
	t.Parallel()
	p := start(t)
	outcome := p.call(call.Request{Func: "Missing", Effects: call.NoEffects}).Outcome
	assert.Equal(t, call.Missing, outcome.Fault)
	want := &call.Requirement{Kind: call.RequiredField, Exercise: "a", Name: "T", Want: "N int", CompilerError: "bad"}
	assert.Equal(t, want, outcome.Missing)
	assert.Contains(t, fmt.Sprint(outcome.Stack), "serve_test.go")
	p.assertServing()
}

func TestEventsComeBeforeTheOutcome(t *testing.T) {
	t.Parallel()
	p := start(t)
	want := call.Reply{Kind: call.Traced, Event: call.Event{Kind: call.Entered, Func: "demo"}}
	assert.Equal(t, want, p.call(call.Request{Func: "Trace", Trace: "demo"}))
	assert.Equal(t, call.Reply{Kind: call.Done}, p.receive())
}
