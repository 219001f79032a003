package verify

import (
	"go/token"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/suggest"
)

func (v Verifier) rulesCanMatch() Claim {
	claim := Claim{Text: "everything that is forbidden exists"}
	var packages map[string][]string
	for _, e := range v.exercises() {
		for _, rule := range slices.Concat(e.Rules, e.Badges) {
			for _, entry := range rule.Forbid {
				if slices.Contains(inspect.Features, entry) {
					continue
				}
				if packages == nil {
					packages = v.importable()
				}
				if fault := v.unmatchable(entry, e, packages); fault != "" {
					claim.faultf(rule.Place, "%q can never match: %s", entry, fault)
				}
			}
		}
	}
	return claim
}

// importable lists the folders of the course's packages and the standard library's, by their last names.
func (v Verifier) importable() map[string][]string {
	packages := map[string][]string{}
	for dir := range v.Grader.Course.API.Packages {
		packages[path.Base(dir)] = append(packages[path.Base(dir)], "exercises/"+dir)
	}
	_ = fs.WalkDir(v.Grader.Builder.StandardSource(), ".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		} else if slices.Contains([]string{"cmd", "internal", "vendor", "testdata"}, entry.Name()) {
			return fs.SkipDir
		}
		packages[signature.BaseName(dir)] = append(packages[signature.BaseName(dir)], dir)
		return nil
	})
	return packages
}

func (v Verifier) unmatchable(entry string, e *course.Exercise, packages map[string][]string) string {
	pkg, member := inspect.SplitForbidden(entry)
	c := v.Grader.Course
	var members []string
	for _, dir := range packages[pkg] {
		files := inspect.ReadDir(v.Grader.Builder.StandardSource(), dir)
		if given, ours := strings.CutPrefix(dir, "exercises/"); ours {
			files = inspect.GivenFiles(c, given)
		}
		for name := range inspect.Parse(c, dir, files).Declared {
			if token.IsExported(name) && !strings.Contains(name, ".") && dir != "exercises/"+e.Name {
				members = append(members, name)
			}
		}
	}
	switch {
	case members == nil && pkg == e.Name:
		return "an exercise does not import itself; forbid a package that it could use"
	case members == nil:
		known := slices.Concat(inspect.Features, slices.Sorted(maps.Keys(packages)))
		return suggest.UnknownAmongMany("package or feature", pkg, slices.DeleteFunc(known, func(name string) bool { return name == pkg }))
	case member != "" && !slices.ContainsFunc(members, func(name string) bool { ok, _ := path.Match(member, name); return ok }):
		return suggest.UnknownAmongMany("member of "+pkg, member, slices.Sorted(slices.Values(members)))
	}
	return ""
}
