package build

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// compileStudent compiles one of the student's packages, and checks that it keeps to the course's Go version.
func (j *job) compileStudent(p *inspect.Package) (compileResult, error) {
	result, err := j.compileSource(p)
	if err == nil && result.archive != nil && result.failure == nil {
		var uses []string
		uses, err = j.usesOfNewerLibrary(p, result.archive)
		if failure := overLimit(err); failure != nil {
			return compileResult{culprit: p.Name, failure: failure}, nil
		}
		if uses != nil {
			result = compileResult{culprit: p.Name, failure: CompileError{Lines: uses}}
		}
	}
	if failure, ok := result.failure.(CompileError); ok {
		failure.MayNeedNewerGo = j.mayNeedNewerGo(failure)
		result.failure = failure
	}
	return result, err
}

// compileSource compiles a student's package with its glue, or finds out why that cannot be done.
func (j *job) compileSource(p *inspect.Package) (compileResult, error) {
	if failure := j.failureWithoutCompiling(p); failure != nil {
		return compileResult{culprit: p.Name, failure: failure}, nil
	}
	if p.ParseError != nil {
		return j.syntaxError(p)
	}
	g := j.newGlue(p)
	a, culprit, err := j.compileGlued(g, fullInstrumentation)
	switch _, rejected := errors.AsType[*toolchain.Rejection](err); {
	case culprit != "" && layout.Exercise(culprit) == layout.Exercise(p.Name):
		// The failure of the exercise's own helper package is the exercise's failure.
		return j.resultOf(culprit)
	case culprit != "":
		return blockedBy(culprit), err
	case rejected:
		return j.recoverFromRejection(g, err)
	}
	return compileResult{archive: a}, err
}

// compileGlued compiles a student's package and its imports. If an import does not
// build, it returns the package that is at fault instead.
func (j *job) compileGlued(g *glue, level instrumentation) (_ *archive, culprit string, _ error) {
	u := g.unit(level)
	deps, culprit, err := j.compileImports(u.imports)
	if culprit != "" || err != nil {
		return nil, culprit, err
	}
	a, err := j.compile(u, deps)
	return a, "", err
}

// recoverFromRejection finds what is wrong with a package for which the compiler returned err.
// If the only trouble is declarations that differ from the stubs, here or in an imported
// exercise, it builds the package without the functions that need those declarations.
func (j *job) recoverFromRejection(g *glue, err error) (compileResult, error) {
	name := g.pkg.Name
	result := compileResult{culprit: name, unusable: map[string]Failure{}}
	imported := slices.DeleteFunc(j.packages.ImportClosure(name), func(other string) bool { return other == name })
	unmetElsewhere := j.unmetRequirements(imported)
	var mismatches []Mismatch
	for repaired := false; ; repaired = true {
		if result.failure = overLimit(err); result.failure != nil {
			return result, nil
		}
		result.archive, _, err = j.compileGlued(g, stepsOnly)
		rejection, rejected := errors.AsType[*toolchain.Rejection](err)
		if !rejected {
			if repaired && err == nil {
				if full, _, _ := j.compileGlued(g, fullInstrumentation); full != nil {
					result.archive = full
				}
			}
			return result, err
		}

		lines, failed := g.parseDiagnostics(rejection.Output)
		for _, f := range failed {
			mismatches = append(mismatches, f.mismatch)
			g.recordFailed(f, &result)
		}
		switch {
		case rejection.AtLimit:
			// The next iteration reports it.
		case len(failed) > 0:
			g.removeAssertions(failed)
		case g.disableFunctions(rejection.Output, slices.Concat(result.unmet, unmetElsewhere)):
			// The next iteration compiles what is left.
		case len(unmetElsewhere) > 0:
			// The package may be right, and only lack what that exercise should have declared.
			return blockedBy(unmetElsewhere[0].Exercise), nil
		default:
			result.failure = CompileError{Lines: lines, Mismatches: mismatches}
			return result, nil
		}
	}
}

// failureWithoutCompiling returns a refusal, an import cycle or a wrong package name in p, or nil.
func (j *job) failureWithoutCompiling(p *inspect.Package) Failure {
	if p.Refusal != nil {
		return Refused{*p.Refusal}
	}
	for _, importPath := range slices.Sorted(maps.Keys(p.Imports)) {
		if j.standardArchives[importPath] == "" && !j.isCourseOrWorker(importPath) {
			return Refused{inspect.Refusal{Kind: inspect.RefusedImport, At: p.Imports[importPath], Subject: importPath}}
		}
	}
	order := func(pkg string) int { return slices.Index(j.course.Order, layout.Exercise(pkg)) }
	for _, dep := range p.Deps {
		// Of the imports in a cycle, the one that points forwards in the course is at fault.
		at, direct := p.Imports[j.importPath(dep)]
		if direct && order(dep) >= order(p.Name) && slices.Contains(j.packages.ImportClosure(dep), p.Name) {
			return ImportCycle{At: at, Package: p.Name, Import: dep}
		}
	}
	if p.ParseError != nil || p.Name != layout.Exercise(p.Name) {
		return nil
	}
	for _, file := range p.Syntax {
		if file.Name.Name != p.Name {
			return WrongPackageName{At: p.Fset.Position(file.Name.Pos()), Got: file.Name.Name, Want: p.Name}
		}
	}
	return nil
}

// syntaxError returns the failure of a package that does not parse. It prefers the compiler's
// words to the parser's, because those are the ones that students look up.
func (j *job) syntaxError(p *inspect.Package) (compileResult, error) {
	_, err := j.compile(unit{path: j.importPath(p.Name), files: sourcesOf(p)}, nil)
	rejection, rejected := errors.AsType[*toolchain.Rejection](err)
	if !rejected && err != nil {
		return compileResult{}, err
	}
	lines := []string{p.ParseError.Error()}
	mentions := func(text string) bool { return rejected && strings.Contains(rejection.Output, text) }
	if mentions("syntax error") || mentions("requires go1.") {
		lines, _ = j.newGlue(p).parseDiagnostics(rejection.Output)
	}
	return compileResult{culprit: p.Name, failure: CompileError{Lines: lines}}, nil
}

// sourcesOf returns a package's files as the student wrote them.
func sourcesOf(p *inspect.Package) (files []source) {
	for _, file := range p.Files {
		files = append(files, source{file.Name, file.Source})
	}
	return files
}
