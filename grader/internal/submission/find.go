package submission

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io"
	"path"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/internal/upload"
)

const (
	maxFileBytes   = 1 << 20
	maxSourceBytes = 16 << 20 // of all the Go files looked at, a workspace's grader included
)

// A candidate is a Go file that may be part of an exercise.
type candidate struct {
	path   string
	source []byte
	clause string // its package's name, if that can be read
}

type finder struct {
	course     *course.Course
	submission *Submission
	shown      string
	left       int64
	candidates []candidate
	foreign    []string // assembly, C and the like
	modules    []string // named by the student's go.mod files
	seen       []string // the names of the first few files
	roots      map[string]bool
}

// FromEntries picks the exercises out of an upload. An [*upload.Refusal] means
// that the upload is past a limit or unsafe.
func FromEntries(c *course.Course, entries []upload.Entry, shown string) (*Submission, error) {
	s := &Submission{Packages: map[string][]File{}}
	f := finder{course: c, submission: s, shown: shown, left: maxSourceBytes, roots: map[string]bool{}}
	var damaged error
	if err := upload.Visit(entries, f.visit, func(err error) { damaged = err; f.notef("%v; it was left out", err) }); err != nil {
		return nil, err
	}
	f.candidates = slices.DeleteFunc(f.candidates, func(c candidate) bool { return f.isCourseCode(c.path) })
	for _, exercise := range c.Order {
		if files := f.choose(exercise); len(files) > 0 {
			s.Packages[exercise] = files
		}
	}
	switch {
	case len(s.Packages) > 0:
	case damaged != nil:
		return nil, damaged
	case len(f.seen) == 0:
		f.notef("the submission is empty")
	default:
		f.notef("the submission holds no Go source of any exercise; it has %s", strings.Join(f.seen, ", "))
	}
	return s, nil
}

var (
	// copyMark is what platforms and file managers add to a name that is taken.
	copyMark   = regexp.MustCompile(`(?i)(-\d+|-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}| ?\(\d+\)|( -)? copy( \d+)?| \d+)+$`)
	otherCode  = []string{".s", ".sx", ".c", ".cc", ".cpp", ".cxx", ".m", ".f", ".syso", ".swig", ".swigcxx"}
	notOfWork  = []string{"testdata", "vendor"}
	courseDirs = []string{"solutions", "grader", "engine", "cases", "cmd", "docs"}
)

// stem returns a file's name without its extension and any mark of a copy.
func stem(name string) string {
	base := path.Base(name)
	return copyMark.ReplaceAllString(strings.TrimSuffix(base, path.Ext(base)), "")
}

func (f *finder) visit(e upload.Entry) error {
	dirs := strings.Split(path.Dir(e.Path), "/")
	if i := slices.Index(dirs, "exercises"); i >= 0 {
		f.roots[path.Join(dirs[:i]...)] = true
	}
	// Notepad adds .txt to a name unless it is told not to.
	name := strings.TrimSuffix(e.Path, ".go.txt")
	if name != e.Path {
		name += ".go"
	}
	if len(f.seen) < 5 {
		f.seen = append(f.seen, path.Base(e.Path))
	}
	switch ext := strings.ToLower(path.Ext(name)); {
	case slices.ContainsFunc(dirs, func(dir string) bool { return slices.Contains(notOfWork, dir) }):
	case e.Link:
		if ext == ".go" || ext == "" || upload.IsZip(name) {
			f.notef("%s is a link, and links are not followed; hand in the file itself", f.show(e.Path))
		}
	case ext == ".mod":
		if data, err := e.Read(maxFileBytes); err == nil {
			f.modules = append(f.modules, course.ModulePath(data))
		}
	case slices.Contains(otherCode, ext):
		f.foreign = append(f.foreign, e.Path)
	case ext != ".go":
	case !strings.HasSuffix(stem(name), "_test") && !strings.HasPrefix(path.Base(name), "_") && !strings.HasPrefix(path.Base(name), "~"):
		return f.read(e, name)
	}
	return nil
}

func (f *finder) read(e upload.Entry, name string) error {
	data, err := e.Read(maxFileBytes)
	if err != nil {
		return err
	}
	if f.left -= int64(len(data)); f.left < 0 {
		return upload.Refusef("its Go files come to more than the limit of %d MiB", maxSourceBytes>>20)
	}
	c := candidate{path: e.Path, source: []byte(textfile.Clean(data))}
	if file, _ := parser.ParseFile(token.NewFileSet(), "", c.source, parser.PackageClauseOnly); file != nil && file.Name != nil {
		c.clause = file.Name.Name
	}
	if buildsHere(stem(name)+".go", c.source) && !strings.HasSuffix(c.clause, "_test") {
		f.candidates = append(f.candidates, c)
	}
	return nil
}

// buildsHere honours build constraints as the go command would.
func buildsHere(name string, source []byte) bool {
	context := build.Context{
		GOOS: runtime.GOOS, GOARCH: runtime.GOARCH, Compiler: "gc", CgoEnabled: true, ReleaseTags: build.Default.ReleaseTags,
		OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(source)), nil },
	}
	match, err := context.MatchFile(".", name)
	return match || err != nil
}

// isCourseCode reports whether a file lies beside an exercises folder, in one
// of the course's own. Solutions found there are not the student's.
func (f *finder) isCourseCode(name string) bool {
	dirs := strings.Split(path.Dir(name), "/")
	for i, dir := range dirs {
		if slices.Contains(courseDirs, dir) && f.roots[path.Join(dirs[:i]...)] {
			return true
		}
	}
	return false
}

// mendImports points imports of a renamed module at the course's.
func (f *finder) mendImports(source []byte) []byte {
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, "", source, parser.ImportsOnly)
	if file == nil {
		return source
	}
	for _, spec := range slices.Backward(file.Imports) {
		if dir := f.meantDir(spec); dir != "" {
			at := fset.File(spec.Path.Pos()).Offset(spec.Path.Pos())
			source = slices.Concat(source[:at], []byte(strconv.Quote(f.course.API.Root+"/"+dir)), source[at+len(spec.Path.Value):])
		}
	}
	return source
}

// meantDir returns the package under exercises/ that a foreign import stands for.
func (f *finder) meantDir(spec *ast.ImportSpec) string {
	imported, _ := strconv.Unquote(spec.Path.Value)
	if strings.HasPrefix(imported, f.course.Module+"/") {
		return ""
	}
	_, dir, _ := strings.Cut(imported, "/exercises/")
	for _, module := range append([]string{"exercises", ".."}, f.modules...) {
		if rest, ok := strings.CutPrefix(imported, module+"/"); ok && dir == "" {
			dir = rest
		}
	}
	if f.course.API.Packages[dir] == nil {
		return ""
	}
	return dir
}
