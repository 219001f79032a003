// Package typed finds the types in a student's source, without building it.
package typed

import (
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/typecheck"
)

// A Checker type-checks the packages of one submission.
type Checker struct {
	Course   *course.Course
	Packages inspect.Set
	// Standard returns the parsed package of the standard library with an import path.
	Standard func(importPath string) *inspect.Package
}

// Check returns the types in p, ignoring any errors. Reading the standard library takes longer
// than all the rest, so only the named standard packages are read. An expression that
// depends on any other has no type.
func (c Checker) Check(p *inspect.Package, standard ...string) *types.Info {
	load := func(importPath string) typecheck.Source {
		name, inCourse := strings.CutPrefix(importPath, c.Course.API.Root+"/")
		switch {
		case slices.Contains(standard, importPath):
			return c.Standard(importPath).Source()
		case !inCourse:
			return typecheck.Source{}
		case c.Packages[name] != nil:
			return c.Packages[name].Source()
		}
		return inspect.Parse(c.Course, name, inspect.GivenFiles(c.Course, name)).Source()
	}
	_, info := typecheck.New(load).Check(c.Course.API.Root+"/"+p.Name, p.Source())
	return info
}
