package submission

import (
	"go/parser"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/srcedit"
)

// A CorrectedImport is an import that is graded with another path than the one that the student wrote.
type CorrectedImport struct {
	File           string // as reports show it
	Line           int
	Written, Meant string // import paths
}

// fixImports returns a file's source with each import of a course package or a helper package
// rewritten to its path in the course's module. That lets a student rename the module without harm.
// It adds each import that it changes to ch.corrected.
func (ch *chooser) fixImports(file candidate) []byte {
	source := file.source
	fset := token.NewFileSet()
	syntax, _ := parser.ParseFile(fset, "", source, parser.ImportsOnly)
	editor := srcedit.New(fset, syntax, source)
	for _, spec := range syntax.Imports {
		written := signature.ImportPath(spec)
		pkg := ch.intendedPackage(written)
		meant := ch.course.API.Root + "/" + pkg
		if pkg == "" || written == meant {
			continue
		}
		editor.Replace(spec.Path.Pos(), spec.Path.End(), strconv.Quote(meant))
		ch.corrected = append(ch.corrected, CorrectedImport{
			File: ch.notes.displayPath(file.path), Line: fset.PositionFor(spec.Pos(), false).Line,
			Written: written, Meant: meant,
		})
	}
	if !editor.Changed() {
		return source
	}
	return editor.Bytes()
}

// standardLibraryDir matches the start of a standard import path with several elements, such as text/template.
var standardLibraryDir = regexp.MustCompile(`^(archive|compress|container|crypto|database|debug|encoding|go|hash|` +
	`image|index|io|log|math|mime|net|os|path|regexp|runtime|sync|testing|text|time|unicode|html)/`)

// intendedPackage returns the longest name of a course package or a helper package that
// importPath ends in, such as "leaf" for "hw/leaf". The student's go.mod is not used, since it
// is often not handed in. The result is "" if there is no such name, or if importPath leads
// into the standard library or into one of the course's own folders, such as the solutions.
func (ch *chooser) intendedPackage(importPath string) string {
	withinModule, inCourseModule := strings.CutPrefix(importPath, ch.course.Module+"/")
	topDir, _, _ := strings.Cut(withinModule, "/")
	isCourseCode := inCourseModule && slices.Contains(courseDirs, topDir)
	isStandard := standardLibraryDir.MatchString(importPath) && !layout.IsCourseImport(importPath)
	if isCourseCode || isStandard {
		return ""
	}

	if !strings.Contains(importPath, "/") {
		return ""
	}
	packages := slices.Collect(maps.Keys(ch.course.API.Packages))
	for _, helper := range ch.helpers {
		packages = append(packages, helper.exercise+"/"+helper.subdir)
	}
	longest := ""
	for _, pkg := range packages {
		if strings.HasSuffix(importPath, "/"+pkg) && len(pkg) > len(longest) {
			longest = pkg
		}
	}
	return longest
}
