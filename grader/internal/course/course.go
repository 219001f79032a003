// Package course reads a course: its exercises, their cases and its limits.
package course

import (
	"io/fs"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// Where things are, from the top of a course.
const (
	ManifestFile   = "cases/course.yaml"
	HandoutArchive = "cases/exercises.txtar"
	HiddenDir      = "cases/hidden"
)

// Version is the newest version of the course format.
const Version = 1

// A Course is ready to grade with.
type Course struct {
	Source
	Manifest
	Kit          kit.Kit
	Codec        casevalue.Codec
	Module       string
	HandoutFiles map[string][]byte // go.mod, go.sum and exercises/ as they are handed out
	API          *signature.API
	Exercises    []*Exercise
	Files        []string // the case files that were read, and the texts that they name
	HasHidden    bool     // there are hidden cases, read or not

	manifest *manifestFile
}

// A Manifest is what course.yaml says.
type Manifest struct {
	Title      string
	KitPackage string
	DemoFile   string
	Order      []string
	Limits     Limits
}

// An Exercise is one package that students write.
type Exercise struct {
	Name, Title string
	Points      float64
	Optional    bool
	Hints       []string
	Rules       []*Rule
	Badges      []*Rule
	Cases       []*Case
	Package     *signature.Package
	Place       // of its title and points

	defaults    map[*signature.Func]Comparison
	limits      Limits // its own, where they are not 0
	badDefaults bool   // so a case that lacks a judge may not be at fault
}

// A Place is a line of a file.
type Place struct {
	File string
	Line int
}

// A Rule is a requirement on how an exercise is written, or a badge's challenge.
type Rule struct {
	Name, Message string
	Func          *signature.Func // nil for the whole exercise
	Forbid        []string
	Growth        *Growth
	Place
}

// Growth bounds how steps increase from one size of input to another.
type Growth struct {
	Generator *kit.Generator
	From, To  int
	Exponent  float64
}

// A Case is a call, a series of them or some generated ones, and what must come back.
type Case struct {
	Name string
	Func *signature.Func // of a series, the last of the exercise's own
	Example
	Comparison
	Params    map[string]string
	After     map[int]value.Value // arguments once the call has returned, by position
	Unchanged bool                // no call may change what it is given, or an earlier answer
	Generated *Generated
	Bits      *big.Int
	Weight    float64
	Hint      string
	Symptoms  []string // Hint is for a failure whose message holds one of these; with none, it is general
	Headline  bool
	Hidden    bool
	Place
	Node *yamlnode.Node // kept only for a call that awaits its answer

	Calls            []*Case  // of a series; each has only what a call can have
	Let              []string // names for a call's results
	ResultsUnchecked bool     // the results may be anything, but the call must not fail
	ResultsReused    bool     // a later call is judged by what its results hold
}

// Series returns the calls that c is made of, unless it is generated.
func (c *Case) Series() []*Case {
	if c.Calls == nil {
		return []*Case{c}
	}
	return c.Calls
}

// Uses reports whether c calls f, or a driver that may.
func (c *Case) Uses(f *signature.Func) bool {
	return slices.ContainsFunc(c.Series(), func(call *Case) bool { return call.Func.MayCall(f) })
}

// An Example is an input, and its answer unless a judge decides.
type Example struct {
	Args, Want    []value.Value
	Error         string // the name of a known error, or kit.AnyError
	ErrorContains string // a part of the error's text
}

// A Comparison says how an answer is judged.
type Comparison struct {
	Judge     *kit.Judge
	AnyOrder  bool
	Tolerance float64
}

// Generated stands for Count inputs that grow up to Size.
type Generated struct {
	Generator   *kit.Generator
	Size, Count int
	Seed        uint64
	Adaptive    bool // one input, as large as the function can afford
}

// Exercise returns the exercise with this name, or nil.
func (c *Course) Exercise(name string) *Exercise {
	if i := slices.Index(c.Order, name); i >= 0 {
		return c.Exercises[i]
	}
	return nil
}

// Solutions returns the folder of reference solutions, if the course has it.
func (c *Course) Solutions() (fs.FS, bool) {
	if _, err := fs.Stat(c.FS, "solutions/"+c.Order[0]); err != nil {
		return nil, false
	}
	solutions, err := fs.Sub(c.FS, "solutions")
	return solutions, err == nil
}

// OldestGo is the oldest release that can build the engine.
const OldestGo = "1.26"

var goLine = regexp.MustCompile(`(?m)^go (1\.\d+)`)

// GoVersion returns the release of Go that answers are written in, such as go1.26.
func (c *Course) GoVersion() string {
	if line := goLine.FindSubmatch(c.HandoutFiles["go.mod"]); line != nil {
		return "go" + string(line[1])
	}
	return "go" + OldestGo
}

// MaxScore is the sum of the exercises' points.
func (c *Course) MaxScore() (points float64) {
	for _, e := range c.Exercises {
		points += e.Points
	}
	return points
}

// ExercisesAmong returns the exercises among some import paths.
func (c *Course) ExercisesAmong(imports []string) (names []string) {
	for _, imported := range imports {
		if name, ours := strings.CutPrefix(imported, c.API.Root+"/"); ours && c.Exercise(name) != nil {
			names = append(names, name)
		}
	}
	return names
}

// ExemptImports returns the exercises that this one's stub imports. It cannot do
// without their functions, so its rules do not hold it to account for them.
func (c *Course) ExemptImports(exercise string) []string {
	return c.ExercisesAmong(c.Exercise(exercise).Package.Imports)
}

// HasMethod reports whether some exercise asks for a method of this name.
func (c *Course) HasMethod(name string) bool {
	return slices.ContainsFunc(c.Exercises, func(e *Exercise) bool {
		return slices.ContainsFunc(e.Package.Funcs, func(f *signature.Func) bool { return strings.HasSuffix(f.Name, "."+name) })
	})
}

// IsExemptImport reports whether some exercise has this one among its excused.
func (c *Course) IsExemptImport(name string) bool {
	return slices.ContainsFunc(c.Order, func(other string) bool { return slices.Contains(c.ExemptImports(other), name) })
}
