package analyzer

import (
	"encoding/json"
	"maps"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strconv"
	"time"

	"example.com/huffgrade/grader/internal/child"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/instrument"
	"example.com/huffgrade/grader/internal/submission/findings"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// Program is the child process that answers an [Analyzer]'s questions.
var Program = &child.Program{Name: "analyzer", Main: childMain}

// exitOutOfMemory is the child's exit code when it has passed its limit on memory.
const exitOutOfMemory = 3

// A question asks about one package. Each of Instrument, Rules and FindingsIn may be left out.
type question struct {
	Root    string                    // the import path below which the packages are
	Files   map[string][]inspect.File // the source of Package and all that it imports, by package
	Package string

	Instrument *instrument.Plan
	Rules      []typed.Rule
	FindingsIn *typed.Scope
}

// An answer has one part for each part of its question.
type answer struct {
	Sources    [][]byte
	Violations []*typed.Violation
	Findings   []findings.Finding
}

// childMain answers each question on standard input, until that is closed. Its arguments
// are the folder of the standard library's source, and the limit on memory in bytes.
func childMain(args []string) int {
	standardLibrary := os.DirFS(args[0])
	memoryLimit, _ := strconv.Atoi(args[1])
	debug.SetGCPercent(400)
	debug.SetMemoryLimit(int64(memoryLimit / 2))
	debug.SetMaxStack(memoryLimit / 2)

	parsed := map[string]*inspect.Package{}
	standard := func(importPath string) *inspect.Package {
		if parsed[importPath] == nil {
			parsed[importPath] = inspect.ParseSyntax(importPath, inspect.ReadDir(standardLibrary, importPath))
		}
		return parsed[importPath]
	}
	generics := typed.NewGenerics(standard)
	questions := json.NewDecoder(os.Stdin)
	for {
		var q question
		if questions.Decode(&q) != nil {
			return 0
		}
		answered := make(chan struct{})
		go exitIfOverMemory(uint64(memoryLimit), answered)
		result := q.answer(&typed.Program{Root: q.Root, Standard: standard, Generics: generics})
		close(answered)
		if json.NewEncoder(os.Stdout).Encode(result) != nil {
			return 1
		}
	}
}

// exitIfOverMemory ends the process if its heap grows past limit bytes before done is closed.
func exitIfOverMemory(limit uint64, done <-chan struct{}) {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for {
		select {
		case <-done:
			return
		case <-time.After(10 * time.Millisecond):
			if metrics.Read(heap); heap[0].Value.Uint64() > limit {
				os.Exit(exitOutOfMemory)
			}
		}
	}
}

// answer puts q's packages into program, which must have none yet, and does the work that q asks for.
func (q question) answer(program *typed.Program) (result answer) {
	program.Packages = map[string]*inspect.Package{}
	for name, files := range q.Files {
		program.Packages[name] = inspect.ParseSyntax(name, files)
	}
	if q.Instrument != nil {
		result.Sources = q.Instrument.Files(program.Package(q.Package))
	}
	for _, rule := range q.Rules {
		result.Violations = append(result.Violations, program.FirstViolation(rule))
	}
	if q.FindingsIn != nil {
		result.Findings = findingsIn(program, *q.FindingsIn)
	}
	return result
}

// findingsIn returns the findings that are in a scope, and in the packages of the scope's own exercise.
func findingsIn(program *typed.Program, scope typed.Scope) (all []findings.Finding) {
	inScope := program.Declarations(scope)
	for _, name := range slices.Sorted(maps.Keys(program.Packages)) {
		if layout.Exercise(name) != scope.Exercise {
			continue
		}
		for _, found := range findings.Find(program, name) {
			if inScope[found.Declaration] {
				all = append(all, found)
			}
		}
	}
	return all
}
