// Package handout puts together what leaves the instructor's hands: the course
// without its solutions, and the source of a grader for it.
package handout

import (
	"bytes"
	_ "embed"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/textfile"
)

// EngineModule is the grader's own.
const EngineModule = "example.com/huffgrade"

// stockKit lies among the engine's source, and goes only with a course that uses it.
const stockKit = "huffman"

//go:embed readme.md.txt
var readme string

// Files returns the files of a workspace for c, by path. It holds the cases that
// c was loaded with, so hidden ones only if they were asked for.
func Files(c *course.Course, program course.Finder) (map[string][]byte, error) {
	files := Schemas(program)
	maps.Copy(files, c.HandoutFiles)
	names := append([]string{course.ManifestFile, course.HandoutArchive}, c.Files...)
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

	if files["exercises/"+c.Order[0]+"/README.md"] == nil {
		files["README.md"] = bytes.ReplaceAll(files["README.md"], []byte("/README.md"), []byte("/"+c.Order[0]+".go"))
	}

	engineDir := "grader"
	if c.Module != EngineModule {
		engineDir = "engine/grader"
		if err := addEngineModule(files, c, program); err != nil {
			return nil, err
		}
	}
	if err := addSource(files, engineDir, program.Engine); err != nil {
		return nil, err
	}
	used := map[string]bool{}
	if err := addKit(files, c, c.KitPackage, used); err != nil {
		return nil, err
	}
	if !used[EngineModule+"/grader/"+stockKit] {
		maps.DeleteFunc(files, func(name string, _ []byte) bool { return strings.HasPrefix(name, engineDir+"/"+stockKit+"/") })
	}
	return files, nil
}

// Schemas returns those that the program carries, by path.
func Schemas(program course.Finder) map[string][]byte {
	files, stock := map[string][]byte{}, program.BuiltIn().FS
	names, _ := fs.Glob(stock, "cases/*schema.json")
	for _, name := range names {
		files[name], _ = fs.ReadFile(stock, name)
	}
	return files
}

// RemoveStaffFiles leaves out the parts of the grader that only staff need, which would lengthen a student's first compile.
func RemoveStaffFiles(files map[string][]byte) {
	maps.DeleteFunc(files, func(name string, _ []byte) bool { return IsEngine(name) && strings.HasSuffix(name, "_full.go") })
}

// IsEngine reports whether a handout's file is part of the grader's own source.
func IsEngine(name string) bool {
	return strings.HasPrefix(name, "grader/") || strings.HasPrefix(name, "engine/")
}

// ignoreLine is what hides the exercises from wildcards, with its comment.
var ignoreLine = regexp.MustCompile(`(?m)(^//.*\n)*^ignore \./exercises\n\n?`)

// addKit adds a package of the course's own and those that it imports, and notes every import in used.
func addKit(files map[string][]byte, c *course.Course, pkg string, used map[string]bool) error {
	dir, own := strings.CutPrefix(pkg, c.Module+"/")
	seen := used[pkg]
	if used[pkg] = true; seen || !own || strings.HasPrefix(pkg, EngineModule+"/grader/") || strings.HasPrefix(dir, "exercises/") {
		return nil
	}
	added := map[string][]byte{}
	source, err := fs.Sub(c.FS, dir)
	if err == nil {
		err = addSource(added, dir, source)
	}
	if err != nil {
		return fmt.Errorf("the kit needs the package %s, which cannot be read: %w", pkg, err)
	}
	maps.Copy(files, added)
	for _, name := range slices.Sorted(maps.Keys(added)) {
		fset := token.NewFileSet()
		file, _ := parser.ParseFile(fset, name, added[name], parser.ImportsOnly)
		for _, spec := range file.Imports {
			imported := signature.ImportPath(spec)
			if within := strings.TrimPrefix(imported, c.Module+"/"); within != imported && slices.Contains([]string{"solutions", "cases"}, strings.Split(within, "/")[0]) {
				return fmt.Errorf("%s: the kit is handed out, so importing %s would give away answers; have it check an answer without working one out", fset.Position(spec.Pos()), imported)
			}
			if err := addKit(files, c, imported, used); err != nil {
				return err
			}
		}
	}
	return nil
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
		return fmt.Appendf(nil, layout, EngineModule, "", "")
	}
	return fmt.Appendf(nil, layout, EngineModule, fmt.Sprintf("\n\tkit %q", kitPackage), "Kit: kit.Kit()")
}
