// Package worker runs a built submission in a process of its own, and watches it
// from outside.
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

// A Worker makes calls one at a time. After a call that ends its process, the
// next starts a new one.
type Worker struct {
	Program string
	Limits  course.Limits
	Sandbox sandbox.Sandbox
	Events  func(call.Event) // takes those of a traced call

	running *process
}

// An InitError means that the process died while a student's package initialised.
type InitError struct {
	Package string // empty if it died before any began
	Outcome call.Outcome
}

func (e *InitError) Error() string {
	if e.Outcome.Fault == call.Clock {
		return "the worker took too long to start; if a virus scanner is checking it, run this again, or exclude the grader's cache folder"
	}
	return strings.TrimSpace("the worker did not start: it " + e.Outcome.Detail + "\n" + e.Outcome.Printed)
}

// launchTime allows for a virus scanner. The limit on initialising starts once the process is running.
const launchTime = time.Minute

// Start starts the process, unless it is running.
func (w *Worker) Start(ctx context.Context) error {
	if w.running != nil {
		return nil
	}
	p, err := w.spawn()
	if err != nil {
		return fmt.Errorf("cannot run the worker: %w; if programs may not run from that folder, set HUFFGRADE_CACHE to another", err)
	}
	w.running = p
	outcome := w.await(ctx, launchTime, false)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case outcome.Fault != call.None:
		return &InitError{p.starting, outcome}
	case w.running == nil:
		return &InitError{p.starting, call.Outcome{Fault: call.Exit, Detail: "closed its output"}}
	}
	return nil
}

// Call makes one call, which may take as long as limit.
func (w *Worker) Call(ctx context.Context, request call.Request, limit time.Duration) (call.Outcome, error) {
	if err := w.Start(ctx); err != nil {
		return call.Outcome{}, err
	}
	request.Patience = limit
	// await sees a dead process. One that has stopped reading must not hold up its
	// own clock, so only what surely fits in the pipe is written from here.
	send := func(to io.Writer) { _ = call.Write(to, "", request.Value()) }
	if value.Size(request.Args...) < 512 {
		send(w.running.requests)
	} else {
		go send(w.running.requests)
	}
	outcome := w.await(ctx, limit, request.Quiet)
	return outcome, ctx.Err()
}

// CallAll makes quiet calls in one exchange, which is much quicker than one each.
// It returns nil if the process did not last through them all.
func (w *Worker) CallAll(ctx context.Context, requests []call.Request, limit time.Duration) []call.Outcome {
	if w.Start(ctx) != nil {
		return nil
	}
	var all bytes.Buffer
	for i, request := range requests {
		request.Hold, request.Patience = i < len(requests)-1, limit
		_ = call.Write(&all, "", request.Value())
	}
	go all.WriteTo(w.running.requests) //nolint:errcheck // await sees a dead process
	outcomes := make([]call.Outcome, len(requests))
	for i := range outcomes {
		if outcomes[i] = w.await(ctx, limit, true); w.running == nil {
			return nil
		}
	}
	return outcomes
}

// Stop ends the process, if there is one.
func (w *Worker) Stop() {
	if w.running != nil {
		w.end(0)
	}
}

// await returns the outcome of the call in progress.
func (w *Worker) await(ctx context.Context, limit time.Duration, quiet bool) call.Outcome {
	p := w.running
	clock := startClock(p.cmd.Process.Pid, w.Sandbox.ScaleTimeout(limit))
	defer func() { clock.timer.Stop() }()
	replies, ended := p.replies, p.output.ended
	var reply *call.Reply
	var printed *printing
	if quiet {
		printed = &printing{}
	}
	for reply == nil || printed == nil {
		select {
		case r, ok := <-replies:
			switch {
			case !ok:
				return w.died()
			case r.Launched && !p.launched:
				clock.timer.Stop()
				p.launched, clock = true, startClock(p.cmd.Process.Pid, w.Sandbox.ScaleTimeout(w.Limits.Time))
			case r.Starting != "":
				p.starting = r.Starting
			case r.Event.Kind != value.Nil:
				if w.Events != nil {
					w.Events(call.EventOf(r.Event))
				}
			case r.Last:
				if last := w.end(0); printed == nil {
					printed = &last
				}
				return printed.addTo(r.Outcome, w.Limits.Output)
			default:
				reply, replies = &r, nil
			}
		case next, ok := <-ended:
			ended = nil
			if ok {
				printed = &next
			}
		case <-ctx.Done():
			return w.end(0).addTo(call.Outcome{Fault: call.Exit}, w.Limits.Output)
		case <-p.output.flooded:
			return w.end(0).addTo(call.Outcome{Fault: call.Output}, w.Limits.Output)
		case <-clock.timer.C:
			if clock.expired() {
				return w.timedOut()
			}
		}
	}
	return printed.addTo(reply.Outcome, w.Limits.Output)
}

func (w *Worker) end(grace time.Duration) printing {
	p := w.running
	w.running = nil
	return p.end(grace)
}

func (w *Worker) died() call.Outcome {
	cmd := w.running.cmd
	last := w.end(time.Second)
	outcome := call.Outcome{Fault: call.Exit, Detail: "ended the program (" + cmd.ProcessState.String() + ")"}
	// The runtime's own crashes have this status.
	if cmd.ProcessState.ExitCode() == 2 && last.crash != nil {
		outcome = last.readCrash()
	} else if !cmd.ProcessState.Exited() {
		outcome.Fault = call.Killed
	}
	return last.addTo(outcome, w.Limits.Output)
}

func (w *Worker) timedOut() call.Outcome {
	// Where there is such a signal, the runtime answers it with a stack trace.
	_ = w.running.cmd.Process.Signal(syscall.SIGQUIT)
	last := w.end(200 * time.Millisecond)
	outcome := call.Outcome{Fault: call.Clock, Stack: last.readCrash().Stack}
	return last.addTo(outcome, w.Limits.Output)
}
