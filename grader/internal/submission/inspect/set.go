package inspect

import (
	"path"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
)

// A Set holds some of a student's packages by name, together with every package that they depend on.
type Set map[string]*Package

// Load inspects the named exercises and everything that they depend on. filesOf returns
// all of an exercise's files, including those of its helper packages.
func Load(c *course.Course, names []string, filesOf func(exercise string) []File) Set {
	set := Set{}
	for _, name := range names {
		set.load(c, name, filesOf)
	}
	return set
}

// load adds the named package and its dependencies to the set. It reports false for a
// helper package that has no files, whose importer is then refused.
func (s Set) load(c *course.Course, name string, filesOf func(exercise string) []File) bool {
	if s[name] != nil {
		return true
	}
	exercise := layout.Exercise(name)
	var files []File
	for _, file := range filesOf(exercise) {
		if path.Join(exercise, path.Dir(file.Name)) == name {
			file.Name = path.Base(file.Name)
			files = append(files, file)
		}
	}
	if files == nil && name != exercise {
		return false
	}
	p := Parse(c, name, files)
	s[name] = p
	for _, dep := range slices.Clone(p.Deps) {
		if !s.load(c, dep, filesOf) {
			importPath := c.API.Root + "/" + dep
			p.refuse(RefusedImport, p.Imports[importPath], importPath)
			p.Deps = slices.DeleteFunc(p.Deps, func(other string) bool { return other == dep })
		}
	}
	return true
}

// ImportClosure returns the names of a package and of all that it depends on, directly or not, sorted.
func (s Set) ImportClosure(name string) []string {
	found := []string{name}
	for i := 0; i < len(found); i++ {
		for _, dep := range s[found[i]].Deps {
			if !slices.Contains(found, dep) {
				found = append(found, dep)
			}
		}
	}
	slices.Sort(found)
	return found
}

// Filter returns the names in a package's [Set.ImportClosure] for which keep returns true.
func (s Set) Filter(name string, keep func(*Package) bool) []string {
	return slices.DeleteFunc(s.ImportClosure(name), func(dep string) bool { return !keep(s[dep]) })
}

// WithInitEffects returns the names in a package's import closure whose initialization can run code or fail.
func (s Set) WithInitEffects(name string) []string {
	return s.Filter(name, func(p *Package) bool { return p.HasInitEffects })
}
