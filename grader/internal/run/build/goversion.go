package build

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// vetConfig is the description of a package that the go command gives to the vet tool.
type vetConfig struct {
	ID, ImportPath, Compiler, GoVersion string
	Stdout, VetxOutput                  string
	GoFiles                             []string
	ImportMap, PackageFile              map[string]string
	SucceedOnTypecheckFailure           bool
}

// usesOfNewerLibrary returns an error line for each use in p of something that the standard library gained
// after the course's Go version. The compiler holds the language to a version, but only vet knows the library's.
func (j *job) usesOfNewerLibrary(p *inspect.Package, built *archive) (lines []string, _ error) {
	if j.goVersion == j.toolchain.GoVersion || len(p.Imports) == 0 || !j.toolchain.HasTool("vet") {
		return nil, nil
	}
	config, _ := json.Marshal(j.vetConfigFor(p, built))
	runVet := func(dir string) error {
		files := append(sourcesOf(p), source{"vet.cfg", config}, source{name: outputFile})
		if err := writeSources(dir, files); err != nil {
			return err
		}
		return j.toolchain.Run(j.ctx, j.limits, dir, "vet", "-json", "-stdversion", "vet.cfg")
	}
	file, err := j.cachedOrRun(action{name: built.key + ".vet", shareable: built.shareable, run: runVet})
	if overLimit(err) != nil {
		return nil, err
	}
	if err != nil {
		// The error is not wrapped, so that no caller takes vet's rejection for the student's fault.
		return nil, fmt.Errorf("cannot check that the code keeps to %s, since go vet failed: %s; "+
			"use that version of Go", j.goVersion, err.Error())
	}
	data, err := os.ReadFile(file)
	var found map[string]map[string][]struct{ Posn, Message string }
	_ = json.Unmarshal(data, &found) // There is no output if functions had to be disabled for p to compile.
	for _, diagnostic := range found[p.Name]["stdversion"] {
		position := diagnostic.Posn[strings.LastIndexAny(diagnostic.Posn, `/\`)+1:]
		message, _, _ := strings.Cut(diagnostic.Message, " (")
		lines = append(lines, layout.File(p.Name, position)+": "+message)
	}
	return lines, err
}

// vetConfigFor describes p, which was compiled to built, for the vet tool.
func (j *job) vetConfigFor(p *inspect.Package, built *archive) vetConfig {
	config := vetConfig{
		ID: p.Name, ImportPath: built.path, Compiler: "gc", GoVersion: j.goVersion,
		Stdout: outputFile, VetxOutput: "facts", SucceedOnTypecheckFailure: true,
		ImportMap: map[string]string{}, PackageFile: map[string]string{},
	}
	for _, file := range p.Files {
		config.GoFiles = append(config.GoFiles, file.Name)
	}
	for _, dep := range built.deps {
		config.PackageFile[dep.path] = dep.file
	}
	for importPath := range p.Imports {
		config.ImportMap[importPath] = importPath
		config.PackageFile[importPath] = cmp.Or(j.standardArchives[importPath], config.PackageFile[importPath])
	}
	return config
}

// newerFeature matches what a compiler says about a feature of a later version. Either
// group is the name of the package in which something was not found.
var newerFeature = regexp.MustCompile(`requires go1\.|must have no type parameters|` +
	`undefined: (\w+)\.|\(type \W*(\w+)\.\S+ has no field or method`)

// mayNeedNewerGo reports whether a compile error could come from using a later Go than the course's.
// Something that is missing from one of the course's own packages cannot.
func (j *job) mayNeedNewerGo(failure CompileError) bool {
	var coursePackages []string
	for name := range j.course.API.Packages {
		coursePackages = append(coursePackages, path.Base(name))
	}
	return slices.ContainsFunc(newerFeature.FindAllStringSubmatch(strings.Join(failure.Lines, "\n"), -1),
		func(match []string) bool { return !slices.Contains(coursePackages, match[1]+match[2]) })
}
