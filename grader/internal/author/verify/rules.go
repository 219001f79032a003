package verify

import (
	"go/token"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
	"example.com/huffgrade/grader/internal/suggest"
)

// checkForbiddenNamesExist checks that every entry in the "forbid" list of a rule or a badge names a
// language feature, a package or a member of a package. A misspelled entry would forbid nothing.
func (v verifier) checkForbiddenNamesExist() claim {
	result := claim{text: "each name in a forbid list is a real package, function or feature"}
	// Listing the standard library is slow, and many courses never need the list.
	index := sync.OnceValue(func() packageIndex {
		return newPackageIndex(v.grader.Course, v.grader.Builder.StandardSource())
	})
	for _, exercise := range v.selectedExercises() {
		for _, rule := range slices.Concat(exercise.Rules, exercise.Badges) {
			for _, entry := range rule.Forbid {
				if slices.Contains(typed.Features, entry) {
					continue
				}
				if reason := index().whyNeverMatches(entry, exercise.Name); reason != "" {
					result.addProblem(rule.Place, "%q can never match: %s", entry, reason)
				}
			}
		}
	}
	return result
}

// A packageIndex finds, by name, the packages of a course and of the standard library.
type packageIndex struct {
	course *course.Course
	stdlib fs.FS // the source of the standard library
	// dirs maps a package name to the folders of the packages with that name. The folder of a course's
	// package starts with [layout.Root], and every other folder is in stdlib.
	dirs map[string][]string
}

// newPackageIndex returns an index of the packages of c and of the importable packages in stdlib.
func newPackageIndex(c *course.Course, stdlib fs.FS) packageIndex {
	dirs := map[string][]string{}
	for pkg := range c.API.Packages {
		name := path.Base(pkg)
		dirs[name] = append(dirs[name], layout.Dir(pkg))
	}
	_ = fs.WalkDir(stdlib, ".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if slices.Contains([]string{"cmd", "internal", "vendor", "testdata"}, entry.Name()) {
			return fs.SkipDir
		}
		name := signature.BaseName(dir)
		dirs[name] = append(dirs[name], dir)
		return nil
	})
	return packageIndex{course: c, stdlib: stdlib, dirs: dirs}
}

// whyNeverMatches returns the reason why a forbidden entry, such as "sort" or "slices.Sort*", matches
// nothing that the named exercise could use. It returns "" if the entry can match something.
func (x packageIndex) whyNeverMatches(entry, exercise string) string {
	pkg, pattern := typed.SplitForbidden(entry)
	members := x.exportedNames(pkg, exercise)
	if len(members) == 0 {
		if pkg == exercise {
			return "an exercise does not import itself; forbid a package that it could use"
		}
		known := slices.Concat(typed.Features, slices.Sorted(maps.Keys(x.dirs)))
		others := filter(known, func(name string) bool { return name != pkg })
		return suggest.UnknownAmongMany("package or feature", pkg, others)
	}
	matchesPattern := func(member string) bool {
		matched, _ := path.Match(pattern, member)
		return matched
	}
	if pattern != "" && !slices.ContainsFunc(members, matchesPattern) {
		return suggest.UnknownAmongMany("member of "+pkg, pattern, members)
	}
	return ""
}

// exportedNames returns, in sorted order, the exported names that the packages called pkg declare at their top
// level, without methods. importer is the name of an exercise, whose own package is left out.
func (x packageIndex) exportedNames(pkg, importer string) []string {
	var names []string
	for _, dir := range x.dirs[pkg] {
		if dir == layout.Dir(importer) {
			continue
		}
		for name := range inspect.Parse(x.course, dir, x.readDir(dir)).Declared {
			isMethod := strings.Contains(name, ".")
			if token.IsExported(name) && !isMethod {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return names
}

// readDir returns the source files of the package in one of the index's folders.
func (x packageIndex) readDir(dir string) []inspect.File {
	if pkg, inCourse := layout.Relative(dir); inCourse {
		return inspect.GivenFiles(x.course, pkg)
	}
	return inspect.ReadDir(x.stdlib, dir)
}
