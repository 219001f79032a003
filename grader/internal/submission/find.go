package submission

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/textfile"
)

const (
	maxFileBytes   = 1 << 20
	maxSourceBytes = 16 << 20 // of all the Go files looked at, a workspace's grader included
)

// A candidate is a Go file that may be part of an exercise.
type candidate struct {
	path    string
	name    string // the last part of path, ending in .go
	source  []byte
	clause  string // its package's name, if that can be read
	imports []string
}

type finder struct {
	course     *course.Course
	submission *Submission
	shown      string
	left       int64
	candidates []candidate
	oversized  map[string]string  // why, by path
	misnamed   map[string]string  // files such as decode.go.rtf, by the start of their names
	tokens     map[string]int     // so far, by folder and package
	helpers    map[string]*helper // by folder
	foreign    []string           // assembly, C and the like
	seen       []string           // the names of the first few files
	roots      map[string]bool    // the folders that are a workspace or a clone
}

// FromEntries picks the exercises out of an upload. An [*archive.Refusal] means
// that the upload is past a limit or unsafe.
func FromEntries(c *course.Course, entries []archive.Entry, shown string) (*Submission, error) {
	s := &Submission{Packages: map[string][]inspect.File{}}
	f := finder{course: c, submission: s, shown: shown, left: maxSourceBytes, roots: map[string]bool{}, oversized: map[string]string{}, misnamed: map[string]string{}, tokens: map[string]int{}}
	var damaged error
	skip := func(err error) {
		damaged, s.Unread = err, true
		f.notef("left out, unread: %v", err)
	}
	if err := archive.Visit(entries, f.visit, skip); err != nil {
		return nil, err
	}
	f.dropCourseCode()
	f.findHelpers()
	for _, exercise := range c.Order {
		for _, file := range f.choose(exercise) {
			if !f.fits(exercise, file.Source) {
				file = inspect.File{Path: file.Path, Refused: tooDense}
			}
			s.Packages[exercise] = append(s.Packages[exercise], file)
		}
		if name := f.misnamed[exercise]; name != "" && s.Packages[exercise] == nil {
			f.notef("%s was left out: an answer must be plain text, in a file whose name ends in .go", f.show(name))
		}
	}
	f.refuseOversized()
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
	copyMark = regexp.MustCompile(`(?i)(-\d+|-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}| ?\(\d+\)|( -)? copy( \d+)?| \d+)+$`)
	// Notepad adds .txt to a name unless it is told not to.
	savedAsText = regexp.MustCompile(`(?i)\.go(-[0-9a-f-]+| ?\(\d+\))?\.txt$`)
	otherCode   = []string{".s", ".sx", ".c", ".cc", ".cpp", ".cxx", ".m", ".f", ".syso", ".swig", ".swigcxx"}
	notOfWork   = []string{"testdata", "vendor"}
	courseDirs  = []string{"solutions", "grader", "engine", "cases", "cmd", "docs"}
	// standard matches the folders of the standard library that hold other packages.
	standard = regexp.MustCompile(`^(archive|compress|container|crypto|database|debug|encoding|go|hash|image|index|io|log|math|mime|net|os|path|regexp|runtime|sync|testing|text|time|unicode|html)/`)
)

// stem returns a file's name without its extension and any mark of a copy.
func stem(name string) string {
	base := path.Base(name)
	return copyMark.ReplaceAllString(strings.TrimSuffix(base, path.Ext(base)), "")
}

func (f *finder) visit(e archive.Entry) error {
	dirs := strings.Split(path.Dir(e.Path), "/")
	for i, dir := range dirs {
		if dir == "exercises" || i == len(dirs)-1 && dir+"/"+path.Base(e.Path) == course.ManifestFile {
			f.roots[path.Join(dirs[:i]...)] = true
		}
	}
	name := savedAsText.ReplaceAllString(path.Base(e.Path), "$1.go")
	if len(f.seen) < 5 {
		f.seen = append(f.seen, path.Base(e.Path))
	}
	switch ext := strings.ToLower(path.Ext(name)); {
	case slices.ContainsFunc(dirs, func(dir string) bool { return slices.Contains(notOfWork, dir) }):
	case e.Link:
		if ext == ".go" || ext == "" || archive.IsArchive(name) {
			f.notef("%s is a link, and links are not followed; hand in the file itself", f.show(e.Path))
		}
	case slices.Contains(otherCode, ext):
		f.foreign = append(f.foreign, e.Path)
	case ext != ".go":
		if exercise, _, misnamed := strings.Cut(strings.ToLower(name), ".go."); misnamed {
			f.misnamed[exercise] = e.Path
		}
	case !strings.HasSuffix(stem(name), "_test") && !strings.HasPrefix(name, "_") && !strings.HasPrefix(name, "~"):
		return f.read(e, name)
	}
	return nil
}

