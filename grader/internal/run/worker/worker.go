// Package worker runs a built submission in a process of its own, and watches that
// process from outside.
package worker

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"syscall"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/run/sandbox"
)

// A Worker calls the functions of one built program, one call at a time. It starts its
// process when a call needs it, and starts a new one after a call that ends the process.
type Worker struct {
	Program string
	Limits  course.Limits
	Sandbox sandbox.Sandbox
	// OnEvent, if set, is given each event of a traced call.
	OnEvent func(call.Event)
	// OnSleep, if set, is called whenever the process is seen to be asleep during a call.
	OnSleep func()

	running *process // nil while there is no process
}

// An InitError means that the process failed before it was ready for its first call.
type InitError struct {
	// Package is the student's package that was initializing. It is empty if none had begun.
	Package string
	Outcome call.Outcome
}

func (e *InitError) Error() string {
	if e.Outcome.Fault == call.Clock {
		return "the worker took too long to start; if a virus scanner is checking it, " +
			"run this again, or exclude the grader's cache folder"
	}
	return strings.TrimSpace("the worker did not start: it " + e.Outcome.Detail + "\n" + e.Outcome.Printed)
}

// launchTimeout is how long a process may take to begin running. It allows for a virus
// scanner. The course's time limit on initializing starts only after that.
const launchTimeout = time.Minute

// Start starts the process and waits until its packages have initialized. It does nothing if
// the process is running already. If initializing fails, the error is an [*InitError].
func (w *Worker) Start(ctx context.Context) error {
	if w.running != nil {
		return nil
	}
	p, err := w.spawn()
	if err != nil {
		return fmt.Errorf("cannot run the worker: %w; "+
			"if programs may not run from that folder, set HUFFGRADE_CACHE to another", err)
	}
	w.running = p
	outcome := w.await(ctx, launchTimeout, call.MayHaveEffects)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case outcome.Fault != call.None:
		return &InitError{p.initializing, outcome}
	case w.running == nil:
		return &InitError{p.initializing, call.Outcome{Fault: call.Exit, Detail: "closed its output"}}
	}
	return nil
}

// Call makes one call and returns its outcome, with the answer still encoded.
// It returns an error only if the process
// cannot be started or ctx ends.
func (w *Worker) Call(ctx context.Context, request call.Request) (call.Outcome, error) {
	if err := w.Start(ctx); err != nil {
		return call.Outcome{}, err
	}
	// A failed write needs no handling, because await notices a dead process.
	send := func(to io.Writer) { _ = call.Write(to, "", call.Encode(&request)) }
	// A process that has stopped reading must not hold up its own timer, so this
	// goroutine writes only what is sure to fit in the pipe.
	const fitsInPipe = 512
	if value.Size(request.Args...)+len(request.EncodedArgs) < fitsInPipe {
		send(w.running.requests)
	} else {
		go send(w.running.requests)
	}
	outcome := w.await(ctx, request.Limits.Time, request.Effects)
	outcome.Confined = w.Sandbox != sandbox.Sandbox{}
	return outcome, ctx.Err()
}

// CallAll sends several requests in one write, which is much quicker than one at a time. Each
// must have [call.NoEffects]. CallAll returns nil if the process did not last through them all.
func (w *Worker) CallAll(ctx context.Context, requests []call.Request) []call.Outcome {
	if w.Start(ctx) != nil {
		return nil
	}
	var batch bytes.Buffer
	for i, request := range requests {
		request.BufferReply = i < len(requests)-1
		_ = call.Write(&batch, "", call.Encode(&request))
	}
	go batch.WriteTo(w.running.requests) //nolint:errcheck // await notices a dead process.
	outcomes := make([]call.Outcome, len(requests))
	for i, request := range requests {
		outcomes[i] = w.await(ctx, request.Limits.Time, request.Effects)
		if w.running == nil {
			return nil
		}
	}
	return outcomes
}

