package grading

import (
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/report"
)

// An earlyReporter announces one failure before grading is over: the first in an
// exercise whose failure cannot be due to another exercise.
type earlyReporter struct {
	importsOf func(exercise string) []string

	mu       sync.Mutex
	announce func(report.Exercise)  // nil once it has been called
	suspects []string               // the exercises that are still running, or have failed
	failures map[string]report.Case // the first failure of each exercise
}

// newEarlyReporter returns a reporter for a run of the named exercises. If announce is nil, it does nothing.
func newEarlyReporter(names []string, importsOf func(string) []string, announce func(report.Exercise)) *earlyReporter {
	return &earlyReporter{
		importsOf: importsOf, announce: announce, suspects: slices.Clone(names), failures: map[string]report.Case{},
	}
}

// callbackFor returns the function that takes an exercise's failures, or nil if none is wanted.
func (r *earlyReporter) callbackFor(exercise string) func(report.Case) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.announce == nil {
		return nil
	}
	return func(failure report.Case) {
		r.mu.Lock()
		defer r.mu.Unlock()
		if _, known := r.failures[exercise]; !known {
			r.failures[exercise] = failure
			r.announceIfCertain()
		}
	}
}

// finished records an exercise's final status.
func (r *earlyReporter) finished(exercise string, status report.Status) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if status != report.Failed {
		r.suspects = slices.DeleteFunc(r.suspects, func(name string) bool { return name == exercise })
		r.announceIfCertain()
	}
}

// announceIfCertain announces the failure of the first exercise that imports no suspect. The caller holds r.mu.
func (r *earlyReporter) announceIfCertain() {
	isSuspect := func(name string) bool { return slices.Contains(r.suspects, name) }
	for _, name := range r.suspects {
		failure, failed := r.failures[name]
		if failed && r.announce != nil && !slices.ContainsFunc(r.importsOf(name), isSuspect) {
			failure.Hint = "" // The evidence that is still to come may overrule it.
			r.announce(report.Exercise{Name: name, Status: report.Failed, Cases: []report.Case{failure}})
			r.announce = nil
		}
	}
}