func (f *finder) read(e archive.Entry, name string) error {
	if e.Size > maxFileBytes {
		f.oversized[e.Path] = fmt.Sprintf("the file is larger than the limit of %d MiB; keep long texts out of the source", maxFileBytes>>20)
		return nil
	}
	data, err := e.Read(maxFileBytes)
	if err != nil {
		return err
	}
	f.left -= int64(len(data))
	if f.left < 0 {
		return archive.Refusef("its Go files come to more than the limit of %d MiB", maxSourceBytes>>20)
	}
	c := candidate{path: e.Path, name: name, source: []byte(textfile.Clean(data))}
	file, _ := parser.ParseFile(token.NewFileSet(), "", c.source, parser.PackageClauseOnly)
	c.clause = file.Name.Name
	// The mark of a copy is in the student's language, as in decode_test - Kopie.go.
	test := strings.HasSuffix(c.clause, "_test") || strings.Contains(name, "_test") && bytes.Contains(c.source, []byte(`"testing"`))
	if test || !inspect.BuildsFor(inspect.ReferencePlatform, f.course.GoVersion(), stem(name)+".go", c.source) {
		return nil
	}
	if pkg := path.Dir(e.Path) + " " + c.clause; !f.fits(pkg, c.source) {
		f.oversized[e.Path] = tooDense
		return nil
	}
	file, _ = parser.ParseFile(token.NewFileSet(), "", c.source, parser.ImportsOnly)
	c.imports = append(c.imports, signature.Imports(file)...)
	f.candidates = append(f.candidates, c)
	return nil
}

const tooDense = "this is more code than can be compiled: past 200,000 words and signs in one exercise, or brackets 1,000 deep; remove what is generated or pasted"

// fits adds source to a package's count of tokens, and reports whether that is within the limit.
func (f *finder) fits(pkg string, source []byte) bool {
	if f.tokens[pkg] <= inspect.MaxTokens {
		f.tokens[pkg] += inspect.CountTokens(source)
	}
	return f.tokens[pkg] <= inspect.MaxTokens
}

// dropCourseCode leaves out the course's own folders in a workspace or a clone.
// Solutions found there are not the student's, but a person should make sure.
func (f *finder) dropCourseCode() {
	noted := false
	f.candidates = slices.DeleteFunc(f.candidates, func(c candidate) bool {
		dirs := strings.Split(path.Dir(c.path), "/")
		for i, dir := range dirs {
			if !slices.Contains(courseDirs, dir) || !f.roots[path.Join(dirs[:i]...)] {
				continue
			}
			if owner := f.owner(c); !noted && owner != "" && f.examine(c, owner).written {
				noted = true
				f.notef("%s was left out: that folder is the course's, and answers belong in exercises", f.show(path.Join(dirs[:i+1]...)))
			}
			return true
		}
		return false
	})
}

// mendImports points imports of a renamed module at the course's.
func (f *finder) mendImports(source []byte) []byte {
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, "", source, parser.ImportsOnly)
	mended, done := []byte{}, 0
	for _, spec := range file.Imports {
		if dir := f.meantDir(spec); dir != "" {
			at := fset.File(spec.Path.Pos()).Offset(spec.Path.Pos())
			mended = strconv.AppendQuote(append(mended, source[done:at]...), f.course.API.Root+"/"+dir)
			done = at + len(spec.Path.Value)
		}
	}
	return append(mended, source[done:]...)
}

// meantDir returns the package under exercises/ that a foreign import ends in.
// The student's go.mod is no guide, since it is often not handed in.
func (f *finder) meantDir(spec *ast.ImportSpec) string {
	imported := signature.ImportPath(spec)
	within, ours := strings.CutPrefix(imported, f.course.Module+"/")
	top, _, _ := strings.Cut(within, "/")
	if ours && slices.Contains(courseDirs, top) || standard.MatchString(imported) && !strings.Contains(imported, "/exercises/") {
		return ""
	}
	dirs := slices.Collect(maps.Keys(f.course.API.Packages))
	for _, h := range f.helpers {
		dirs = append(dirs, h.exercise+"/"+h.sub)
	}
	meant := ""
	for _, dir := range dirs {
		if strings.HasSuffix(imported, "/"+dir) && len(dir) > len(meant) {
			meant = dir
		}
	}
	return meant
}

// refuseOversized fails the exercise that a file's path suggests, and no other.
func (f *finder) refuseOversized() {
	for _, name := range slices.Sorted(maps.Keys(f.oversized)) {
		why := f.oversized[name]
		f.notef("%s: %s", f.show(name), why)
		e := cmp.Or(f.course.Exercise(path.Base(path.Dir(name))), f.course.Exercise(stem(name)), f.course.Exercise(path.Base(path.Dir(path.Dir(name)))))
		if e != nil {
			f.submission.Packages[e.Name] = append(f.submission.Packages[e.Name], inspect.File{Path: f.show(name), Refused: why})
		}
	}
}
