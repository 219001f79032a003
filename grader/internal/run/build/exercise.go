package build

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

func (j *job) compileExercise(p *inspect.Package) (compiled, error) {
	result, err := j.compileSource(p)
	if err == nil && result.archive != nil && result.verdict == nil {
		var complaint string
		if complaint, err = j.tooNew(p, result.archive); complaint != "" {
			result = compiled{culprit: p.Name, verdict: failure(complaint)}
		}
	}
	// A helper's verdict has been here before.
	if v := result.verdict; v != nil && result.culprit == p.Name && v.Reason == report.Compile && j.mayBeTooNew(v.Message) {
		v.Message += "\n" + j.releaseNote()
	}
	return result, err
}

func (j *job) compileSource(p *inspect.Package) (compiled, error) {
	if verdict := j.unbuildable(p); verdict != nil {
		return compiled{culprit: p.Name, verdict: verdict}, nil
	}
	if p.ParseError != nil {
		return j.syntaxError(p)
	}
	g := j.newGlue(p)
	a, culprit, err := j.compileGlued(g, false)
	if culprit != "" && layout.Exercise(culprit) == layout.Exercise(p.Name) {
		return j.tasks[j.pathOf(culprit)]()
	} else if culprit != "" {
		return blocked(culprit), err
	}
	if _, rejected := errors.AsType[*toolchain.Rejection](err); !rejected {
		return compiled{archive: a}, err
	}
	return j.diagnose(g, err)
}

func (j *job) compileGlued(g *glue, stepsOnly bool) (_ *archive, culprit string, _ error) {
	u := g.unit(stepsOnly)
	deps, culprit, err := j.deps(u.imports)
	if culprit != "" || err != nil {
		return nil, culprit, err
	}
	a, err := j.compile(u, deps)
	return a, "", err
}

// diagnose finds what is wrong with a package that was rejected. If it only lacks
// some of the stub's declarations, or another's, it is built without what needs them.
func (j *job) diagnose(g *glue, err error) (compiled, error) {
	result := compiled{culprit: g.pkg.Name, lacks: map[string]*report.Case{}}
	others := j.missing(slices.DeleteFunc(j.packages.ImportClosure(g.pkg.Name), func(name string) bool { return name == g.pkg.Name }))
	var mismatches []string
	for first := true; ; first = false {
		if rejection, ok := errors.AsType[*toolchain.Rejection](err); ok && rejection.AtLimit {
			result.verdict = failure(rejection.Output + "; is there a huge table, constant or type in it?")
			result.verdict.Uncertain = true
			return result, nil
		}
		result.archive, _, err = j.compileGlued(g, true)
		rejection, rejected := errors.AsType[*toolchain.Rejection](err)
		if !rejected {
			if !first && err == nil {
				if a, _, _ := j.compileGlued(g, false); a != nil {
					result.archive = a
				}
			}
			return result, err
		}
		own, failed := g.explain(rejection.Output)
		for _, m := range failed {
			mismatches, result.missing = append(mismatches, m.message), append(result.missing, m.check)
			for _, name := range m.spoils {
				result.lacks[name] = cmp.Or(result.lacks[name], g.unwritten(name), failure(m.message))
			}
		}
		switch {
		case rejection.AtLimit, g.drop(failed) || g.salvage(rejection.Output, slices.Concat(result.missing, others)):
		case len(others) > 0:
			// It may be right, and only lack what that exercise should have declared.
			return blocked(others[0].exercise), nil
		default:
			result.verdict = failure(strings.Join(append(own, mismatches...), "\n"))
			return result, nil
		}
	}
}

// unbuildable finds the faults that need no compiler.
func (j *job) unbuildable(p *inspect.Package) *report.Case {
	imports := slices.Sorted(maps.Keys(p.Imports))
	for _, imported := range imports {
		if j.std[imported] == "" && !j.isOurs(imported) {
			p.Refuse(p.Imports[imported], inspect.Foreign(j.course, imported))
		}
	}
	if p.Refusal != nil {
		return p.Refusal
	}
	place := func(name string) int { return slices.Index(j.course.Order, layout.Exercise(name)) }
	for _, dep := range p.Deps {
		if !slices.Contains(j.packages.ImportClosure(dep), p.Name) {
			continue
		}
		// The import that points forwards in the course is the one at fault.
		if at, direct := p.Imports[j.pathOf(dep)]; direct && place(dep) >= place(p.Name) {
			return failure(fmt.Sprintf("%s: import cycle not allowed: %s needs %s in turn; import earlier exercises only", at, dep, p.Name))
		}
	}
	for _, file := range p.Syntax {
		if p.ParseError == nil && p.Name == layout.Exercise(p.Name) && file.Name.Name != p.Name {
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
	message := p.ParseError.Error()
	_, err := j.compile(u, nil)
	if rejection, ok := errors.AsType[*toolchain.Rejection](err); !ok && err != nil {
		return compiled{}, err
	} else if ok && (strings.Contains(rejection.Output, "syntax error") || strings.Contains(rejection.Output, "requires go1.")) {
		own, _ := j.newGlue(p).explain(rejection.Output)
		message = strings.Join(own, "\n")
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
	return len(p.Files) == 1 && bytes.Equal(p.Files[0].Source, c.HandoutFiles[layout.Stub(p.Name)])
}