// Stop kills the process, if there is one.
func (w *Worker) Stop() {
	if w.running != nil {
		w.endProcess(0)
	}
}

// await waits for the reply that ends the call in progress, and for the end of that
// call's output. It kills the process if the call takes longer than limit or prints too much.
func (w *Worker) await(ctx context.Context, limit time.Duration, effects call.Effects) call.Outcome {
	p := w.running
	timeout := sandbox.StartTimeout(p.cmd.Process.Pid, w.Sandbox.ScaleTimeout(limit))
	defer func() { timeout.Timer.Stop() }()
	// Each channel is set to nil once it has given this call's part.
	replies := p.replies
	outputs := p.output.completed
	var outcome *call.Outcome
	var output *callOutput
	if effects == call.NoEffects {
		output = &callOutput{}
	}
	for outcome == nil || output == nil {
		select {
		case reply, open := <-replies:
			switch {
			case !open:
				return w.outcomeOfDeath()
			case reply.Kind == call.DoneAndExiting:
				if last := w.endProcess(0); output == nil {
					output = &last
				}
				return output.addTo(reply.Outcome, w.Limits.Output)
			case reply.Kind == call.Launched && !p.launched:
				p.launched = true
				timeout.Timer.Stop()
				timeout = sandbox.StartTimeout(p.cmd.Process.Pid, w.Sandbox.ScaleTimeout(w.Limits.Time))
			case reply.Kind == call.Initializing:
				p.initializing = reply.Package
			case reply.Kind == call.Traced:
				if w.OnEvent != nil {
					w.OnEvent(reply.Event)
				}
			default:
				outcome = &reply.Outcome
				replies = nil
			}
		case next, open := <-outputs:
			outputs = nil
			if open {
				output = &next
			}
		case <-ctx.Done():
			return w.endProcess(0).addTo(call.Outcome{Fault: call.Exit}, w.Limits.Output)
		case <-p.output.overLimit:
			return w.endProcess(0).addTo(call.Outcome{Fault: call.Output}, w.Limits.Output)
		case <-timeout.Timer.C:
			expired, asleep := timeout.Check()
			if asleep && w.OnSleep != nil {
				w.OnSleep()
			}
			if expired {
				outcome := w.outcomeOfTimeout()
				outcome.Slept = asleep
				return outcome
			}
		}
	}
	return output.addTo(*outcome, w.Limits.Output)
}

// endProcess kills the process after a grace period, and returns the current call's output.
func (w *Worker) endProcess(grace time.Duration) callOutput {
	p := w.running
	w.running = nil
	return p.kill(grace)
}

// outcomeOfDeath works out why the process ended without replying.
func (w *Worker) outcomeOfDeath() call.Outcome {
	const runtimeCrashStatus = 2
	cmd := w.running.cmd
	output := w.endProcess(time.Second)
	outcome := call.Outcome{Fault: call.Exit, Detail: "ended the program (" + cmd.ProcessState.String() + ")"}
	if output.crash != nil && (cmd.ProcessState.ExitCode() == runtimeCrashStatus || !cmd.ProcessState.Exited()) {
		outcome = output.takeCrash()
	} else if !cmd.ProcessState.Exited() {
		outcome.Fault = call.Killed
	}
	return output.addTo(outcome, w.Limits.Output)
}

// outcomeOfTimeout ends a process that has run out of time, and finds out where it was.
func (w *Worker) outcomeOfTimeout() call.Outcome {
	// On systems that have this signal, Go's runtime answers it with a stack trace.
	_ = w.running.cmd.Process.Signal(syscall.SIGQUIT)
	output := w.endProcess(200 * time.Millisecond)
	outcome := output.takeCrash()
	// Reporting an overflow walks the whole stack, which is slow in WebAssembly. If the time
	// runs out during that report, the overflow is still the reason that the call failed.
	if outcome.Fault != call.Stack {
		outcome = call.Outcome{Fault: call.Clock, Stack: outcome.Stack}
	}
	return output.addTo(outcome, w.Limits.Output)
}
