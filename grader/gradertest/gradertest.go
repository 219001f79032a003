// Package gradertest runs an exercise's cases under "go test".
//
// It calls the code in the test's own process, so breakpoints, -run, -cover and
// -race work as usual. "grader stubs" writes the tests that use it.
package gradertest

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
	"example.com/huffgrade/grader/kit"
)

// An Exercise is what a generated test passes to [Run]: the functions and errors of the package under test.
type Exercise struct {
	Name string
	Kit  kit.Kit // Kit is the zero value if the course has no kit.
	// Funcs and Errors are by the names that cases use, such as Decode,
	// Tree.Weight, leaf.MakeTree and ErrEmpty. A method is given as a method expression,
	// and a variable that holds no function by its address.
	Funcs    map[string]any
	Errors   map[string]error
	Adapters []Adapter
}

// An Adapter holds the functions that convert one type T, from the course's adapter package.
type Adapter struct {
	Build any // func(plain) T
	Read  any // func(T) (plain, error)
	Show  any // func(T) (string, error), or nil
}

// Run runs each function-call case of the exercise as a subtest. It finds the course at or
// above the current folder, and reads the case files afresh, so that editing one
// makes "go test" run again.
func Run(t *testing.T, x Exercise) {
	t.Helper()
	c := loadCourse(t, x)
	e := c.Exercise(x.Name)
	require.NotNil(t, e, "%s does not list the exercise %s", course.ManifestFile, x.Name)

	caller := newCaller(t, newTable(t, e, x), c.LimitsOf(x.Name))
	packages := inspect.Load(c, []string{x.Name}, func(name string) []inspect.File { return filesOf(c, name) })
	program := typed.ProgramOf(c, packages)
	var violations []*typed.Violation
	for _, rule := range e.Rules {
		violations = append(violations, program.FirstViolation(typed.RuleOf(c, x.Name, rule)))
	}
	var waiting []report.Case // The unwritten and blocked cases are summed up once, at the end.
	for _, cs := range e.CallCases() {
		t.Run(cs.Name, func(t *testing.T) {
			verdict := judge.Judge{Course: c, Call: caller.forCase(cs)}.Run(cs)
			if stub := unnoticedStub(cs, verdict, packages[x.Name]); stub != "" {
				verdict = *judge.UnwrittenVerdict(stub)
			}
			if verdict.Status == report.Todo || verdict.Status == report.Blocked {
				waiting = append(waiting, verdict)
				t.SkipNow()
			}
			for _, call := range cs.Series() {
				if violation := judge.RuleVerdict(call.Func, e.Rules, violations); violation != nil {
					verdict = cs.Label(*violation)
				}
			}
			if verdict.Status != report.Passed {
				assert.Fail(withoutTrace{t}, plain.Failure(verdict))
			} else if verdict.Bits != nil {
				t.Log(plain.Bits(verdict.Bits))
			}
		})
	}
	if t.Failed() {
		t.Logf("to see your code run line by line: go run ./cmd/grader explain %s", x.Name)
	}
	if len(waiting) > 0 {
		t.Errorf("%s: see %s", summarize(waiting), layout.Readme(x.Name))
	}
}

// loadCourse reads the course that holds the current folder, with the cases of x alone.
func loadCourse(t *testing.T, x Exercise) *course.Course {
	t.Helper()
	source, err := course.Find()
	if err != nil {
		t.Fatal(err)
	}
	c, err := course.Load(source, x.Kit, course.Options{Only: []string{x.Name}, CallsOnly: true})
	if err != nil {
		t.Fatalf("\n%v", err)
	}
	return c
}

// unnoticedStub returns the name of a stub in p that a case needs, if running the case could
// not show that it is a stub. Otherwise it returns "".
func unnoticedStub(cs *course.Case, verdict report.Case, p *inspect.Package) (name string) {
	for _, call := range cs.Series() {
		for _, f := range append([]*signature.Func{call.Func}, call.Func.Calls...) {
			neverReached := verdict.Status == report.Blocked && f == call.Func
			unnoticed := neverReached || call.Func.Recovers || f.Form == signature.Variable
			if unnoticed && f.Package == p.Name && f.StudentWrites() && p.Stubs[f.Name] {
				name = f.Name
			}
		}
	}
	return name
}

// summarize returns one sentence about all the cases that are unwritten or blocked.
func summarize(waiting []report.Case) string {
	var stubs, others []string
	for _, c := range waiting {
		if c.Stub != "" && !slices.Contains(stubs, c.Stub) {
			stubs = append(stubs, c.Stub)
		} else if c.Stub == "" && !slices.Contains(others, c.Message) {
			others = append(others, c.Message)
		}
	}
	if len(stubs) > 0 {
		others = slices.Insert(others, 0, "not written yet: "+strings.Join(stubs, ", "))
	}
	return strings.Join(others, "; ")
}

// withoutTrace is a test that leaves out testify's trace, which would point here and not at the student's code.
type withoutTrace struct{ *testing.T }

// Errorf prints only the message of a failure that testify has formatted, and fails the test.
func (t withoutTrace) Errorf(format string, args ...any) {
	_, text, _ := strings.Cut(fmt.Sprintf(format, args...), "Error:")
	text, _, _ = strings.Cut(text, "\n\tTest:")
	text = strings.ReplaceAll(strings.TrimLeft(text, " \t"), "\n\t            \t", "\n")
	_, _ = fmt.Fprintln(t.Output(), strings.TrimRight(text, "\n"))
	t.Fail()
}

// newTable returns a table of x's functions, errors and adapters. It ends the test if x lacks a
// function that the cases of e call, or if a signature is no longer the stub's.
func newTable(t *testing.T, e *course.Exercise, x Exercise) *call.Table {
	t.Helper()
	const notListed = "the test does not list %s; run grader stubs to write it afresh"
	var table call.Table
	for _, f := range e.Package.Funcs {
		if f.Form == signature.DriverOnly {
			continue
		}
		fn := x.Funcs[f.Name]
		if fn == nil {
			t.Fatalf(notListed, f.Name)
		}
		if got := reflect.TypeOf(fn); !hasSignature(got, f) {
			t.Fatalf("the signature of %s has changed; put it back\n got %s\nwant %s",
				f.Name, got, f.Type(signature.ByName))
		}
		table.AddFunc(f.ID(), fn)
	}
	for _, cs := range e.Cases {
		for _, call := range cs.Calls {
			if id := call.Func.ID(); call.Func.Package != e.Name {
				require.NotNil(t, x.Funcs[id], notListed, id)
				table.AddFunc(id, x.Funcs[id])
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(x.Errors)) {
		table.AddError(name, x.Errors[name])
	}
	for _, adapter := range x.Adapters {
		table.AddAdapter(adapter.Build, adapter.Read, adapter.Show)
	}
	return &table
}

// filesOf reads the source files in an exercise's folder on disk, and in the folders below it.
func filesOf(c *course.Course, exercise string) (files []inspect.File) {
	root := os.DirFS(filepath.Join(c.Dir, layout.Dir(exercise)))
	_ = fs.WalkDir(root, ".", func(dir string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			for _, file := range inspect.ReadDir(root, dir) {
				file.Name = path.Join(dir, file.Name)
				files = append(files, file)
			}
		}
		return nil
	})
	return files
}
