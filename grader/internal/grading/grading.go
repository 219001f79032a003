// Package grading takes a submission through build, run and judge to a report.
package grading

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/worker"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Grader grades submissions to one course, several at once if asked.
type Grader struct {
	Course  *course.Course
	Builder *build.Builder
	Sandbox sandbox.Sandbox
}

// Options say what to grade, and how.
type Options struct {
	Exercises []string // all of them if empty
	Case      string   // only cases whose names hold this text
	// Reference, if set, lends its version of an earlier exercise that fails.
	Reference *submission.Submission
	// TemporaryBuild keeps what is built of this submission out of the cache.
	TemporaryBuild bool
	SkipHidden     bool // leave out the hidden cases
	Serial         bool // make one call at a time
	// FailFast stops an exercise at its first failure, and does not look for a cause
	// in other exercises. It leaves the remaining cases out of the report.
	FailFast bool
	// OnFirstFailure, if set, is given the first visible failure as soon as it is known, as
	// an exercise of that one case.
	OnFirstFailure func(report.Exercise)

	hurry   bool   // a function's cases end when one runs into a limit
	keep    bool   // the attempts
	traced  string // the exercise to build for a replay
	scratch string
}

// Grade returns an error only if the grader or the machine fails, never for a
// fault in the submission.
func (g *Grader) Grade(ctx context.Context, s *submission.Submission, options Options) (*report.Report, error) {
	names, err := g.selected(options.Exercises, options.Case)
	if err != nil {
		return nil, err
	}
	if options.TemporaryBuild || g.Sandbox.IsWasm() {
		if options.scratch, err = g.Builder.Scratch(); err != nil {
			return nil, err
		}
		defer os.RemoveAll(options.scratch)
	}
	b, err := g.build(ctx, s, names, options)
	if err != nil {
		return nil, err
	}
	// Building has limits of its own, and how long it takes depends on the caches.
	deadline, cancel := context.WithTimeout(ctx, g.Sandbox.ScaleTimeout(g.Course.Limits.Deadline))
	defer cancel()
	b.deadline, b.herald.tell, b.herald.waiting = deadline, options.OnFirstFailure, slices.Clone(names)
	if err := b.run(names, options.Case); err != nil {
		return nil, err
	}
	if err := b.trace(names); err != nil {
		return nil, err
	}
	r := &report.Report{Version: report.Version, Course: g.Course.Title, Notes: slices.Clone(s.Notes)}
	r.Sandbox, r.Confined, r.Unread = g.Sandbox.String(), g.Sandbox.Isolates(), s.Unread && len(s.Packages) == 0
	for _, name := range names {
		b.advise(b.results[name])
		r.Exercises = append(r.Exercises, *b.results[name])
	}
	r.Tally()
	return r, nil
}

// selected returns those of the exercises, or of all, that have a case with text in its name.
func (g *Grader) selected(exercises []string, text string) ([]string, error) {
	names := slices.DeleteFunc(slices.Clone(g.Course.Order), func(name string) bool { return len(exercises) > 0 && !slices.Contains(exercises, name) })
	if text == "" {
		return names, nil
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return !slices.ContainsFunc(g.Course.Exercise(name).Cases, func(c *course.Case) bool { return selects(text, c) })
	})
	if len(names) == 0 {
		return nil, fmt.Errorf("no case has %q in its name; -v lists them all", text)
	}
	return names, nil
}

func selects(text string, c *course.Case) bool {
	return strings.Contains(strings.ToLower(c.Name), strings.ToLower(text))
}

// A built is a submission that is ready to run, and its results so far.
type built struct {
	*Grader
	ctx        context.Context
	submission *submission.Submission
	options    Options
	packages   inspect.Set
	targets    map[string]build.Target
	results    map[string]*report.Exercise
	deadline   context.Context // ends with ctx too
	processors *semaphore.Weighted
	pool       pool
	pantry     judge.Pantry
	herald     herald
	attempts   sync.Map                  // of each exercise, if they are kept
	borrowed   map[string][]inspect.File // the reference's, which no report may quote
}

// build builds the named exercises and those that they import.
func (g *Grader) build(ctx context.Context, s *submission.Submission, names []string, options Options) (*built, error) {
	processors := runtime.GOMAXPROCS(0)
	if options.Serial {
		processors = 1
	}
	b := &built{
		Grader: g, ctx: ctx, submission: s, options: options,
		results: map[string]*report.Exercise{}, processors: semaphore.NewWeighted(int64(processors)),
	}
	b.packages = inspect.Load(g.Course, names, func(exercise string) []inspect.File {
		if files := s.Packages[exercise]; files != nil {
			return files
		}
		return submission.Stub(g.Course, exercise)
	})
	var err error
	// The linker leaves the other processors idle, so the inputs are made meanwhile.
	linking, linked := context.WithCancel(ctx)
	defer linked()
	b.targets, err = g.Builder.Build(ctx, b.packages, build.Options{Dir: options.scratch, Traced: options.traced, Linking: func(runnable []string) {
		if processors > 1 && !options.FailFast && !options.keep {
			go b.stock(linking, slices.DeleteFunc(slices.Clone(runnable), func(name string) bool { return !slices.Contains(names, name) }))
		}
	}})
	return b, err
}

func (b *built) stock(ctx context.Context, exercises []string) {
	var cases []*course.Case
	for _, name := range exercises {
		cases = append(cases, b.Course.Exercise(name).Cases...)
	}
	b.pantry.Stock(ctx, cases)
}

func (b *built) newWorker(exercise string) *worker.Worker {
	return &worker.Worker{Program: b.targets[exercise].Program, Limits: b.Course.LimitsOf(exercise), Sandbox: b.Sandbox}
}

// run grades those of the named exercises that have no result yet.
func (b *built) run(names []string, filter string) error {
	defer b.pool.close()
	var group errgroup.Group
	for _, name := range names {
		if b.results[name] == nil {
			result := &report.Exercise{}
			b.results[name] = result
			group.Go(guarded(name, func() (err error) {
				*result, err = b.exercise(b.Course.Exercise(name), filter)
				b.finished(name, result.Status)
				return err
			}))
		}
	}
	return group.Wait()
}

func guarded(exercise string, task func() error) func() error {
	return func() (err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("grading %s failed, most likely in the course's kit: %v", exercise, fault)
			}
		}()
		return task()
	}
}

// imported lists the other exercises that name imports, in the course's order.
func (b *built) imported(name string) []string {
	closure := b.packages.ImportClosure(name)
	return slices.DeleteFunc(slices.Clone(b.Course.Order), func(dep string) bool { return dep == name || !slices.Contains(closure, dep) })
}
