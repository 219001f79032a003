package course

import (
	"cmp"
	"errors"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// manifestKeys are the top-level keys of [ManifestFile].
var manifestKeys = []string{"version", "title", "kit", "demo", "exercises", "limits"}

// reservedNames cannot name an exercise, because Go, a course's folders or the generated tests already use them.
var reservedNames = []string{
	"main", "internal", "course", "hidden", "testdata", "vendor", "init",
	"testing", "gradertest", "adapter", "string", "any", "error", "t",
}

// A Manifest holds the settings in a course's [ManifestFile].
type Manifest struct {
	Title      string
	KitPackage string   // the import path of the course's kit, or "" if it has none
	DemoFile   string   // the path from the top of the course of the text that "grader demo" uses
	Order      []string // the names of the exercises, in the order in which students do them
	Limits     Limits   // with the default for each limit that the file does not set
}

// A manifestFile is a parsed [ManifestFile]. It keeps its YAML so that a mistake
// that shows only beside the course's other files can still be reported at the right line.
type manifestFile struct {
	*yamlFile
	manifest Manifest
	top      mapping // the top-level keys
}

// ReadManifest reads only the course's [ManifestFile]. If the file has
// mistakes, it returns them as [Problems], with as many of the settings as could be read.
func ReadManifest(source Source) (Manifest, error) {
	f, err := readManifestFile(source)
	return f.manifest, err
}

// readManifestFile is like [ReadManifest], but returns the parsed file, which is never nil.
func readManifestFile(source Source) (*manifestFile, error) {
	f := &manifestFile{yamlFile: parseYAMLFile(source.fileRef(ManifestFile))}
	if len(f.documents) != 1 {
		if len(f.problems) == 0 {
			f.addProblem(errors.New("the file must be one document; give version: 1, a title and a list of exercises"))
		}
		return f, f.problems.asError()
	}
	root := f.documents[0]
	if !f.checkVersion(root) {
		return f, f.problems.asError()
	}
	f.top = f.readMapping(root, "a course", manifestKeys)
	if f.top.isMissing("version") {
		f.errorf(root, "the format's version is missing; add version: %d", Version)
	}
	f.manifest = Manifest{
		Title:      f.readString(f.top.get("title")),
		KitPackage: f.readString(f.top.get("kit")),
		DemoFile:   f.readString(f.top.get("demo")),
		Order:      f.readExerciseNames(f.top.get("exercises")),
		Limits:     f.readLimits(f.top.get("limits"), courseLimitKeys, defaultLimits),
	}
	return f, f.problems.asError()
}

// readExerciseNames returns the names in list, and records a problem for each that is not valid or is repeated.
func (f *manifestFile) readExerciseNames(list *yamlnode.Node) (names []string) {
	for _, item := range f.readList(list, "exercises") {
		name := f.readString(item)
		switch {
		case name == "" && !isEmpty(item):
			continue // The item is not text, which has been reported.
		case !ValidName(name):
			f.errorf(item, "%q cannot be an exercise; use a Go package name in lower case", name)
		case slices.Contains(names, name):
			f.errorf(item, "the exercise %s is listed twice; remove one", name)
		}
		names = append(names, name)
	}
	return names
}

// exerciseNode returns the item of the "exercises" list that names Order[i] in a manifest that has no mistakes.
func (f *manifestFile) exerciseNode(i int) *yamlnode.Node { return f.top.get("exercises").Items[i] }

// errorAtKey records a problem at the value of a top-level key, or at the start
// of the document if the key is absent. It returns all the file's problems as an error.
func (f *manifestFile) errorAtKey(key, format string, args ...any) error {
	f.errorf(cmp.Or(f.top.get(key), f.top.node), format, args...)
	return f.problems.asError()
}

// ValidName reports whether an exercise may have this name. It must be a Go identifier of lower-case ASCII
// letters, digits and underscores that starts with a letter, does not end in _test, and is not reserved.
func ValidName(name string) bool {
	if !token.IsIdentifier(name) || strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789_") != "" {
		return false
	}
	return name[0] != '_' && !strings.HasSuffix(name, "_test") && !slices.Contains(reservedNames, name)
}

// ResolveNames returns the name of the exercise that each command-line argument stands for. An argument may be
// the name, the path of the exercise's folder or stub, or "." inside that folder, in any letter case.
// It returns an error for the first argument that stands for no exercise.
func (m Manifest) ResolveNames(args ...string) ([]string, error) {
	var names []string
	for _, arg := range args {
		name := filepath.Base(arg)
		if arg == "." {
			if dir, err := os.Getwd(); err == nil {
				name = filepath.Base(dir)
			}
		}
		name = strings.ToLower(strings.TrimSuffix(name, ".go"))
		if !slices.Contains(m.Order, name) {
			return nil, errors.New(suggest.Unknown("exercise", arg, m.Order))
		}
		names = append(names, name)
	}
	return names, nil
}
