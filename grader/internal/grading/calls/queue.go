package calls

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/worker"
)

// timeSlice is how long a queue keeps a processor while other queues wait for one.
const timeSlice = 500 * time.Millisecond

// A callQueue makes the calls of some cases, one at a time. The limits of a call depend only on
// the earlier calls of the same queue, and never on what other queues do or when they do it.
type callQueue struct {
	runner   *runner
	ctx      context.Context
	exercise string
	limits   course.Limits
	effects  call.Effects
	stateful bool // the code may keep state, so the queue's process is never lent to another

	worker      *worker.Worker
	rerunWorker *worker.Worker // makes the calls of a rerun with another seed, if the code is stateful
	hidden      bool           // the worker is for hidden cases
	inSeries    bool           // the worker is in the middle of a series of calls
	sliceStart  time.Time      // when the queue got its processor; zero if it has none

	history      map[string]callHistory // by function
	stoppedEarly bool                   // the current case ran into shortened limits
	wasKilled    bool                   // the system killed the worker during the current case
	ranOutOfTime bool                   // some call was stopped by the clock
	err          error                  // the first failure to make a call at all
}

// newQueue returns a queue for calls into an exercise. The caller must close it.
func (r *runner) newQueue(ctx context.Context, exercise string) *callQueue {
	q := &callQueue{
		runner: r, ctx: ctx, exercise: exercise, limits: r.Course.LimitsOf(exercise),
		stateful: r.Builder.CourseCodeHasEffects(exercise), history: map[string]callHistory{},
	}
	var prints, schedulesCallbacks bool
	for _, name := range r.Packages.ImportClosure(exercise) {
		p := r.Packages[name]
		q.stateful = q.stateful || p.Stateful
		prints = prints || p.Prints
		schedulesCallbacks = schedulesCallbacks || p.SchedulesCallbacks
	}
	if schedulesCallbacks {
		q.effects = call.MayScheduleCallbacks
	} else if !q.stateful && !prints {
		q.effects = call.NoEffects
	}
	return q
}

// close gives up the queue's worker and its processor.
func (q *callQueue) close() {
	q.releaseWorker()
	q.releaseProcessor()
}

// currentWorker returns the queue's worker, which it takes from the pool if it has none.
func (q *callQueue) currentWorker() *worker.Worker {
	if q.worker == nil {
		q.worker = q.runner.workers.take(q.runner.newWorker(q.exercise), q.hidden)
		q.worker.OnSleep = q.onSleep
	}
	return q.worker
}

// workerFor returns the worker that is to make a call, and stops the workers that earlier series of calls
// have finished with. It must be given every invocation once, in order. A rerun of stateful code gets a
// new process for each series, so that it neither sees the state of the first run nor changes it.
func (q *callQueue) workerFor(in judge.Invocation) *worker.Worker {
	startsRound := !in.Request.Position.HasPrevious()
	if startsRound {
		q.stopRerunWorker()
	}
	if in.IsRerun && q.stateful {
		if q.rerunWorker == nil {
			q.rerunWorker = q.runner.newWorker(q.exercise)
			q.rerunWorker.OnSleep = q.onSleep
		}
		return q.rerunWorker
	}
	if startsRound && q.inSeries {
		q.releaseWorker()
	}
	w := q.currentWorker()
	q.inSeries = in.Request.Position.HasNext()
	return w
}

// stopRerunWorker stops the worker for reruns, if there is one.
func (q *callQueue) stopRerunWorker() {
	if q.rerunWorker != nil {
		q.rerunWorker.Stop()
		q.rerunWorker = nil
	}
}

// onSleep gives up the queue's processor while its worker sleeps, so that nothing else has to wait.
func (q *callQueue) onSleep() {
	q.releaseProcessor()
	if q.runner.OnSleep != nil {
		q.runner.OnSleep()
	}
}

// releaseWorker returns the worker to the pool, or stops it if a call may have left something in it.
func (q *callQueue) releaseWorker() {
	q.stopRerunWorker()
	switch {
	case q.worker == nil:
	case q.stateful || q.inSeries:
		q.worker.Stop()
	default:
		q.runner.workers.put(q.worker, q.hidden)
	}
	q.worker = nil
	q.inSeries = false
}

