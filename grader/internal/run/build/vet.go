package build

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strconv"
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
	if j.goVersion == j.toolchain.GoVersion || len(p.Imports) == 0 {
		return nil, nil
	}
	diagnostics, err := j.vet(p, built, "stdversion")
	if err != nil && overLimit(err) == nil {
		// The error is not wrapped, so that no caller takes vet's rejection for the student's fault.
		return nil, fmt.Errorf("cannot check that the code keeps to %s, since go vet failed: %s; "+
			"use that version of Go", j.goVersion, err.Error())
	}
	for _, d := range diagnostics {
		message, _, _ := strings.Cut(d.Message, " (")
		lines = append(lines, fmt.Sprintf("%s:%d:%d: %s", layout.File(p.Name, d.File), d.Line, d.Column, message))
	}
	return lines, err
}

// goTestChecks are the checks of vet that "go test" runs on a package before it runs any test.
var goTestChecks = []string{"atomic", "bools", "errorsas", "ifaceassert", "nilfunc", "printf", "stringintconv"}

// stopsGoTest returns what vet finds in an exercise that would keep "go test" from running its tests. Vet takes as
// long as the compiler, and what it finds is nearly always a debug print, so only code that prints is checked.
func (j *job) stopsGoTest(exercise string, built *archive) []Diagnostic {
	p := j.packages[exercise]
	if !p.Prints {
		return nil
	}
	diagnostics, _ := j.vet(p, built, goTestChecks...) // The remark is not worth failing for.
	return diagnostics
}

// A Diagnostic is one thing that vet has found in a package.
type Diagnostic struct {
	File         string // the Name of one of the package's files
	Line, Column int
	Message      string
}

// vetPosition matches the end of a position as vet prints it. The groups are the file's name, the line and the column.
var vetPosition = regexp.MustCompile(`([^/\\]+):(\d+):(\d+)$`)

// vet runs the named checks on p, which was compiled to built. It finds nothing
// if this Go has no vet, or if functions had to be disabled for p to compile.
func (j *job) vet(p *inspect.Package, built *archive, checks ...string) (diagnostics []Diagnostic, _ error) {
	if !j.toolchain.HasTool("vet") {
		return nil, nil
	}
	config, _ := json.Marshal(j.vetConfigFor(p, built))
	args := []string{"-json"}
	for _, check := range checks {
		args = append(args, "-"+check)
	}
	runVet := func(dir string) error {
		files := append(sourcesOf(p), source{"vet.cfg", config}, source{name: outputFile})
		if err := writeSources(dir, files); err != nil {
			return err
		}
		return j.toolchain.Run(j.ctx, j.limits, dir, "vet", append(args, "vet.cfg")...)
	}
	name := built.key + "-" + checks[0] + ".vet"
	file, err := j.cachedOrRun(action{name: name, shareable: built.shareable, run: runVet})
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(file)
	var found map[string]map[string][]struct{ Posn, Message string }
	_ = json.Unmarshal(data, &found)
	for _, check := range checks {
		for _, item := range found[p.Name][check] {
			if position := vetPosition.FindStringSubmatch(item.Posn); position != nil {
				line, _ := strconv.Atoi(position[2])
				column, _ := strconv.Atoi(position[3])
				diagnostics = append(diagnostics, Diagnostic{position[1], line, column, item.Message})
			}
		}
	}
	return diagnostics, err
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
