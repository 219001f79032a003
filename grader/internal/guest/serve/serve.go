// Package serve is the worker's side of the protocol in package call.
//
// In a worker, the build adds an init function to this package that calls [Start], and
// makes each of the student's packages import it. The process is therefore confined
// before any student code runs. The worker's main function then calls [Serve].
package serve

import (
	"bufio"
	"math"
	"os"
	"runtime"
	"sync"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/meter"
	"example.com/huffgrade/grader/internal/guest/value"
)

// A worker serves one grader, so its state is that of the process.
var (
	table     call.Table
	afterInit []func()

	setup   call.Setup
	request call.Request // the request in progress

	requests *bufio.Reader
	replies  *bufio.Writer
	printed  *os.File   // where the student's output goes
	replying sync.Mutex // guards replies
)

// The generated code calls the next three functions, and not the table's methods.
// Naming the table there would make every compile read the types of package reflect.

// AddFunc calls [call.Table.AddFunc] on the worker's table.
func AddFunc(name string, fn any) { table.AddFunc(name, fn) }

// AddError calls [call.Table.AddError] on the worker's table.
func AddError(name string, err error) { table.AddError(name, err) }

// AddAdapter calls [call.Table.AddAdapter] on the worker's table.
func AddAdapter(build, read, show any) { table.AddAdapter(build, read, show) }

// AfterInit arranges for f to be called once every package has initialized.
func AfterInit(f func()) { afterInit = append(afterInit, f) }

// Start takes over the standard streams, reads the grader's setup, and then limits and
// confines the process. It exits if the process cannot be confined.
func Start() {
	const bufferBytes = 64 << 10
	requests = bufio.NewReaderSize(openStream(os.Stdin), bufferBytes)
	replies = bufio.NewWriterSize(openStream(os.Stdout), bufferBytes)
	printed = os.Stderr
	os.Stdin = nil
	os.Stdout = os.Stderr
	if !receive(&setup) {
		os.Exit(1)
	}
	applyLimits()
	if err := confine(); err != nil {
		exitWith(call.Outcome{Fault: call.Exit, Detail: "could not be confined: " + err.Error()})
	}
	sendProgress(call.Reply{Kind: call.Launched})
}

// Initializing tells the grader that the named package is about to initialize, so that
// the grader knows which package to blame if the worker dies. The result lets a
// package-level variable make the call, which is earlier than an init function could.
func Initializing(name string) struct{} {
	sendProgress(call.Reply{Kind: call.Initializing, Package: name})
	return struct{}{}
}

// SendEvent sends the grader one event of the traced call that is in progress.
func SendEvent(event call.Event) { sendProgress(call.Reply{Kind: call.Traced, Event: event}) }

// Tracing returns [call.Request.Trace] of the call in progress, and the worker's adapters.
func Tracing() (string, value.Adapters) { return request.Trace, table.Adapters() }

// Serve reports that initialization is over, and then answers requests until the
// grader closes the worker's standard input.
func Serve() {
	for _, f := range afterInit {
		f()
	}
	sendOutcome(call.Reply{Kind: call.Done})
	for {
		var next call.Request
		if !receive(&next) {
			return
		}
		request = next
		beginCall(request)
		table.Run(request, setup.AnswerBytes, func(outcome call.Outcome) { sendOutcome(finishCall(outcome)) })
	}
}

// receive reads the grader's next message into m, and reports whether there was one.
func receive(m call.Message) bool {
	v, err := call.Read(requests, "", math.MaxInt)
	call.Decode(v, m)
	return err == nil
}

// finishCall adds the meter's findings to an outcome, and decides whether the process can
// take another request. It runs before any goroutine that the call left behind can.
func finishCall(outcome call.Outcome) call.Reply {
	if outOfMemory {
		return call.Reply{Kind: call.DoneAndExiting, Outcome: call.Outcome{Fault: call.Memory}}
	}
	if aborted != nil {
		return call.Reply{Kind: call.Done, Outcome: *aborted}
	}
	if fault := meter.ExceededLimit(); fault != call.None {
		outcome = withEvidence(call.Outcome{Fault: fault})
	} else if request.Accounting == call.CountGrowth {
		outcome.CostliestLines = meter.CostliestLines()
	}
	outcome.Steps = meter.GrowthWork()
	outcome.UsedRandomness = meter.UsedRandomness
	if request.Accounting == call.CountAllocs {
		outcome.Bytes = int(min(totalAllocated()-allocatedAtStart, math.MaxInt))
	}
	// A goroutine or a timer that is left could spoil a later case, so the process
	// ends, unless this case still needs the results that it holds.
	stillNeeded := request.Position.HasNext() && table.HasNamedResults()
	mustExit := !stillNeeded && (!otherGoroutinesEnd() || request.Effects == call.MayScheduleCallbacks)
	if mustExit || outcome.Fault == call.Exit {
		meter.InterruptNextStep(func() { select {} })
		return call.Reply{Kind: call.DoneAndExiting, Outcome: outcome}
	}
	return call.Reply{Kind: call.Done, Outcome: outcome}
}

// otherGoroutinesEnd gives the call's other goroutines a few turns to finish, and
// reports whether all of them have.
func otherGoroutinesEnd() bool {
	for range 8 {
		if runtime.NumGoroutine() == 1 {
			return true
		}
		runtime.Gosched()
	}
	return false
}

// sendProgress sends a reply that does not end the call. It flushes at once, since
// the process may not live to send anything else.
func sendProgress(r call.Reply) {
	replying.Lock()
	defer replying.Unlock()
	_ = call.Write(replies, setup.Token, call.Encode(&r))
	_ = replies.Flush()
}

// sendOutcome marks the end of the call's output and sends the reply that ends the call.
// It exits the process if the reply says so, or if the grader can no longer be reached.
func sendOutcome(r call.Reply) {
	replying.Lock()
	if request.Effects != call.NoEffects {
		if _, err := printed.WriteString(setup.Token); err != nil {
			r.Kind = call.DoneAndExiting
		}
	}
	exiting := r.Kind == call.DoneAndExiting
	err := call.Write(replies, setup.Token, call.Encode(&r))
	if err == nil && (exiting || !request.BufferReply) {
		err = replies.Flush()
	}
	if err != nil || exiting {
		os.Exit(0)
	}
	replying.Unlock()
}

// exitWith reports an outcome and ends the process, which no recover can undo.
func exitWith(outcome call.Outcome) {
	sendOutcome(call.Reply{Kind: call.DoneAndExiting, Outcome: outcome})
}