// switchTo makes sure that the worker is one for cases with the visibility of c. A process
// that has seen a hidden input could print it during a visible case, so the two are kept apart.
func (q *callQueue) switchTo(c *course.Case) {
	if c.Hidden != q.hidden {
		q.releaseWorker()
	}
	q.hidden = c.Hidden
}

// acquireProcessor waits until the queue has a processor. A queue that has used up its time
// slice first gives the others a turn. If the wait is cancelled, q.err is set.
func (q *callQueue) acquireProcessor() {
	if !q.sliceStart.IsZero() && time.Since(q.sliceStart) > timeSlice {
		if !q.stateful && !q.inSeries {
			q.releaseWorker() // Otherwise every waiting queue would hold a process, and its memory.
		}
		q.releaseProcessor()
	}
	if q.sliceStart.IsZero() && q.err == nil {
		if q.err = q.runner.Processors.Acquire(q.ctx, 1); q.err == nil {
			q.sliceStart = time.Now()
		}
	}
}

// releaseProcessor gives up the queue's processor, if it has one.
func (q *callQueue) releaseProcessor() {
	if !q.sliceStart.IsZero() {
		q.runner.Processors.Release(1)
		q.sliceStart = time.Time{}
	}
}

// call is a [judge.Caller]. If it cannot make the call, it sets q.err, and its outcome means nothing.
func (q *callQueue) call(in judge.Invocation) call.Outcome {
	q.acquireProcessor()
	if q.err != nil {
		return call.Outcome{Fault: call.Exit}
	}
	request := in.Request
	w := q.workerFor(in)
	history := q.history[request.Func]
	request.Effects = q.effects
	request.Limits = callLimits(q.limits.Scaled(in.Scale))
	if history.shortensLimits() {
		request.Limits = callLimits(shortened(q.limits))
	}
	var outcome call.Outcome
	outcome, q.err = w.Call(q.ctx, request)
	if failure, ok := errors.AsType[*worker.InitError](q.err); ok && failure.Outcome.Fault == call.Killed {
		outcome, q.err = failure.Outcome, nil
	}
	q.wasKilled = q.wasKilled || outcome.Fault == call.Killed
	q.ranOutOfTime = q.ranOutOfTime || outcome.Fault == call.Clock
	switch {
	case outcome.Fault == call.None:
		history.hasReturned = true
	case outcome.Fault.HitLimit() && history.shortensLimits():
		// The call was stopped before it could show which limit it was heading for.
		q.stoppedEarly = true
		outcome.Fault = history.lastOverrun
		outcome.Overrun.FillsMemory = history.filledMemory
	case outcome.Fault.HitLimit():
		history.overruns++
		history.lastOverrun = outcome.Fault
		history.filledMemory = outcome.Overrun.FillsMemory
		w.Stop() // The process may be holding all the memory that it was allowed.
	}
	q.history[request.Func] = history
	return outcome
}

// callAll batches calls. It is valid only for code that has no state and prints nothing, and returns
// nil for any other. It uses the shortened limits, and also returns nil if some call does not return.
func (q *callQueue) callAll(invocations []judge.Invocation) []call.Outcome {
	q.acquireProcessor()
	if q.effects != call.NoEffects || q.err != nil {
		return nil
	}
	for _, history := range q.history {
		if history.overruns > 0 {
			return nil
		}
	}
	requests := make([]call.Request, len(invocations))
	for i, in := range invocations {
		requests[i] = in.Request
		requests[i].Effects = q.effects
		requests[i].Limits = callLimits(shortened(q.limits))
	}
	outcomes := q.currentWorker().CallAll(q.ctx, requests)
	if slices.ContainsFunc(outcomes, func(o call.Outcome) bool { return o.Fault != call.None }) {
		return nil
	}
	for i := range outcomes {
		q.history[requests[i].Func] = callHistory{hasReturned: true}
	}
	return outcomes
}

