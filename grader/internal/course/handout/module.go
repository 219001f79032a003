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
	"golang.org/x/mod/semver"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

// addEngineModule makes the course's module use a copy of the engine in engine/.
func addEngineModule(files map[string][]byte, c *course.Course, program course.Finder) error {
	stock, _ := course.ReadHandoutFiles(program.BuiltIn())
	if stock == nil {
		// This program was built by a workspace, or else by the course's module, which then requires all that the engine does.
		stock = map[string][]byte{}
		for _, name := range []string{"go.mod", "go.sum"} {
			stock[name], _ = fs.ReadFile(c.FS, name)
		}
		files["go.mod"] = stock["go.mod"]
	}
	own, ownErr := modfile.Parse("go.mod", []byte(textfile.Clean(files["go.mod"])), nil)
	needs, needsErr := modfile.Parse("go.mod", []byte(textfile.Clean(stock["go.mod"])), nil)
	if err := cmp.Or(ownErr, needsErr); err != nil {
		return fmt.Errorf("%w; mend it, and run grader stubs", err)
	}
	engine := new(modfile.File)
	err := errors.Join(engine.AddModuleStmt(EngineModule), engine.AddGoStmt(oldestGo))
	if own.Go == nil || version.Compare("go"+own.Go.Version, "go"+oldestGo) < 0 {
		err = errors.Join(err, own.AddGoStmt(oldestGo))
	}
	for _, r := range needs.Require {
		if r.Mod.Path == EngineModule {
			continue
		}
		engine.AddNewRequire(r.Mod.Path, r.Mod.Version, r.Indirect)
		if !slices.ContainsFunc(own.Require, func(has *modfile.Require) bool {
			return has.Mod.Path == r.Mod.Path && semver.Compare(has.Mod.Version, r.Mod.Version) >= 0
		}) {
			err = errors.Join(err, own.AddRequire(r.Mod.Path, r.Mod.Version))
		}
	}
	err = errors.Join(err, own.AddRequire(EngineModule, "v0.0.0"), own.AddReplace(EngineModule, "", "./engine", ""))
	own.Cleanup()
	files["go.mod"], files["engine/go.mod"] = modfile.Format(own.Syntax), modfile.Format(engine.Syntax)
	sums := slices.Sorted(strings.Lines(textfile.Clean(stock["go.sum"]) + string(files["go.sum"])))
	files["go.sum"] = []byte(strings.Join(slices.Compact(sums), ""))
	return err
}

const oldestGo = course.OldestGo + ".0"

// PortabilityWarning says why the files may not build on another machine, or is empty.
func PortabilityWarning(files map[string][]byte) string {
	own, err := modfile.Parse("go.mod", files["go.mod"], nil)
	for i := 0; err == nil && i < len(own.Replace); i++ {
		if r := own.Replace[i]; r.New.Version == "" && r.Old.Path != EngineModule {
			return fmt.Sprintf("go.mod points at %s, so this builds only where that folder is; require a published version to hand it out.", r.New.Path)
		}
	}
	return ""
}
