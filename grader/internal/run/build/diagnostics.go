package build

import (
	"bytes"
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/suggest"
)

var (
	// diagnosticStart matches the start of a compiler's error: its file, its line and ":column".
	diagnosticStart = regexp.MustCompile(`^(?:\./)?([\w.-]+\.go):(\d+)(:\d+)?(?:\[.*?\])?: `)
	// positionMention matches a position that an error mentions in its text.
	positionMention = regexp.MustCompile(`\./([\w.-]+\.go:\d+(?::\d+)?)(\[.*?\])?`)
)

// A failedAssertion is an assertion of the glue that did not compile.
type failedAssertion struct {
	assertion assertion
	mismatch  Mismatch
}

// parseDiagnostics splits the compiler's output into the lines about the student's own
// code, with each file named by its path in the course, and the assertions that failed.
func (g *glue) parseDiagnostics(output string) (lines []string, failed []failedAssertion) {
	dir := layout.Dir(g.pkg.Name) + "/"
	inGlue := false // the last error was about an assertion
	for line := range strings.SplitSeq(strings.ReplaceAll(output, g.prefix, ""), "\n") {
		start := diagnosticStart.FindStringSubmatch(line)
		if start == nil {
			continuation := positionMention.ReplaceAllString(line, dir+"$1")
			if inGlue {
				last := &failed[len(failed)-1].mismatch
				last.Details = append(last.Details, continuation)
			} else {
				lines = append(lines, continuation)
			}
			continue
		}
		file, lineNumber, column := start[1], start[2], start[3]
		text := positionMention.ReplaceAllString(line[len(start[0]):], dir+"$1")
		number, _ := strconv.Atoi(lineNumber)
		index := number - firstAssertionLine
		inGlue = file == glueFile && 0 <= index && index < len(g.assertions)
		if !inGlue {
			lines = append(lines, dir+file+":"+lineNumber+column+": "+text)
			continue
		}
		a := g.assertions[index]
		text = strings.TrimSuffix(text, " value in variable declaration")
		mismatch := Mismatch{Requirement: a.Requirement, At: g.positionOf(a.Name), Diagnostic: text}
		failed = append(failed, failedAssertion{a, mismatch})
	}
	return lines, failed
}

// recordFailed adds an assertion's requirement to result, and marks what depends on it as unusable.
func (g *glue) recordFailed(f failedAssertion, result *compileResult) {
	result.unmet = append(result.unmet, f.assertion.Requirement)
	for _, name := range f.assertion.dependents {
		switch {
		case result.unusable[name] != nil:
		case g.isUndeclared(name):
			result.unusable[name] = Undeclared{funcRequirement(g.course.Exercise(g.pkg.Name).Package.Func(name))}
		default:
			result.unusable[name] = f.mismatch
		}
	}
}

// positionOf returns where the student declared name, or else the package clause of their main file.
func (g *glue) positionOf(name string) token.Position {
	if at, ok := g.pkg.Declared[name]; ok {
		return at
	}
	main := g.pkg.Syntax[0]
	for i, file := range g.pkg.Files {
		if file.Name == g.pkg.Name+".go" {
			main = g.pkg.Syntax[i]
		}
	}
	return g.pkg.Fset.Position(main.Package)
}

// isUndeclared reports whether a function of the stub is simply absent, as it is when it was added
// to the exercise later. It is false if the package declares something that may be meant for it.
func (g *glue) isUndeclared(name string) bool {
	stub := g.course.Exercise(g.pkg.Name).Package
	if _, declared := g.pkg.Declared[name]; declared || !stub.AsksFor(name) {
		return false
	}
	stubSource := g.course.HandoutFiles[layout.Stub(g.pkg.Name)]
	for other := range g.pkg.Declared {
		otherName := unqualified(other)
		isNew := !bytes.Contains(stubSource, []byte(otherName))
		mayBeRenamed := isNew && (token.IsExported(otherName) || suggest.IsTypo(other, []string{name}))
		differsInCaseOrReceiver := !stub.AsksFor(other) && strings.EqualFold(unqualified(name), otherName)
		if mayBeRenamed || differsInCaseOrReceiver {
			return false
		}
	}
	return true
}

// unqualified returns a name without its receiver: Weight for Tree.Weight.
func unqualified(name string) string { return name[strings.LastIndex(name, ".")+1:] }
