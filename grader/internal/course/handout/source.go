package handout

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
)

// EngineModule is the path of the Go module that holds the grader.
const EngineModule = "example.com/huffgrade"

const (
	// graderDir is the folder of the engine within [EngineModule].
	graderDir = "grader"
	// engineModuleDir is the folder for a copy of [EngineModule] in the handout of another module.
	engineModuleDir = "engine"
	// engineImportPrefix starts the import path of every package below graderDir.
	engineImportPrefix = EngineModule + "/" + graderDir + "/"
	// builtInKit is the folder, below graderDir, of the kit that comes with the engine.
	builtInKit = "huffman"
)

var (
	// testOnlyDirs are the names of the folders that only tests use.
	testOnlyDirs = []string{"testdata", "gradingtest", "archivetest"}
	// answerDirs are the top folders of a course whose Go packages would give away answers.
	answerDirs = []string{layout.SolutionsRoot, "cases"}
)

// IsEngine reports whether a path in a handout is part of the grader's own source.
func IsEngine(name string) bool {
	return strings.HasPrefix(name, graderDir+"/") || strings.HasPrefix(name, engineModuleDir+"/")
}

// RemoveStaffFiles deletes the engine's files named *_full.go from files. Only instructors
// need them, and they would lengthen a student's first compile.
func RemoveStaffFiles(files map[string][]byte) {
	maps.DeleteFunc(files, func(name string, _ []byte) bool {
		return IsEngine(name) && strings.HasSuffix(name, "_full.go")
	})
}

// addGraderSource adds to files all that the handout's grader command is built from: the
// engine and the kit of c. The built-in kit is included only if the course uses it.
func addGraderSource(files map[string][]byte, c *course.Course, finder course.Finder) error {
	engineDir := graderDir
	if c.Module != EngineModule {
		engineDir = path.Join(engineModuleDir, graderDir)
		if err := addEngineModule(files, c, finder); err != nil {
			return err
		}
	}
	if err := addSourceTree(files, engineDir, finder.Engine); err != nil {
		return err
	}
	imported := map[string]bool{}
	if err := addKitPackage(files, c, c.KitPackage, imported); err != nil {
		return err
	}
	if !imported[engineImportPrefix+builtInKit] {
		unused := path.Join(engineDir, builtInKit) + "/"
		maps.DeleteFunc(files, func(name string, _ []byte) bool { return strings.HasPrefix(name, unused) })
	}
	return nil
}

// addKitPackage adds to files the package with an import path, and every package that it
// imports directly or indirectly. It skips the packages of other modules, of the engine and of
// the exercises. It records each import path that it meets in imported, even a skipped one.
// It returns an error if a package imports the course's solutions or cases.
func addKitPackage(files map[string][]byte, c *course.Course, importPath string, imported map[string]bool) error {
	if imported[importPath] {
		return nil
	}
	imported[importPath] = true
	dir, inCourse := strings.CutPrefix(importPath, c.Module+"/")
	_, inExercises := layout.Relative(dir)
	if !inCourse || inExercises || strings.HasPrefix(importPath, engineImportPrefix) {
		return nil
	}

	packageFiles := map[string][]byte{}
	source, err := fs.Sub(c.FS, dir)
	if err == nil {
		err = addSourceTree(packageFiles, dir, source)
	}
	if err != nil {
		return fmt.Errorf("the kit needs the package %s, which cannot be read: %w", importPath, err)
	}
	maps.Copy(files, packageFiles)

	for _, name := range slices.Sorted(maps.Keys(packageFiles)) {
		fset := token.NewFileSet()
		file, _ := parser.ParseFile(fset, name, packageFiles[name], parser.ImportsOnly)
		for _, spec := range file.Imports {
			dependency := signature.ImportPath(spec)
			if holdsAnswers(c, dependency) {
				return fmt.Errorf("%s: the kit is handed out, so importing %s would give away answers; "+
					"make the kit check an answer without computing the right one",
					fset.Position(spec.Pos()), dependency)
			}
			if err := addKitPackage(files, c, dependency, imported); err != nil {
				return err
			}
		}
	}
	return nil
}

// holdsAnswers reports whether an import path leads into the solutions or the cases of c.
func holdsAnswers(c *course.Course, importPath string) bool {
	dir, inCourse := strings.CutPrefix(importPath, c.Module+"/")
	topDir, _, _ := strings.Cut(dir, "/")
	return inCourse && slices.Contains(answerDirs, topDir)
}

// addSourceTree copies every file in the file system source into the map files, with dir in front of its path. It
// leaves out tests and the folders that only tests use, because some tests hold answers.
func addSourceTree(files map[string][]byte, dir string, source fs.FS) error {
	return fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains(testOnlyDirs, entry.Name()):
			return fs.SkipDir
		case !entry.IsDir() && !strings.HasSuffix(name, "_test.go"):
			files[path.Join(dir, name)], err = fs.ReadFile(source, name)
		}
		return err
	})
}
