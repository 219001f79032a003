package grading

import (
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/report"
)

// A herald tells of one failure before the grading is over: the first in an exercise
// that cannot be owing it to another.
type herald struct {
	mu      sync.Mutex
	tell    func(report.Exercise) // nil once it has
	waiting []string              // the exercises that have not passed, so far
	failed  map[string]judge.Attempt
}

func (b *built) failed(c *course.Case, a judge.Attempt) {
	h := &b.herald
	h.mu.Lock()
	defer h.mu.Unlock()
	if _, known := h.failed[c.Func.Package]; known || c.Hidden || h.tell == nil {
		return
	}
	if h.failed == nil {
		h.failed = map[string]judge.Attempt{}
	}
	h.failed[c.Func.Package] = a
	b.announce()
}

func (b *built) finished(exercise string, status report.Status) {
	h := &b.herald
	h.mu.Lock()
	defer h.mu.Unlock()
	if status != report.Failed {
		h.waiting = slices.DeleteFunc(h.waiting, func(name string) bool { return name == exercise })
		b.announce()
	}
}

func (b *built) announce() {
	h := &b.herald
	for _, name := range h.waiting {
		a, failed := h.failed[name]
		if !failed || h.tell == nil || slices.ContainsFunc(b.imported(name), func(dep string) bool { return slices.Contains(h.waiting, dep) }) {
			continue
		}
		verdict := b.inStudentsTerms(name, a.Func(), judge.Judge{Course: b.Course}.Verdict(a))
		if verdict.Status == report.Failed {
			verdict.Hint = "" // the rest of the evidence may outdo it
			h.tell(report.Exercise{Name: name, Status: report.Failed, Cases: []report.Case{verdict}})
			h.tell = nil
		} else {
			delete(h.failed, name)
		}
	}
}
