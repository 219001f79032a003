package build

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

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
