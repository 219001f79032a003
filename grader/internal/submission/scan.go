package submission

import (
	"bytes"
	"fmt"
	"go/parser"
	"go/token"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/textfile"
)

const (
	maxFileBytes   = 1 << 20  // the size of one Go file
	maxSourceBytes = 16 << 20 // the size of all the Go files that are read, including a workspace's grader
	maxListedNames = 5        // how many files a note names when the upload holds no exercise
)

var (
	// nonGoExtensions are those of the assembly, C and other code that the go command would build.
	nonGoExtensions = []string{".s", ".sx", ".c", ".cc", ".cpp", ".cxx", ".m", ".f", ".syso", ".swig", ".swigcxx"}
	// ignoredDirs are the folders that never hold an answer, at any depth.
	ignoredDirs = []string{"testdata", "vendor"}
)

// An inventory is what one pass over the files of an upload found. Its paths start at the
// top of the upload.
type inventory struct {
	course *course.Course
	notes  *noteList

	candidates  []candidate
	nonGoCode   []string          // the paths of files with one of the nonGoExtensions
	oversized   map[string]string // the reason for refusing each Go file that is too large, by path
	misnamed    map[string]string // the path of each file such as decode.go.rtf, by its name before ".go."
	courseRoots map[string]bool   // the folders that are the top of a workspace or of a clone of the course
	firstNames  []string          // the names of the first few files of any kind
	readErr     error             // why the last unreadable file or archive was skipped; nil if none was

	sourceBytes int                // the total size of the Go files read so far
	tokenCounts map[packageKey]int // how many tokens have been read of each package
}

// A packageKey identifies a Go package in an upload, where one folder may hold several.
type packageKey struct{ dir, name string }

// scanUpload reads the Go files of an upload, including those inside archives, and adds
// notes about links and unreadable files. Its error is the one from [archive.Visit].
func scanUpload(c *course.Course, entries []archive.Entry, notes *noteList) (*inventory, error) {
	u := &inventory{
		course:      c,
		notes:       notes,
		oversized:   map[string]string{},
		misnamed:    map[string]string{},
		courseRoots: map[string]bool{},
		tokenCounts: map[packageKey]int{},
	}
	skip := func(err error) {
		u.readErr = err
		notes.addf("a part of the upload was left out: %v", err)
	}
	if err := archive.Visit(entries, u.addEntry, skip); err != nil {
		return nil, err
	}
	return u, nil
}

// addEntry records one file of the upload according to its name, and reads it if it may be an answer.
func (u *inventory) addEntry(e archive.Entry) error {
	u.markCourseRoots(e.Path)
	if len(u.firstNames) < maxListedNames {
		u.firstNames = append(u.firstNames, path.Base(e.Path))
	}
	if isInIgnoredDir(e.Path) {
		return nil
	}
	name := withoutTextExtension(path.Base(e.Path))
	switch ext := strings.ToLower(path.Ext(name)); {
	case e.IsLink:
		couldHoldAnswer := ext == ".go" || ext == "" || archive.IsArchive(name)
		if couldHoldAnswer {
			u.notes.addf("%s is a link, and links are not followed; hand in the file itself",
				u.notes.displayPath(e.Path))
		}
	case slices.Contains(nonGoExtensions, ext):
		u.nonGoCode = append(u.nonGoCode, e.Path)
	case ext != ".go":
		if exercise, _, found := strings.Cut(strings.ToLower(name), ".go."); found {
			u.misnamed[exercise] = e.Path
		}
	case !isIgnoredGoFile(name):
		return u.addGoFile(e, name)
	}
	return nil
}

// markCourseRoots records each folder that the path of a file shows to be the top of a
// workspace or a clone. Such a folder holds the exercises folder or the course's manifest.
func (u *inventory) markCourseRoots(name string) {
	dirs := strings.Split(path.Dir(name), "/")
	for i, dir := range dirs {
		holdsManifest := i == len(dirs)-1 && dir+"/"+path.Base(name) == course.ManifestFile
		if dir == layout.Root || holdsManifest {
			u.courseRoots[path.Join(dirs[:i]...)] = true
		}
	}
}

// isInIgnoredDir reports whether any folder in the path of a file is one of the ignoredDirs.
func isInIgnoredDir(name string) bool {
	dirs := strings.Split(path.Dir(name), "/")
	return slices.ContainsFunc(dirs, func(dir string) bool { return slices.Contains(ignoredDirs, dir) })
}

// isIgnoredGoFile reports whether the name of a Go file marks it as a test, a file that the
// go command ignores, or an editor's temporary file.
func isIgnoredGoFile(name string) bool {
	return strings.HasSuffix(stem(name), "_test") || strings.HasPrefix(name, "_") || strings.HasPrefix(name, "~")
}

// addGoFile reads e, a Go file that is to be known by name, and records it as a candidate or
// as oversized. It leaves out a test, and a file that its build constraints exclude.
// It returns an [*archive.Refusal] if e is unreadable, or the upload has too much Go source.
func (u *inventory) addGoFile(e archive.Entry, name string) error {
	if e.Size > maxFileBytes {
		u.oversized[e.Path] = fmt.Sprintf(
			"the file is larger than the limit of %d MiB; keep long texts out of the source", maxFileBytes>>20)
		return nil
	}
	data, err := e.Read(maxFileBytes)
	if err != nil {
		return err
	}
	u.sourceBytes += len(data)
	if u.sourceBytes > maxSourceBytes {
		return archive.Refusef("its Go files come to more than the limit of %d MiB", maxSourceBytes>>20)
	}

	file := candidate{path: e.Path, name: name, source: []byte(textfile.Clean(data))}
	clause, _ := parser.ParseFile(token.NewFileSet(), "", file.source, parser.PackageClauseOnly)
	file.packageName = clause.Name.Name
	if isTest(file) {
		return nil
	}
	if !inspect.BuildsFor(inspect.ReferencePlatform, u.course.GoVersion(), stem(name)+".go", file.source) {
		return nil
	}

	// Tokens are counted before any more is parsed, since parsing a huge file takes much memory.
	key := packageKey{dir: path.Dir(e.Path), name: file.packageName}
	u.tokenCounts[key] = addTokens(u.tokenCounts[key], file.source)
	if u.tokenCounts[key] > inspect.MaxTokens {
		u.oversized[e.Path] = tooManyTokens
		return nil
	}
	header, _ := parser.ParseFile(token.NewFileSet(), "", file.source, parser.ImportsOnly)
	file.imports = signature.Imports(header)
	file.exercise = file.exerciseIn(u.course)
	u.candidates = append(u.candidates, file)
	return nil
}

// isTest reports whether file is a test. That is so if its package name ends in "_test", or if its file
// name contains "_test" and its source contains "testing" in quotes. The file name need not end in
// "_test.go", because a copy is named in the student's language, as in "decode_test - Kopie.go".
func isTest(file candidate) bool {
	if strings.HasSuffix(file.packageName, "_test") {
		return true
	}
	return strings.Contains(file.name, "_test") && bytes.Contains(file.source, []byte(`"testing"`))
}
