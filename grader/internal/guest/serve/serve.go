// Package serve is the worker's side of the protocol. The build makes every
// student package import it, so its init confines the process before theirs run.
// Nothing but a worker may import it.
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

var table call.Table

// The code that the build adds to each package calls these. Naming the table
// there would make every compile read the types of package reflect.

// AddFunc is [call.Table.AddFunc].
func AddFunc(name string, fn any) { table.AddFunc(name, fn) }

var later []func()

// Later calls f once every package has initialised.
func Later(f func()) { later = append(later, f) }

// AddError is [call.Table.AddError].
func AddError(name string, err error) { table.AddError(name, err) }

// AddAdapter is [call.Table.AddAdapter].
func AddAdapter(build, read, show any) { table.AddAdapter(build, read, show) }

var (
	setup            call.Setup
	requests         = bufio.NewReaderSize(open(os.Stdin), 64<<10)
	replies, printed = bufio.NewWriterSize(open(os.Stdout), 64<<10), os.Stderr
	request          call.Request // the one in progress
	replying         sync.Mutex
)

func init() {
	os.Stdin, os.Stdout = nil, os.Stderr
	v, err := call.Read(requests, "", math.MaxInt)
	if err != nil {
		os.Exit(1)
	}
	setup = call.SetupOf(v)
	applyLimits()
	if err := confine(); err != nil {
		stop(call.Outcome{Fault: call.Exit, Detail: "could not be confined: " + err.Error()})
	}
	Tell(call.Reply{Launched: true})
}

// Starting tells the grader whom to blame if the worker dies while initialising.
func Starting(name string) struct{} {
	Tell(call.Reply{Starting: name})
	return struct{}{}
}

// Tell sends news at once, since the process may not live to reply.
func Tell(news call.Reply) {
	replying.Lock()
	defer replying.Unlock()
	_ = call.Write(replies, setup.Token, news.Value())
	_ = replies.Flush()
}

// Tracing returns [call.Request.Trace] of the call in progress, and the adapters.
func Tracing() (string, value.Adapters) { return request.Trace, table.Adapters() }

// Serve answers requests until the grader closes the channel.
func Serve() {
	for _, f := range later {
		f()
	}
	reply(call.Reply{})
	for {
		v, err := call.Read(requests, "", math.MaxInt)
		if err != nil {
			return
		}
		request = call.RequestOf(v)
		begin(request)
		table.Run(request, setup.AnswerBytes, func(outcome call.Outcome) { reply(finish(outcome)) })
	}
}

// finish runs before anything that the call left behind can.
func finish(outcome call.Outcome) call.Reply {
	if outOfMemory {
		return call.Reply{Outcome: call.Outcome{Fault: call.Memory}, Last: true}
	}
	if halted != nil {
		return call.Reply{Outcome: *halted}
	}
	if fault := meter.Overdue(); fault != call.None {
		outcome = call.Outcome{Fault: fault}
	}
	outcome.Steps, outcome.UsedRandomness = meter.Work(), meter.Chance
	if request.Weigh {
		outcome.Bytes = int(min(allocated()-weighed, math.MaxInt))
	}
	// A goroutine or a timer that is left could spoil a later case, so the process
	// ends, unless the case still needs what it holds.
	last := (!request.More || !table.Holding()) && (!settles() || request.Last)
	last = last || outcome.Fault == call.Exit
	if last {
		meter.Interrupt(func() { select {} })
	}
	return call.Reply{Outcome: outcome, Last: last}
}

// settles lets the call's other goroutines end, and reports whether they have.
func settles() bool {
	for range 8 {
		if runtime.NumGoroutine() == 1 {
			return true
		}
		runtime.Gosched()
	}
	return false
}

func reply(r call.Reply) {
	replying.Lock()
	if !request.Quiet {
		_, err := printed.WriteString(setup.Token)
		r.Last = r.Last || err != nil
	}
	err := call.Write(replies, setup.Token, r.Value())
	if err == nil && (r.Last || !request.Hold) {
		err = replies.Flush()
	}
	if err != nil || r.Last {
		os.Exit(0)
	}
	replying.Unlock()
}

// stop reports a fault and ends the process, which no recover can undo.
func stop(outcome call.Outcome) {
	reply(call.Reply{Outcome: outcome, Last: true})
}
