package build

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// A unit is one package to compile.
type unit struct {
	path  string // the import path
	files []source
	// instrument, if set, returns the files to compile in place of files. It is called only if the
	// cache has no archive, so its result must depend on nothing but files, settings and the imports.
	instrument func() ([]source, error)
	settings   string
	imports    []string
	// anyGoVersion means that the package is the grader's or the standard library's, so it
	// may use all that the installed Go has, and not only what the course's version has.
	anyGoVersion bool
	// shareable means that other submissions will need the very same package.
	shareable bool
}

// filesToCompile returns the unit's files, instrumented if the unit asks for that.
func (u unit) filesToCompile() ([]source, error) {
	if u.instrument == nil {
		return u.files, nil
	}
	return u.instrument()
}

// A source is one file of a unit.
type source struct {
	name string
	data []byte
}

// An archive is a compiled unit.
type archive struct {
	path      string // the import path
	file      string
	key       string // a hash of everything that went into it
	shareable bool   // the unit and all its dependencies are shareable
	deps      []*archive
}

// addWithDeps adds the files of a and of all that it depends on to archives, by import path.
func (a *archive) addWithDeps(archives map[string]string) {
	if archives[a.path] != "" {
		return
	}
	archives[a.path] = a.file
	for _, dep := range a.deps {
		dep.addWithDeps(archives)
	}
}

// compile returns u's archive, given those of its imports that are not standard packages. If
// the compiler refuses the source, the error is a [*toolchain.Rejection].
func (j *job) compile(u unit, deps []*archive) (*archive, error) {
	flags := j.compilerFlags(u)
	hash := sha256.New()
	fmt.Fprintln(hash, j.toolchain.ID, flags)
	if u.instrument != nil {
		fmt.Fprintln(hash, j.executableID, u.settings)
	}
	for _, file := range u.files {
		fmt.Fprintf(hash, "%s %d\n%s", file.name, len(file.data), file.data)
	}
	archives := map[string]string{}
	for _, importPath := range u.imports {
		if file := j.standardArchives[importPath]; file != "" {
			archives[importPath] = file
		}
	}
	a := &archive{path: u.path, deps: deps, shareable: u.shareable}
	for _, dep := range deps {
		fmt.Fprintln(hash, dep.key)
		archives[dep.path] = dep.file
		a.shareable = a.shareable && dep.shareable
	}
	a.key = fmt.Sprintf("%x", hash.Sum(nil)[:16])

	runCompiler := func(dir string) error {
		files, err := u.filesToCompile()
		if err != nil {
			return err
		}
		args := slices.Concat(flags, []string{"-trimpath", dir, "-importcfg", importConfig, "-o", outputFile})
		for _, file := range files {
			args = append(args, "./"+file.name)
		}
		if err := writeSources(dir, files); err != nil {
			return err
		}
		return j.toolchain.Run(j.ctx, j.limits, dir, "compile", args...)
	}
	var err error
	a.file, err = j.cachedOrRun(action{
		name: a.key + ".a", shareable: a.shareable, archives: archives, run: runCompiler,
	})
	if err != nil {
		return nil, err
	}
	return a, nil
}

// compilerFlags returns the flags that decide what the compiler makes of u.
func (j *job) compilerFlags(u unit) []string {
	goVersion := j.goVersion
	if u.anyGoVersion {
		goVersion = j.toolchain.GoVersion
	}
	// A worker runs for less time than inlining (which -l turns off) or debug information takes to build.
	flags := []string{"-p", u.path, "-lang=" + goVersion, "-complete", "-nolocalimports", "-dwarf=false", "-l", "-pack"}
	if j.toolchain.GoVersion == "go1.26" {
		// With slices kept on the stack, this version miscompiles a named result that is returned after recover.
		flags = append(flags, "-d=variablemakethreshold=0")
	}
	return flags
}

// writeSources writes files into dir.
func writeSources(dir string, files []source) error {
	for _, file := range files {
		if err := os.WriteFile(filepath.Join(dir, file.name), file.data, 0o600); err != nil {
			return err
		}
	}
	return nil
}
