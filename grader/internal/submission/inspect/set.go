package inspect

import (
	"path"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
)

// A Set is some of a student's packages, by name, with all that they import.
type Set map[string]*Package

// Load inspects the named exercises. filesOf returns an exercise's files, those
// of its helpers included.
func Load(c *course.Course, names []string, filesOf func(exercise string) []File) Set {
	set := Set{}
	var load func(name string) bool
	load = func(name string) bool {
		if set[name] != nil {
			return true
		}
		var files []File
		for _, file := range filesOf(layout.Exercise(name)) {
			if path.Join(layout.Exercise(name), path.Dir(file.Name)) == name {
				file.Name = path.Base(file.Name)
				files = append(files, file)
			}
		}
		if files == nil && name != layout.Exercise(name) {
			return false
		}
		p := Parse(c, name, files)
		set[name] = p
		for _, dep := range slices.Clone(p.Deps) {
			if imported := c.API.Root + "/" + dep; !load(dep) {
				p.Refuse(p.Imports[imported], Foreign(c, imported))
				p.Deps = slices.DeleteFunc(p.Deps, func(other string) bool { return other == dep })
			}
		}
		return true
	}
	for _, name := range names {
		load(name)
	}
	return set
}

// ImportClosure returns name and the packages that it imports, directly or not, sorted.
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

// Filter returns those of name's closure of which something is true.
func (s Set) Filter(name string, test func(*Package) bool) []string {
	return slices.DeleteFunc(s.ImportClosure(name), func(dep string) bool { return !test(s[dep]) })
}

// WithInitEffects returns those of name's closure that are.
func (s Set) WithInitEffects(name string) []string {
	return s.Filter(name, func(p *Package) bool { return p.HasInitEffects })
}
