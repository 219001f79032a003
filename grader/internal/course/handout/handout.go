// Package handout assembles the files that an instructor hands out: the course without its
// solutions, and the source of a grader for it. The grader's own source is called the engine.
package handout

import (
	_ "embed"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

const (
	// schemaPattern matches the paths of the JSON schemas with which editors check case files.
	schemaPattern = "cases/*schema.json"
	// gitignore is the text of a handout's .gitignore file.
	gitignore = "/.huffgrade/backups/\n/.huffgrade/hints.json\n/*.zip\n"
)

// readmeTemplate is the text of a handout's README.md, with placeholders that [readme] replaces.
//
//go:embed readme.md.txt
var readmeTemplate string

// ignoreDirective matches the line of go.mod that hides the exercises from patterns such as
// ./..., together with the comment above that line.
var ignoreDirective = regexp.MustCompile(`(?m)(^//.*\n)*^ignore \./` + layout.Root + `\n\n?`)

// Files returns the files of a workspace for c, by path. They include the cases that c was
// loaded with, so they include hidden cases only if those were loaded. The engine and the
// default schemas come from finder.
func Files(c *course.Course, finder course.Finder) (map[string][]byte, error) {
	files := Schemas(finder)
	maps.Copy(files, c.HandoutFiles)
	if err := addCaseFiles(files, c); err != nil {
		return nil, err
	}
	files["README.md"] = readme(c)
	files[".gitignore"] = []byte(gitignore)
	files["cmd/grader/main.go"] = mainFile(c.KitPackage)
	files["go.mod"] = ignoreDirective.ReplaceAll(files["go.mod"], nil)
	if err := addGraderSource(files, c, finder); err != nil {
		return nil, err
	}
	return files, nil
}

// Schemas returns the JSON schemas of the program's built-in course, by path. The map is
// empty, but not nil, if the program has no built-in course.
func Schemas(finder course.Finder) map[string][]byte {
	builtIn := finder.BuiltIn().FS
	files := map[string][]byte{}
	names, _ := fs.Glob(builtIn, schemaPattern)
	for _, name := range names {
		files[name], _ = fs.ReadFile(builtIn, name)
	}
	return files
}

// addCaseFiles adds to files the manifest of c, its archive of exercises, its case files, its
// demo text and its schemas, all converted to UTF-8 with LF line ends.
func addCaseFiles(files map[string][]byte, c *course.Course) error {
	names := append([]string{course.ManifestFile, course.HandoutArchive}, c.Files...)
	if c.DemoFile != "" {
		names = append(names, c.DemoFile)
	}
	schemas, _ := fs.Glob(c.FS, schemaPattern)
	for _, name := range slices.Concat(names, schemas) {
		data, err := fs.ReadFile(c.FS, name)
		if err != nil {
			return fmt.Errorf("the course names a file that cannot be read: %w", err)
		}
		files[name] = []byte(textfile.Clean(data))
	}
	return nil
}

// readme returns the handout's README.md. It links to the README of the first exercise, or
// to the stub of that exercise if the exercise has no README.
func readme(c *course.Course) []byte {
	firstPage := layout.Readme(c.Order[0])
	if c.HandoutFiles[firstPage] == nil {
		firstPage = layout.Stub(c.Order[0])
	}
	return []byte(strings.NewReplacer("{{title}}", c.Title, "{{firstPage}}", firstPage).Replace(readmeTemplate))
}

// mainFile returns the source of the handout's grader command. The command uses the kit with
// the import path kitPackage, or no kit if kitPackage is "".
func mainFile(kitPackage string) []byte {
	const format = `// Grader checks the exercises in this workspace.
package main

import (
	"%s/grader"%s
)

func main() {
	grader.Main(grader.Config{%s})
}
`
	if kitPackage == "" {
		return fmt.Appendf(nil, format, EngineModule, "", "")
	}
	return fmt.Appendf(nil, format, EngineModule, fmt.Sprintf("\n\tkit %q", kitPackage), "Kit: kit.Kit()")
}
