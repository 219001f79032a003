// Package handout puts together what leaves the instructor's hands: the course
// without its solutions, and the source of a grader for it.
package handout

import (
	_ "embed"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

const engineModule = "example.com/huffgrade"

//go:embed readme.md.txt
var readme string

// Files returns the files of a workspace for c, by path. It holds the cases that
// c was loaded with, so hidden ones only if they were asked for.
func Files(c *course.Course, program course.Finder) (map[string][]byte, error) {
	files := maps.Clone(c.Pristine)
	names := append([]string{course.ManifestFile, course.PristineFile}, c.Files...)
	if c.DemoFile != "" {
		names = append(names, c.DemoFile)
	}
	schemas, _ := fs.Glob(c.FS, "cases/*schema.json")
	for _, name := range append(names, schemas...) {
		data, err := fs.ReadFile(c.FS, name)
		if err != nil {
			return nil, fmt.Errorf("the course names a file that cannot be read: %w", err)
		}
		files[name] = []byte(textfile.Clean(data))
	}
	files["README.md"] = []byte(strings.NewReplacer("TITLE", c.Title, "FIRST", c.Order[0]).Replace(readme))
	files[".gitignore"] = []byte("/.huffgrade/backups/\n/.huffgrade/hints.json\n/*.zip\n")
	files["cmd/grader/main.go"] = mainFile(c.KitPackage)
	files["go.mod"] = ignoreLine.ReplaceAll(files["go.mod"], nil)

	engineDir := "grader"
	if c.Module != engineModule {
		engine, _ := course.ReadPristine(program.BuiltIn())
		if engine["go.mod"] == nil {
			// This program was built by the course's module, which requires the engine already.
			return files, addKit(files, c)
		}
		engineDir = "engine/grader"
		files["engine/go.mod"], files["go.sum"] = ignoreLine.ReplaceAll(engine["go.mod"], nil), engine["go.sum"]
		files["go.mod"] = fmt.Appendf(nil, "%s\nrequire %s v0.0.0\n\nreplace %[2]s => ./engine\n",
			strings.Replace(string(files["engine/go.mod"]), engineModule, c.Module, 1), engineModule)
	}
	if err := addSource(files, engineDir, program.Engine); err != nil {
		return nil, err
	}
	return files, addKit(files, c)
}

// Lighten leaves out the parts of the grader that only staff need, which would lengthen a student's first compile.
func Lighten(files map[string][]byte) {
	maps.DeleteFunc(files, func(name string, _ []byte) bool { return IsEngine(name) && strings.HasSuffix(name, "_full.go") })
}

// IsEngine reports whether a handout's file is part of the grader's own source.
func IsEngine(name string) bool {
	return strings.HasPrefix(name, "grader/") || strings.HasPrefix(name, "engine/")
}

var localReplace = regexp.MustCompile(`=>\s*("?(?:[./]|\w:).*)`)

// Caveat says why the files may not build on another machine, or is empty.
func Caveat(files map[string][]byte) string {
	if path := localReplace.FindSubmatch(files["go.mod"]); path != nil && files["engine/go.mod"] == nil {
		return fmt.Sprintf("go.mod points at %s, so this builds only where that folder is; require a published version to hand it out.", path[1])
	}
	return ""
}

// ignoreLine is what hides the exercises from wildcards, with its comment.
var ignoreLine = regexp.MustCompile(`(?m)(^//.*\n)*^ignore \./exercises\n\n?`)

// addKit adds a kit that is the course's own.
func addKit(files map[string][]byte, c *course.Course) error {
	dir, own := strings.CutPrefix(c.KitPackage, c.Module+"/")
	if !own || strings.HasPrefix(c.KitPackage, engineModule+"/grader/") {
		return nil
	}
	source, err := fs.Sub(c.FS, dir)
	if err != nil {
		return err
	}
	return addSource(files, dir, source)
}

// addSource leaves out tests, some of which hold answers.
func addSource(files map[string][]byte, dir string, source fs.FS) error {
	return fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{"testdata", "gradingtest", "archivetest"}, entry.Name()):
			return fs.SkipDir
		case !entry.IsDir() && !strings.HasSuffix(name, "_test.go"):
			files[path.Join(dir, name)], err = fs.ReadFile(source, name)
		}
		return err
	})
}

func mainFile(kitPackage string) []byte {
	const layout = `// Grader checks the exercises in this workspace.
package main

import (
	"%s/grader"%s
)

func main() {
	grader.Main(grader.Config{%s})
}
`
	if kitPackage == "" {
		return fmt.Appendf(nil, layout, engineModule, "", "")
	}
	return fmt.Appendf(nil, layout, engineModule, fmt.Sprintf("\n\tkit %q", kitPackage), "Kit: kit.Kit()")
}
