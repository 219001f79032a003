package build

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

func (j *job) compileExercise(p *inspect.Package) (compiled, error) {
	if verdict := j.unbuildable(p); verdict != nil {
		return compiled{culprit: p.Name, verdict: verdict}, nil
	}
	if p.Invalid != nil {
		return j.syntaxError(p)
	}
	g := newGlue(j.course, p)
	u := g.unit(true)
	deps, culprit, err := j.deps(u.imports)
	if culprit != "" || err != nil {
		return blocked(culprit), err
	}
	a, err := j.compile(u, deps)
	rejection, rejected := errors.AsType[*toolchain.Rejection](err)
	if !rejected {
		return compiled{archive: a}, err
	}
	for _, dep := range p.Needs {
		// It may be right, and only lack what that exercise should have declared.
		if slices.Contains(u.imports, j.pathOf(dep)) && j.mismatched(dep) {
			return blocked(dep), nil
		}
	}
	message, onlyGlue := g.explain(rejection.Output)
	result := compiled{culprit: p.Name, verdict: failure(message)}
	if rejection.AtLimit {
		result.verdict = failure(rejection.Output + "; is there a huge table, constant or type in it?")
		result.verdict.Doubtful = true
	} else if onlyGlue {
		// Its other functions may still serve the exercises that import it.
		if a, err = j.compile(g.unit(false), deps); err == nil {
			result.archive = a
		} else if _, rejected := errors.AsType[*toolchain.Rejection](err); !rejected {
			return result, err
		}
	}
	return result, nil
}

// unbuildable finds the faults that need no compiler.
func (j *job) unbuildable(p *inspect.Package) *report.Case {
	imports := slices.Sorted(maps.Keys(p.Imports))
	for _, imported := range imports {
		if j.std[imported] == "" && !j.isOurs(imported) {
			p.Refuse(p.Imports[imported], inspect.Foreign(imported))
		}
	}
	if p.Refusal != nil {
		return p.Refusal
	}
	for _, dep := range p.Needs {
		if !slices.Contains(Closure(j.packages, dep), p.Name) {
			continue
		}
		// The import that points forwards in the course is the one at fault.
		if at, direct := p.Imports[j.pathOf(dep)]; direct && slices.Index(j.course.Order, dep) >= slices.Index(j.course.Order, p.Name) {
			return failure(fmt.Sprintf("%s: import cycle not allowed: %s needs %s in turn; import earlier exercises only", at, dep, p.Name))
		}
	}
	for _, file := range p.Syntax {
		if p.Invalid == nil && file.Name.Name != p.Name {
			return failure(fmt.Sprintf("%s: this says package %s; it must say package %s", p.Fset.Position(file.Name.Pos()), file.Name.Name, p.Name))
		}
	}
	return nil
}

// syntaxError asks the compiler, whose words for it are the ones students look up.
func (j *job) syntaxError(p *inspect.Package) (compiled, error) {
	u := unit{path: j.pathOf(p.Name)}
	for _, file := range p.Files {
		u.files = append(u.files, source{file.Name, file.Source})
	}
	message := p.Invalid.Error()
	_, err := j.compile(u, nil)
	if rejection, ok := errors.AsType[*toolchain.Rejection](err); !ok && err != nil {
		return compiled{}, err
	} else if ok && strings.Contains(rejection.Output, "syntax error") {
		message, _ = newGlue(j.course, p).explain(rejection.Output)
	}
	return compiled{culprit: p.Name, verdict: failure(message)}, nil
}

var position = regexp.MustCompile(`^(exercises/[^\s:]+):(\d+)`)

func failure(message string) *report.Case {
	const most = 2000
	if len(message) > most {
		message = strings.ToValidUTF8(message[:most], "") + "…"
	}
	verdict := &report.Case{Status: report.Failed, Reason: report.Compile, Detail: report.Detail{Message: message}}
	if match := position.FindStringSubmatch(message); match != nil {
		line, _ := strconv.Atoi(match[2])
		verdict.At = &report.Location{File: match[1], Line: line}
	}
	return verdict
}

func isStub(c *course.Course, p *inspect.Package) bool {
	return len(p.Files) == 1 && bytes.Equal(p.Files[0].Source, c.Pristine[course.StubFile(p.Name)])
}
