package submission

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A helper is a package of the student's own, in a folder below an exercise's.
type helper struct {
	exercise, parent string // parent is the exercise's folder
	sub              string // the way down from there
	files            []candidate
}

var plainFolders = regexp.MustCompile(`^[\w-]+(/[\w-]+)*$`)

// findHelpers takes helpers out of the candidates. A folder is one if it lies
// below an exercise's and some file imports it as such.
func (f *finder) findHelpers() {
	owners, imports := map[string][]string{}, map[string]bool{}
	for _, c := range f.candidates {
		if owner, dir := f.owner(c), path.Dir(c.path); owner != "" && !slices.Contains(owners[dir], owner) {
			owners[dir] = append(owners[dir], owner)
		}
		for _, imported := range c.imports {
			for rest := imported; rest != ""; _, rest, _ = strings.Cut(rest, "/") {
				imports[rest] = true
			}
		}
	}
	f.helpers = map[string]*helper{}
	f.candidates = slices.DeleteFunc(f.candidates, func(c candidate) bool {
		dir := path.Dir(c.path)
		for parent := dir; parent != "." && parent != "/" && f.helpers[dir] == nil; {
			parent = path.Dir(parent)
			sub := strings.TrimPrefix(dir, parent+"/")
			for _, exercise := range owners[parent] {
				if imports[exercise+"/"+sub] && plainFolders.MatchString(sub) {
					f.helpers[dir] = &helper{exercise: exercise, parent: parent, sub: sub}
				}
			}
		}
		if h := f.helpers[dir]; h != nil {
			h.files = append(h.files, c)
		}
		return f.helpers[dir] != nil
	})
}

// helperFiles returns the files of the helpers below the folder chosen for an exercise.
func (f *finder) helperFiles(exercise, chosen string) (files []inspect.File) {
	for _, dir := range slices.Sorted(maps.Keys(f.helpers)) {
		h := f.helpers[dir]
		if h.exercise != exercise || h.parent != chosen {
			continue
		}
		var all []contender
		for _, c := range h.files {
			all = append(all, f.examine(c, ""))
		}
		for _, file := range f.files(f.withoutRivals(all, path.Base(dir)), dir) {
			file.Name = h.sub + "/" + cmp.Or(file.Name, "refused")
			files = append(files, file)
		}
	}
	return files
}
