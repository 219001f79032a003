package build

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// vetConfig is what the go command tells vet of a package.
type vetConfig struct {
	ID, ImportPath, Compiler, GoVersion, Stdout, VetxOutput string
	GoFiles                                                 []string
	ImportMap, PackageFile                                  map[string]string
	SucceedOnTypecheckFailure                               bool
}

// tooNew returns a complaint for each use of something that a later release than the course's
// added to the standard library. The compiler holds the language to a release, but only vet knows the library's.
func (j *job) tooNew(p *inspect.Package, built *archive) (string, error) {
	config := vetConfig{
		ID: p.Name, ImportPath: built.path, Compiler: "gc", GoVersion: j.language, Stdout: "out", VetxOutput: "facts",
		ImportMap: map[string]string{}, PackageFile: map[string]string{}, SucceedOnTypecheckFailure: true,
	}
	for _, dep := range built.deps {
		config.PackageFile[dep.path] = dep.file
	}
	for imported := range p.Imports {
		config.ImportMap[imported], config.PackageFile[imported] = imported, cmp.Or(j.std[imported], config.PackageFile[imported])
	}
	if j.language == j.toolchain.GoVersion || len(p.Imports) == 0 || !j.toolchain.Has("vet") {
		return "", nil
	}
	file, err := j.cached(built.key+".vet", built.lasting, nil, func(dir string) error {
		for _, f := range p.Files {
			config.GoFiles = append(config.GoFiles, f.Name)
			if err := os.WriteFile(filepath.Join(dir, f.Name), f.Source, 0o600); err != nil {
				return err
			}
		}
		data, _ := json.Marshal(config)
		if err := errors.Join(os.WriteFile(filepath.Join(dir, "vet.cfg"), data, 0o600), os.WriteFile(filepath.Join(dir, "out"), nil, 0o600)); err != nil {
			return err
		}
		return j.toolchain.Run(j.ctx, j.limits, dir, "vet", "-json", "-stdversion", "vet.cfg")
	})
	if err != nil {
		return "", fmt.Errorf("cannot hold the code to %s, since go vet failed: %s; use that release of Go", j.language, err.Error())
	}
	data, err := os.ReadFile(file)
	var found map[string]map[string][]struct{ Posn, Message string }
	_ = json.Unmarshal(data, &found) // it is empty if the source needed mending to compile
	var lines []string
	for _, d := range found[p.Name]["stdversion"] {
		message, _, _ := strings.Cut(d.Message, " (")
		lines = append(lines, "exercises/"+p.Name+"/"+d.Posn[strings.LastIndexAny(d.Posn, `/\`)+1:]+": "+message)
	}
	return strings.Join(lines, "\n"), err
}

// newer matches what the compiler says of a later release's features, if it is too old to know them.
var newer = regexp.MustCompile(`requires go1\.|must have no type parameters|undefined: (\w+)\.|\(type \W*(\w+)\.\S+ has no field or method`)

func (j *job) mayBeTooNew(complaint string) bool {
	return slices.ContainsFunc(newer.FindAllStringSubmatch(complaint, -1), func(m []string) bool {
		return !slices.ContainsFunc(slices.Collect(maps.Keys(j.course.API.Packages)), func(dir string) bool { return path.Base(dir) == m[1]+m[2] })
	})
}

func (j *job) releaseNote() string {
	return "This course is in Go " + strings.TrimPrefix(j.language, "go") + ", so nothing that a later release added can be used."
}
