// Package serve is the worker's side of the protocol. The build makes every
// student package import it, so its init confines the process before theirs run.
// Nothing but a worker may import it.
package serve

import (
	"math"
	"os"
	"runtime"
	"sync"

	"example.com/huffgrade/grader/internal/guest/call"
)

var table call.Table

// The code that the build adds to each package calls these. Naming the table
// there would make every compile read the types of package reflect.

// AddFunc is [call.Table.AddFunc].
func AddFunc(name string, fn any) { table.AddFunc(name, fn) }

// AddError is [call.Table.AddError].
func AddError(name string, err error) { table.AddError(name, err) }

// AddAdapter is [call.Table.AddAdapter].
func AddAdapter(build, read any) { table.AddAdapter(build, read) }

var (
	setup                      call.Setup
	requests, replies, printed = os.Stdin, os.Stdout, os.Stderr
	replying                   sync.Mutex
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
}

// Starting tells the grader whom to blame if the worker dies while initialising.
func Starting(name string) struct{} {
	_ = call.Write(replies, setup.Token, call.Reply{Starting: name}.Value())
	return struct{}{}
}

// Serve answers requests until the grader closes the channel.
func Serve() {
	resident := runtime.NumGoroutine()
	reply(call.Reply{})
	for {
		v, err := call.Read(requests, "", math.MaxInt)
		if err != nil {
			return
		}
		request := call.RequestOf(v)
		own := resetSteps(request)
		outcome := <-table.Start(request.Func, request.Args, setup.AnswerBytes)
		if exceeded == call.Memory {
			stop(call.Outcome{Fault: call.Memory})
		}
		outcome.Steps = own.steps
		for _, c := range counters {
			outcome.AllSteps += c.steps
		}
		reply(call.Reply{Outcome: outcome, Last: !settles(resident)})
	}
}

// settles lets the call's goroutines end. Any that remain could spoil a later case.
func settles(resident int) bool {
	for range 8 {
		if runtime.NumGoroutine() <= resident {
			return true
		}
		runtime.Gosched()
	}
	return false
}

func reply(r call.Reply) {
	replying.Lock()
	if _, err := printed.WriteString(setup.Token); err != nil {
		r.Last = true
	}
	if err := call.Write(replies, setup.Token, r.Value()); err != nil || r.Last {
		os.Exit(0)
	}
	replying.Unlock()
}

// stop reports a fault and ends the process, which no recover can undo.
func stop(outcome call.Outcome) {
	reply(call.Reply{Outcome: outcome, Last: true})
}
