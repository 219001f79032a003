package inspect

import (
	"path"
	"slices"

	"example.com/huffgrade/grader/internal/course"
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
		for _, file := range filesOf(Owner(name)) {
			if path.Join(Owner(name), path.Dir(file.Name)) == name {
				file.Name = path.Base(file.Name)
				files = append(files, file)
			}
		}
		if files == nil && name != Owner(name) {
			return false
		}
		p := Parse(c, name, files)
		set[name] = p
		for _, dep := range slices.Clone(p.Needs) {
			if imported := c.API.Root + "/" + dep; !load(dep) {
				p.Refuse(p.Imports[imported], Foreign(c, imported))
				p.Needs = slices.DeleteFunc(p.Needs, func(other string) bool { return other == dep })
			}
		}
		return true
	}
	for _, name := range names {
		load(name)
	}
	return set
}

// Closure returns name and the packages that it imports, directly or not, sorted.
func (s Set) Closure(name string) []string {
	found := []string{name}
	for i := 0; i < len(found); i++ {
		for _, dep := range s[found[i]].Needs {
			if !slices.Contains(found, dep) {
				found = append(found, dep)
			}
		}
	}
	slices.Sort(found)
	return found
}

// Where returns those of name's closure of which something is true.
func (s Set) Where(name string, test func(*Package) bool) []string {
	return slices.DeleteFunc(s.Closure(name), func(dep string) bool { return !test(s[dep]) })
}

// Restless returns those of name's closure that are.
func (s Set) Restless(name string) []string {
	return s.Where(name, func(p *Package) bool { return p.Restless })
}
