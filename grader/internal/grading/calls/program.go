package calls

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/worker"
)

// A program is a job's exercises, built into workers. It knows which cases cannot be run, and why.
type program struct {
	*check.Job
	targets map[string]build.Target
}

// buildProgram builds the job's exercises into the job's folder. If traced names
// an exercise, that one is built to send an event for each line that it runs.
func buildProgram(ctx context.Context, job *check.Job, traced string) (*program, error) {
	options := build.Options{Dir: job.BuildDir, Traced: traced, Parallelism: job.Parallelism}
	// Only a student who is still at work needs to hear about go test.
	options.Vet = job.Mode == check.Complete && !job.OneOfMany
	targets, err := job.Builder.Build(ctx, job.Packages, options)
	return &program{Job: job, targets: targets}, err
}

// notesAboutGoTest returns a note for each line of an exercise that the grader accepts and "go test" refuses.
func (p *program) notesAboutGoTest(exercise string) (notes []string) {
	const format = "%s:%d: this costs no points, but go test will not run until you fix or remove it, " +
		"because go test first checks your code with go vet: %s"
	for _, d := range p.targets[exercise].StopsGoTest {
		for _, file := range p.Packages[exercise].Files {
			if file.Name == d.File {
				notes = append(notes, fmt.Sprintf(format, file.Path, d.Line, d.Message))
			}
		}
	}
	return notes
}

// newWorker returns a worker for an exercise, whose process has not been started.
func (p *program) newWorker(exercise string) *worker.Worker {
	return &worker.Worker{Program: p.targets[exercise].Program, Limits: p.Course.LimitsOf(exercise), Sandbox: p.Sandbox}
}

// verdictsWithoutCalling returns a function that gives the verdict on a case of e if that is known without
// making a call, and otherwise nil. ruleVerdicts has the verdict on each function that breaks a
// rule. initVerdict is the verdict if e's worker does not start, or nil.
func (p *program) verdictsWithoutCalling(
	e *course.Exercise, ruleVerdicts map[*signature.Func]*report.Case, initVerdict *report.Case,
) func(*course.Case) *report.Case {
	byFunc := map[*signature.Func]*report.Case{}
	for _, f := range e.Package.Funcs {
		byFunc[f] = cmp.Or(p.stubOrBuildFailure(f), ruleVerdicts[f], initVerdict)
		// An exercise's own init is its own fault, even while every function is a stub.
		if initVerdict != nil && initVerdict.Status == report.Failed {
			byFunc[f] = initVerdict
		}
	}
	return func(c *course.Case) *report.Case {
		verdict := byFunc[c.Func]
		for _, call := range c.Series() {
			missingError := p.buildVerdict(p.targets[e.Name].Unusable[call.Error])
			verdict = cmp.Or(verdict, byFunc[call.Func], p.missingDependency(e.Name, call.Func), missingError)
		}
		return verdict
	}
}

// stubOrBuildFailure returns the verdict on any call of f if f is a stub or was not built, and otherwise nil.
func (p *program) stubOrBuildFailure(f *signature.Func) *report.Case {
	target := p.targets[f.Package]
	failure := target.Failure
	if _, blocked := failure.(build.Blocked); (failure == nil || blocked) && target.Unusable[f.Name] != nil {
		failure = target.Unusable[f.Name]
	}
	verdict := p.buildVerdict(failure)
	stubs := p.Packages[f.Package].Stubs
	if stubs[f.Name] && (verdict == nil || verdict.Status != report.Failed) {
		return fromSource(judge.UnwrittenVerdict(f.Name))
	}
	for _, callee := range f.Calls {
		// A driver that recovers could mistake a stub's panic for one that it expects, and a variable has no panic.
		wouldGoUnnoticed := f.Recovers || callee.Form == signature.Variable
		if verdict == nil && wouldGoUnnoticed && stubs[callee.Name] {
			return fromSource(judge.UnwrittenVerdict(callee.Name))
		}
	}
	return verdict
}

// missingDependency returns the verdict on a case of exercise that calls f, if f is in another
// exercise and is not declared as in its stub. Otherwise it returns nil.
func (p *program) missingDependency(exercise string, f *signature.Func) *report.Case {
	if f.Package == exercise || p.targets[f.Package].Unusable[f.Name] == nil {
		return nil
	}
	return fromSource(judge.BlockedVerdict(f.Package, "where "+f.Name+" is missing or not as in the stub"))
}

// verdictForError returns the verdict on the cases that err kept from running, if a student's init
// function or the deadline caused it. Otherwise the machine is at fault, and it returns err itself.
func (p *program) verdictForError(ctx context.Context, exercise string, err error) (*report.Case, error) {
	if verdict := p.initFailureVerdict(exercise, err); verdict != nil || err == nil {
		return verdict, nil
	}
	if errors.Is(context.Cause(ctx), check.ErrDeadline) {
		return check.NotReached(p.Course), nil
	}
	return nil, err
}

// initFailureVerdict returns the verdict on an exercise whose worker failed to start with err.
// It returns nil if the student's code cannot have caused err.
func (p *program) initFailureVerdict(exercise string, err error) *report.Case {
	failure, ok := errors.AsType[*worker.InitError](err)
	// Before any package has begun to initialize, a variable can be too large, but only the machine can be slow.
	if !ok || failure.Package == "" && failure.Outcome.Fault == call.Clock || failure.Outcome.Fault == call.Killed {
		return nil
	}
	suspects := p.Packages.WithInitEffects(exercise)
	if len(suspects) == 0 {
		return nil
	}
	culprit := failure.Package
	if !slices.Contains(suspects, culprit) {
		culprit = suspects[0]
	}
	verdict := judge.FaultVerdict(p.Course, exercise, failure.Outcome, 0)
	if owner := layout.Exercise(culprit); owner != exercise {
		blocked := fromSource(judge.BlockedVerdict(owner, "which fails as it starts"))
		blocked.Timed = verdict.Timed
		blocked.Uncertain = verdict.Uncertain
		return blocked
	}
	verdict.Message += "\nThis happened before any case ran, in an init function or a package-level variable."
	verdict.Printed = failure.Outcome.Printed
	return &verdict
}

// errKilled is the error for a worker that the system has killed. That says nothing about the student's code.
var errKilled = errors.New("the system killed the process that runs the code, or refused it a thread; " +
	"the machine may be short of memory or processes, so close other programs and run this again")

// forStudent returns a verdict on an exercise with its files and lines named as the student knows
// them. called is the function that was called last, or nil.
func (p *program) forStudent(exercise string, called *signature.Func, verdict report.Case) report.Case {
	if verdict.Status == report.Failed && called != nil {
		verdict.Driver = judge.DriverNote(called, func(f *signature.Func) string {
			if at, declared := p.Packages[f.Package].Declared[f.Name]; declared {
				return fmt.Sprintf(" (%s:%d)", at.Filename, at.Line)
			}
			return ""
		})
	}
	if verdict.LimitKey != "" && p.Submission.IsReference {
		verdict.Message = fmt.Sprintf("the solution needs more than the limit on %s allows; "+
			"if it is right, raise %[1]s under limits in %s, or in %s for every exercise",
			verdict.LimitKey, p.Course.Exercise(exercise).File, course.ManifestFile)
	}
	return p.WithStudentPaths(verdict)
}
