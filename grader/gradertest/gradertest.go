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
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/kit"
)

// An Exercise is what a test hands over of the package that it tests.
type Exercise struct {
	Name string
	Kit  kit.Kit // if the course has one
	// Funcs and Errors are by the names that cases use, such as Decode,
	// Tree.Weight, leaf.MakeTree and ErrEmpty. A method is given as a method expression,
	// and a variable that holds no function by its address.
	Funcs    map[string]any
	Errors   map[string]error
	Adapters []Adapter
}

// An Adapter is the functions for one type from the course's adapter package.
type Adapter struct {
	Build any // func(plain) T
	Read  any // func(T) (plain, error)
	Show  any // func(T) (string, error), or nil
}

// Run runs each case of the exercise as a subtest. It finds the course at or
// above the current folder, and reads the case files afresh, so that editing one
// makes "go test" run again.
func Run(t *testing.T, x Exercise) {
	t.Helper()
	exercise := x.Name
	source, err := course.Find()
	if err != nil {
		t.Fatal(err)
	}
	c, err := course.Load(source, x.Kit, course.Options{Only: []string{exercise}})
	if err != nil {
		t.Fatalf("\n%v", err)
	}
	e := c.Exercise(exercise)
	require.NotNil(t, e, "%s does not list the exercise %s", course.ManifestFile, exercise)

	caller := newCaller(t, table(t, e, x), c.LimitsOf(exercise))
	code := inspect.Load(c, []string{exercise}, func(name string) []inspect.File { return filesOf(c, name) })
	broken := map[*signature.Func]*report.Case{}
	for _, f := range e.Package.Funcs {
		broken[f] = code.Check(c, f)
	}
	var waiting []report.Case // said once at the end, however many cases they hold up
	for _, cs := range e.Cases {
		t.Run(cs.Name, func(t *testing.T) {
			verdict := judge.Judge{Course: c, Call: caller.forCase(cs)}.Run(cs)
			for _, call := range cs.Series() {
				for _, f := range append([]*signature.Func{call.Func}, call.Func.Calls...) {
					// Running it did not show that it is a stub.
					unseen := verdict.Status == report.Blocked && f == call.Func || call.Func.Recovers || f.Form == signature.Variable
					if unseen && f.Package == exercise && f.StudentWrites() && code[exercise].Stubs[f.Name] {
						verdict = judge.Unwritten(f.Name)
					}
				}
			}
			if verdict.Status == report.Todo || verdict.Status == report.Blocked {
				waiting = append(waiting, verdict)
				t.SkipNow()
			}
			for _, call := range cs.Series() {
				if broken[call.Func] != nil {
					verdict = judge.Label(cs, *broken[call.Func])
				}
			}
			if verdict.Status != report.Passed {
				assert.Fail(terse{t}, plain.Failure(verdict))
			} else if verdict.Bits != nil {
				t.Log(plain.Bits(verdict.Bits))
			}
		})
	}
	if t.Failed() {
		t.Logf("to see your code run line by line: go run ./cmd/grader explain %s", exercise)
	}
	if len(waiting) > 0 {
		t.Errorf("%s: see exercises/%s/README.md", summarise(waiting), exercise)
	}
}

// summarise makes one sentence of the cases that are unwritten or blocked.
func summarise(waiting []report.Case) string {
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

// terse leaves out testify's trace, which would point here and not at the student's code.
type terse struct{ *testing.T }

func (t terse) Errorf(format string, args ...any) {
	_, text, _ := strings.Cut(fmt.Sprintf(format, args...), "Error:")
	text, _, _ = strings.Cut(text, "\n\tTest:")
	text = strings.ReplaceAll(strings.TrimLeft(text, " \t"), "\n\t            \t", "\n")
	_, _ = fmt.Fprintln(t.Output(), strings.TrimRight(text, "\n"))
	t.Fail()
}

func table(t *testing.T, e *course.Exercise, x Exercise) *call.Table {
	t.Helper()
	var table call.Table
	for _, f := range e.Package.Funcs {
		fn := x.Funcs[f.Name]
		if f.Form == signature.DriverOnly {
			continue
		} else if fn == nil {
			t.Fatalf("the test does not list %s; run grader stubs to write it afresh", f.Name)
		}
		if got := reflect.TypeOf(fn); !declaredAs(got, f) {
			t.Fatalf("the signature of %s has changed; put it back\n got %s\nwant %s", f.Name, got, f.Type(signature.ByName))
		}
		table.AddFunc(f.ID(), fn)
	}
	for _, cs := range e.Cases {
		for _, call := range cs.Calls {
			if id := call.Func.ID(); call.Func.Package != e.Name {
				require.NotNil(t, x.Funcs[id], "the test does not list %s; run grader stubs to write it afresh", id)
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

// filesOf reads an exercise and the folders below it.
func filesOf(c *course.Course, exercise string) (files []inspect.File) {
	root := os.DirFS(filepath.Join(c.Dir, "exercises", exercise))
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
