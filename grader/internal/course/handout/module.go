package handout

import (
	"cmp"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

// oldestGo is the oldest Go version that can build the engine, as go.mod writes it.
const oldestGo = course.OldestGo + ".0"

// addEngineModule changes go.mod and go.sum in files so that the course's module uses a copy
// of the engine in [engineModuleDir], and adds a go.mod for that copy.
func addEngineModule(files map[string][]byte, c *course.Course, finder course.Finder) error {
	// The built-in course's go.mod and go.sum list the engine's dependencies.
	reference, _ := course.ReadHandoutFiles(finder.BuiltIn())
	if reference == nil {
		// A program without a built-in course was built in a workspace or in the course's own
		// module. The go.mod there already requires all that the engine does.
		reference = map[string][]byte{}
		for _, name := range []string{"go.mod", "go.sum"} {
			reference[name], _ = fs.ReadFile(c.FS, name)
		}
		files["go.mod"] = reference["go.mod"]
	}
	courseMod, courseErr := parseGoMod(files["go.mod"])
	referenceMod, referenceErr := parseGoMod(reference["go.mod"])
	if err := cmp.Or(courseErr, referenceErr); err != nil {
		return fmt.Errorf("%w; fix go.mod, and run grader stubs", err)
	}
	dependencies := slices.DeleteFunc(referenceMod.Require, func(r *modfile.Require) bool {
		return r.Mod.Path == EngineModule
	})

	engineMod, err := newEngineGoMod(dependencies)
	if err := errors.Join(err, requireEngine(courseMod, dependencies)); err != nil {
		return err
	}
	files["go.mod"] = modfile.Format(courseMod.Syntax)
	files[engineModuleDir+"/go.mod"] = modfile.Format(engineMod.Syntax)
	sums := slices.Sorted(strings.Lines(textfile.Clean(reference["go.sum"]) + string(files["go.sum"])))
	files["go.sum"] = []byte(strings.Join(slices.Compact(sums), ""))
	return nil
}

// parseGoMod parses a go.mod file, in whatever encoding it was saved.
func parseGoMod(data []byte) (*modfile.File, error) {
	return modfile.Parse("go.mod", []byte(textfile.Clean(data)), nil)
}

// newEngineGoMod returns the go.mod of a copy of the engine that requires dependencies.
func newEngineGoMod(dependencies []*modfile.Require) (*modfile.File, error) {
	mod := new(modfile.File)
	err := errors.Join(mod.AddModuleStmt(EngineModule), mod.AddGoStmt(oldestGo))
	for _, r := range dependencies {
		mod.AddNewRequire(r.Mod.Path, r.Mod.Version, r.Indirect)
	}
	return mod, err
}

// requireEngine changes mod to require the copy of the engine and the engine's dependencies.
// It raises a version in mod, including the Go version, only if that is too old for the engine.
func requireEngine(mod *modfile.File, dependencies []*modfile.Require) error {
	var errs []error
	if mod.Go == nil || version.Compare("go"+mod.Go.Version, "go"+oldestGo) < 0 {
		errs = append(errs, mod.AddGoStmt(oldestGo))
	}
	for _, r := range dependencies {
		if !requiresAtLeast(mod, r.Mod) {
			errs = append(errs, mod.AddRequire(r.Mod.Path, r.Mod.Version))
		}
	}
	errs = append(errs,
		mod.AddRequire(EngineModule, "v0.0.0"),
		mod.AddReplace(EngineModule, "", "./"+engineModuleDir, ""))
	mod.Cleanup()
	return errors.Join(errs...)
}

// requiresAtLeast reports whether mod requires the wanted module at the wanted version or a newer one.
func requiresAtLeast(mod *modfile.File, wanted module.Version) bool {
	return slices.ContainsFunc(mod.Require, func(r *modfile.Require) bool {
		return r.Mod.Path == wanted.Path && semver.Compare(r.Mod.Version, wanted.Version) >= 0
	})
}

// PortabilityWarning returns a warning if the go.mod in files replaces a module other than the
// engine with a local folder, which another machine will not have. Otherwise it returns "".
func PortabilityWarning(files map[string][]byte) string {
	mod, err := modfile.Parse("go.mod", files["go.mod"], nil)
	if err != nil {
		return ""
	}
	for _, r := range mod.Replace {
		isLocalFolder := r.New.Version == ""
		if isLocalFolder && r.Old.Path != EngineModule {
			return fmt.Sprintf("go.mod points at %s, so these files build only on a computer that has that folder. "+
				"Before you hand them out, require a published version of the module instead.", r.New.Path)
		}
	}
	return ""
}
