// Package analyzer type-checks and instruments a student's source in a child process.
//
// A few lines of Go can make the type checker run for years, or ask for all the memory there is. The
// child has the same limits as the compiler, so such source costs one exercise and nothing else.
package analyzer

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/instrument"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/findings"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// An Analyzer answers questions about the submissions to one course. It keeps its child
// processes for later questions, and is safe for concurrent use.
//
// If the source takes more time or memory than the limits allow, a method's error is a
// [*toolchain.Rejection]. Any other error is the machine's fault.
type Analyzer struct {
	course      *course.Course
	standardDir string
	limits      toolchain.Limits
	idle        chan *process // the children that are waiting for a question
	asking      atomic.Int32  // how many questions are being answered, or are waiting for a child
}

const (
	// maxIdle is how many children are kept for later questions.
	maxIdle = 8
	// maxWait is how long a question waits for a busy child before it starts another. Most
	// questions take a few milliseconds, and each child holds about 30 MiB.
	maxWait = 100 * time.Millisecond
)

// New returns an analyzer that reads the standard library from standardDir. The caller must close it.
func New(c *course.Course, standardDir string, limits toolchain.Limits) *Analyzer {
	return &Analyzer{course: c, standardDir: standardDir, limits: limits, idle: make(chan *process, maxIdle)}
}

// Close ends the child processes that are idle.
func (a *Analyzer) Close() {
	for {
		select {
		case p := <-a.idle:
			p.kill()
		default:
			return
		}
	}
}

// Instrument returns the source of each of p's files, instrumented as the plan says.
// packages must hold the student's packages that p imports.
func (a *Analyzer) Instrument(
	ctx context.Context, packages inspect.Set, p *inspect.Package, plan instrument.Plan,
) ([][]byte, error) {
	q := a.newQuestion(packages, p)
	q.Instrument = &plan
	answer, err := a.ask(ctx, q)
	return answer.Sources, err
}

// Violations returns the first violation of each of an exercise's rules, or nil for a rule that is kept.
func (a *Analyzer) Violations(
	ctx context.Context, packages inspect.Set, exercise string, rules []*course.Rule,
) ([]*typed.Violation, error) {
	q := a.newQuestion(packages, packages[exercise])
	forbidsAnything := false
	for _, rule := range rules {
		q.Rules = append(q.Rules, typed.RuleOf(a.course, exercise, rule))
		forbidsAnything = forbidsAnything || len(rule.Forbid) > 0
	}
	if !forbidsAnything {
		return make([]*typed.Violation, len(rules)), nil
	}
	answer, err := a.ask(ctx, q)
	return answer.Violations, err
}

// Findings returns the findings that are in a scope, and in the packages of the scope's own exercise.
func (a *Analyzer) Findings(ctx context.Context, packages inspect.Set, scope typed.Scope) ([]findings.Finding, error) {
	q := a.newQuestion(packages, packages[scope.Exercise])
	q.FindingsIn = &scope
	answer, err := a.ask(ctx, q)
	return answer.Findings, err
}

// newQuestion returns a question about p that asks nothing yet, with all the source that p can import.
func (a *Analyzer) newQuestion(packages inspect.Set, p *inspect.Package) question {
	q := question{Root: a.course.API.Root, Package: p.Name, Files: map[string][]inspect.File{}}
	var imports []string
	for _, name := range packages.ImportClosure(p.Name) {
		q.Files[name] = packages[name].Files
		for importPath := range packages[name].Imports {
			imports = append(imports, importPath)
		}
	}
	q.Files[p.Name] = p.Files
	for i := 0; i < len(imports); i++ {
		name, inCourse := strings.CutPrefix(imports[i], q.Root+"/")
		if given := a.course.API.Packages[name]; inCourse && given != nil && q.Files[name] == nil {
			q.Files[name] = inspect.GivenFiles(a.course, name)
			imports = append(imports, given.Imports...)
		}
	}
	return q
}

// ask sends a question to an idle child, or to a new one, and waits for its answer.
func (a *Analyzer) ask(ctx context.Context, q question) (answer, error) {
	othersAreAsking := a.asking.Add(1) > 1
	defer a.asking.Add(-1)
	p, err := a.takeChild(othersAreAsking)
	if err != nil {
		return answer{}, fmt.Errorf("cannot start the process that reads the source: %w", err)
	}
	stopTiming := sandbox.KillAfter(p.cmd.Process, a.limits.Time)
	stopWatching := context.AfterFunc(ctx, func() { _ = p.cmd.Process.Kill() })
	var result answer
	err = json.NewEncoder(p.questions).Encode(q)
	if err == nil {
		err = p.answers.Decode(&result)
	}
	timedOut := stopTiming()
	if cancelled := !stopWatching(); err == nil && !timedOut && !cancelled {
		a.keep(p)
		return result, nil
	}
	p.kill()
	switch {
	case ctx.Err() != nil:
		return answer{}, ctx.Err()
	case timedOut:
		return answer{}, a.limits.OutOfTime()
	case p.cmd.ProcessState.ExitCode() == exitOutOfMemory, toolchain.RanOutOfMemory(p.stderr.String()):
		return answer{}, a.limits.OutOfMemory()
	}
	return answer{}, fmt.Errorf("the process that reads the source failed (%v): %.500s", p.cmd.ProcessState, &p.stderr)
}

// takeChild returns an idle child, or a new one. If someAreBusy is set, it first waits up to maxWait for one of those.
func (a *Analyzer) takeChild(someAreBusy bool) (*process, error) {
	if !someAreBusy && len(a.idle) == 0 {
		return a.start()
	}
	select {
	case p := <-a.idle:
		return p, nil
	case <-time.After(maxWait):
		return a.start()
	}
}

// keep saves a child for a later question, or ends it if there are enough.
func (a *Analyzer) keep(p *process) {
	select {
	case a.idle <- p:
	default:
		p.kill()
	}
}

// A process is one running child.
type process struct {
	cmd       *exec.Cmd
	questions io.Writer
	answers   *json.Decoder
	stderr    strings.Builder
}

// start starts a child.
func (a *Analyzer) start() (*process, error) {
	cmd, err := Program.Command(context.Background(), a.standardDir, strconv.Itoa(a.limits.Memory))
	if err != nil {
		return nil, err
	}
	sandbox.KillWithParent(cmd)
	stdin, stdinErr := cmd.StdinPipe()
	stdout, stdoutErr := cmd.StdoutPipe()
	if err := errors.Join(stdinErr, stdoutErr); err != nil {
		return nil, err
	}
	p := &process{cmd: cmd, questions: stdin, answers: json.NewDecoder(bufio.NewReader(stdout))}
	cmd.Stderr = &p.stderr
	return p, cmd.Start()
}

// kill ends the child and waits for it.
func (p *process) kill() {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}
