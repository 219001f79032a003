// Package course reads a course: its manifest (course.yaml), the stubs of its exercises, and its case files.
//
// [Load] is the usual entry point. It checks every case against the signatures in the stubs, and
// reports all the mistakes that it finds together, each with its file, its line and how to fix it.
package course

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// These paths start at the top of a course.
const (
	// casesDir is the folder that holds the manifest and the case files.
	casesDir = "cases"
	// hiddenDir is the folder that holds the case files that students never receive.
	hiddenDir = casesDir + "/hidden"
	// ManifestFile lists the course's exercises and sets its limits.
	ManifestFile = casesDir + "/course.yaml"
	// HandoutArchive holds the stubs and the given code, exactly as students receive them.
	HandoutArchive = casesDir + "/exercises.txtar"
)

// Version is the newest version of the course format that this grader reads.
const Version = 1

// OldestGo is the oldest release of Go that can build the engine.
const OldestGo = "1.26"

// A Course holds everything that is needed to grade a submission.
// If it comes from [Outline], it lacks what the case files say.
type Course struct {
	Source
	Manifest
	// Digest changes whenever the manifest or the handout archive does.
	Digest       string
	Kit          kit.Kit           // the course's judges, generators and notations; zero if the manifest names no kit
	Codec        casevalue.Codec   // reads and writes values with the kit's notations
	Module       string            // the module path in the go.mod that students receive
	HandoutFiles map[string][]byte // the files in [HandoutArchive], by path
	API          *signature.API    // the declarations in the stubs and the given code
	Exercises    []*Exercise       // in the same order as Order
	Files        []string          // the course's own case files that were read, and the files that they include
	HasHidden    bool              // whether the course has hidden case files, even if they were not read

	manifestFile *manifestFile // kept to report mistakes that show only once the case files are read
}

// An Exercise is one package that students write.
type Exercise struct {
	Name     string   // the name of the package
	Title    string   // a few words that describe the exercise
	Points   float64  // the exercise's share of the course's score
	Optional bool     // whether the exercise may be skipped; it then has no points
	Hints    []string // from the gentlest to the most revealing
	Rules    []*Rule  // requirements; breaking one fails cases
	Badges   []*Rule  // challenges that are worth no points
	Cases    []*Case
	Package  *signature.Package // the declarations in the exercise's stub
	Place                       // the "exercise:" line of the document that sets Points or Optional

	// Digest changes whenever the exercise's case files, or the texts that they include, do.
	Digest string

	limits Limits // the limits that the exercise sets for itself; a zero field means the course's limit
}

// A Place is a line of a file.
type Place struct {
	File string // the path, as messages show it
	Line int
}

// A Rule is a requirement on how an exercise is written, or the challenge
// that earns a badge. It has either Forbid or Growth.
type Rule struct {
	Name    string
	Message string          // what to tell a student whose code breaks the rule
	Func    *signature.Func // the function that the rule applies to, or nil for the whole exercise
	Forbid  []string        // the packages, functions and language features that the code must not use
	Growth  *Growth
	Place
}

// Growth bounds the work that a function may do on one large input.
// Extra work can only make the bound harder to meet.
type Growth struct {
	Generator *kit.Generator // makes the input
	Size      int            // the size of the input
	MaxWork   int            // the most steps that the function may take
	// Ratio, if set, replaces MaxWork with a comparison between two sizes of input.
	Ratio *GrowthRatio
	// UnansweredNode is the YAML of a rule that lacks its max_work, so that "grader fill" can write that there.
	UnansweredNode *yamlnode.Node
}

// A GrowthRatio says that from the size From to a [Growth]'s Size, the steps
// must grow more slowly than the size raised to the power Exponent.
type GrowthRatio struct {
	From     int
	Exponent float64
}

// Exercise returns the exercise with this name, or nil.
func (c *Course) Exercise(name string) *Exercise {
	if i := slices.Index(c.Order, name); i >= 0 {
		return c.Exercises[i]
	}
	return nil
}

// Funcs returns a new slice of the functions and drivers of all the exercises, in the course's order.
func (c *Course) Funcs() (funcs []*signature.Func) {
	for _, e := range c.Exercises {
		funcs = append(funcs, e.Package.Funcs...)
	}
	return funcs
}

// Solutions returns the folder of reference solutions. It reports false if
// the course has no solution for its first exercise, as in a student's workspace.
func (c *Course) Solutions() (fs.FS, bool) {
	if _, err := fs.Stat(c.FS, layout.SolutionDir(c.Order[0])); err != nil {
		return nil, false
	}
	solutions, err := fs.Sub(c.FS, layout.SolutionsRoot)
	return solutions, err == nil
}

// goDirective matches the line of a go.mod file that gives the language version.
var goDirective = regexp.MustCompile(`(?m)^go (1\.\d+)`)

// GoVersion returns the version of the Go language that students write in, such as "go1.26".
// It comes from the go.mod that students receive, and is [OldestGo] if that file gives none.
func (c *Course) GoVersion() string {
	if match := goDirective.FindSubmatch(c.HandoutFiles["go.mod"]); match != nil {
		return "go" + string(match[1])
	}
	return "go" + OldestGo
}

// MaxScore returns the sum of the exercises' points.
func (c *Course) MaxScore() (points float64) {
	for _, e := range c.Exercises {
		points += e.Points
	}
	return points
}

// ExercisesAmong returns the names of the exercises whose import paths are in importPaths, in the same order.
func (c *Course) ExercisesAmong(importPaths []string) (names []string) {
	for _, importPath := range importPaths {
		if name, inCourse := strings.CutPrefix(importPath, c.API.Root+"/"); inCourse && c.Exercise(name) != nil {
			names = append(names, name)
		}
	}
	return names
}

// ExemptImports returns the names of the exercises that the stub of an exercise imports. A student cannot
// avoid calling their functions, so those functions are exempt from the importing exercise's rules.
func (c *Course) ExemptImports(exercise string) []string {
	return c.ExercisesAmong(c.Exercise(exercise).Package.Imports)
}

// IsExemptImport reports whether the stub of any exercise imports the named exercise, whose functions are then
// exempt from the importing exercise's rules.
func (c *Course) IsExemptImport(name string) bool {
	return slices.ContainsFunc(c.Order, func(importer string) bool {
		return slices.Contains(c.ExemptImports(importer), name)
	})
}
