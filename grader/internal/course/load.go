package course

import (
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/kit"
)

// Options say which cases [Load] reads.
type Options struct {
	Hidden          bool     // whether to read the hidden case files too
	Extra           []string // the paths on disk of more case files, or of folders of case files
	Only            []string // if not empty, only these exercises get their cases
	AllowUnanswered bool     // whether to accept a case that has no expected answer

	// ChooseOnly, if set, is given the result of [Outline] and returns the value for Only. Of the other
	// exercises nothing more is then read, not even their points, so a large course loads quickly.
	ChooseOnly func(outline *Course) ([]string, error)

	// Formats holds the formats of the kinds of check other than function calls.
	Formats []*Format
	// CallsOnly skips the cases that do not call a function, for a program that has no other kinds.
	CallsOnly bool
}

// Load reads a course with its cases. k is the kit that this program was built with, and is used only if the
// manifest names it. The mistakes in the course's YAML files are returned together, as [Problems].
// If the error is about the case files, Load also returns the course, with as much as could be read.
func Load(source Source, k kit.Kit, options Options) (*Course, error) {
	c, err := Outline(source, k)
	if err != nil {
		return nil, err
	}
	return c, c.readCases(options)
}

// Outline is like [Load], but reads only the manifest and the handout archive, for callers
// that need no cases. Each exercise of the result has only its Name and its Package.
func Outline(source Source, k kit.Kit) (*Course, error) {
	file, err := readManifestFile(source)
	if err != nil {
		return nil, err
	}
	manifest := file.manifest
	if manifest.KitPackage == "" {
		k = kit.Kit{}
	}
	if manifest.KitPackage != k.Package {
		return nil, file.errorAtKey("kit",
			"the course needs the kit %s, which this program lacks; use the course's own: go run ./cmd/grader",
			manifest.KitPackage)
	}
	if len(manifest.Order) == 0 {
		return nil, file.errorAtKey("exercises",
			"the course lists no exercises; list them under exercises, or run grader new NAME")
	}

	c := &Course{Source: source, Manifest: manifest, Kit: k, Codec: k.Notations, manifestFile: file}
	if c.HandoutFiles, err = ReadHandoutFiles(source); err != nil {
		return nil, err
	}
	c.Digest = digestOfOutline(file.text, c.HandoutFiles)
	c.Module = ModulePath(c.HandoutFiles["go.mod"])
	if c.API, err = signature.Load(c.Module, c.HandoutFiles, c.Order); err != nil {
		return nil, fmt.Errorf("%s: %w; fix the solution and run grader stubs", HandoutArchive, err)
	}
	for i, name := range c.Order {
		pkg := c.API.Packages[name]
		if pkg == nil || pkg.Name == "" {
			file.errorf(file.exerciseNode(i),
				"the exercise %s has no stub; check its spelling, or run grader stubs", name)
		}
		c.Exercises = append(c.Exercises, &Exercise{Name: name, Package: pkg})
	}
	if err := file.problems.asError(); err != nil {
		return nil, err
	}
	c.removeUnlistedDependents()
	return c, nil
}

// removeUnlistedDependents removes from c.API each package that imports an exercise, directly or indirectly,
// and is neither an exercise nor the adapter package. Such a package is left behind when an exercise is taken
// off the manifest's list. It cannot serve as given code, which must build whatever a student has written.
func (c *Course) removeUnlistedDependents() {
	givenCode := maps.Clone(c.API.Packages)
	delete(givenCode, signature.AdapterDir)
	for _, name := range c.Order {
		delete(givenCode, name)
	}
	needsStudentCode := slices.Clone(c.Order)
	for i := 0; i < len(needsStudentCode); i++ {
		importPath := c.API.Root + "/" + needsStudentCode[i]
		for dir, pkg := range givenCode {
			if slices.Contains(pkg.Imports, importPath) {
				needsStudentCode = append(needsStudentCode, dir)
				delete(givenCode, dir)
				delete(c.API.Packages, dir)
			}
		}
	}
}

// HandoutHeader is the first line of [HandoutArchive]. It holds the version of the archive's format.
const HandoutHeader = "huffgrade exercises, version 1. Written by \"grader stubs\"; do not edit.\n"

// ReadHandoutFiles returns the files in the course's [HandoutArchive], by their paths from the top of the course.
func ReadHandoutFiles(source Source) (map[string][]byte, error) {
	data, err := fs.ReadFile(source.FS, HandoutArchive)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %s; run grader stubs to write it", HandoutArchive, withoutPath(err))
	}
	archive := txtar.Parse([]byte(textfile.Clean(data)))
	if string(archive.Comment) != HandoutHeader {
		return nil, fmt.Errorf(
			"%s:1: this is not an archive that this grader wrote; run grader stubs, or install a newer grader",
			HandoutArchive)
	}
	files := map[string][]byte{}
	for _, file := range archive.Files {
		if !fs.ValidPath(file.Name) {
			return nil, fmt.Errorf("%s holds the path %q, which leaves the course; run grader stubs",
				HandoutArchive, file.Name)
		}
		files[file.Name] = file.Data
	}
	return files, nil
}

// ModulePath returns the module path that the text of a go.mod file declares, or "" if it declares none.
func ModulePath(gomod []byte) string {
	for line := range strings.Lines(textfile.Clean(gomod)) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == "module" {
			return strings.Trim(words[1], `"`)
		}
	}
	return ""
}