// judge returns a judge that makes its calls through the queue.
func (q *callQueue) judge() judge.Judge {
	return judge.Judge{
		Course: q.runner.Course, Call: q.call, CallAll: q.callAll, Stateless: !q.stateful, Memo: q.runner.memo,
	}
}

// retryIfKilled calls task, and calls it once more if the system killed a worker meanwhile.
// If that happens again, it sets q.err, because being killed must never become a verdict.
func (q *callQueue) retryIfKilled(task func()) {
	for range 2 {
		q.wasKilled = false
		task()
		if !q.wasKilled {
			return
		}
		// If only the worker for reruns was killed, the other still has the state that task left in it.
		q.releaseWorker()
	}
	q.err = errKilled
}

// try makes the calls of one case, and returns the attempt that decides it. If the system kills a
// worker meanwhile, try runs the whole case once more. If it is killed again, or a call cannot be made
// at all, q.err is set and the attempt means nothing, so the caller must check q.err.
//
// Afterwards, q.stoppedEarly says whether any call of the case ran into shortened limits. The
// attempt's StoppedEarly is set only if the deciding call also ended at a limit.
func (q *callQueue) try(c *course.Case) judge.Attempt {
	q.acquireProcessor()
	q.switchTo(c)
	if c.Calls != nil && q.stateful {
		// A series starts from fresh state, and leaves none for the next case.
		q.releaseWorker()
		defer q.releaseWorker()
	}
	var a judge.Attempt
	q.retryIfKilled(func() {
		q.stoppedEarly = false
		a = q.judge().Try(c)
	})
	a.StoppedEarly = q.stoppedEarly && a.HitLimit()
	return a
}

// runCases tries the cases in order, sets the attempt of each, and calls onFailure for each that fails.
// A second pass then tries again each case that ran into shortened limits, if all its functions have
// their full limits back. The new attempt replaces the first, and onFailure is not called for it.
//
// runCases returns at once, leaving the remaining attempts nil, if q.err is set. It also does so, and
// sets stopped, at the first failure in the mode [check.FailFast], and at the first case that runs into
// a limit in the mode [check.ForReplay]. The queues of an exercise share stopped, and in the mode
// FailFast each of them ends when another has set it.
func (q *callQueue) runCases(cases []*caseResult, stopped *atomic.Bool, onFailure func(*course.Case, judge.Attempt)) {
	mode := q.runner.Mode
	var stoppedEarly []*caseResult
	for _, result := range cases {
		if mode == check.FailFast && stopped.Load() {
			return
		}
		a := q.try(result.Case)
		if q.err != nil {
			return
		}
		result.attempt = &a
		if q.stoppedEarly {
			stoppedEarly = append(stoppedEarly, result)
		}
		if !a.Passed() {
			onFailure(result.Case, a)
		}
		if mode == check.FailFast && !a.Passed() || mode == check.ForReplay && a.HitLimit() {
			stopped.Store(true)
			return
		}
	}
	// If a function has since returned on some input, it has its limits back, so its cases are run again.
	stillShortened := func(call *course.Case) bool { return q.history[call.Func.ID()].shortensLimits() }
	for _, result := range stoppedEarly {
		if slices.ContainsFunc(result.Series(), stillShortened) {
			continue
		}
		if a := q.try(result.Case); q.err == nil {
			result.attempt = &a
		}
	}
}

// checkInit starts an exercise's worker, if its initialization could fail. It returns the
// verdict on all the exercise's cases if the worker does not start, and otherwise nil.
func (r *runner) checkInit(ctx context.Context, exercise string) (*report.Case, error) {
	if r.targets[exercise].Failure != nil || len(r.Packages.WithInitEffects(exercise)) == 0 {
		return nil, nil
	}
	q := r.newQueue(ctx, exercise)
	defer q.close()
	q.acquireProcessor()
	if q.err == nil {
		q.err = q.currentWorker().Start(ctx)
	}
	if failure, ok := errors.AsType[*worker.InitError](q.err); ok && failure.Outcome.Fault == call.Killed {
		q.err = q.currentWorker().Start(ctx)
	}
	return r.verdictForError(ctx, exercise, q.err)
}
