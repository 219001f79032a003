package platform

import "regexp"

// Folders stands for no platform: each student has a folder or an archive.
var Folders = &Platform{name: "folders and zips"}

// folders makes a student of each item. An archive and the folder that it was
// unpacked into are the same student.
func folders(items []item) []*Student {
	var g grouper
	for _, it := range items {
		g.add(Student{Name: it.stem()}, it)
	}
	return g.students
}

// guessLogins takes what follows the start that most names share for a login, as in
// the clones hw1-ada and hw1-bob.
func guessLogins(students []*Student) {
	shared, most := map[string]int{}, 0
	starts := func(name string) (all []string) {
		for i, r := range name[:max(0, len(name)-1)] {
			if r == '-' || r == '_' {
				all = append(all, name[:i+1])
			}
		}
		return all
	}
	for _, s := range students {
		for _, start := range starts(s.Name) {
			shared[start]++
			most = max(most, shared[start])
		}
	}
	for _, s := range students {
		// A second download of ada.zip is hers too.
		if m := numberedCopy.FindStringSubmatch(s.Name); m != nil {
			s.logins = append(s.logins, m[1])
		}
		for _, start := range starts(s.Name) {
			if shared[start] == most && most > 1 && 2*most > len(students) {
				s.logins = append(s.logins, s.Name[len(start):])
			}
		}
	}
}

var numberedCopy = regexp.MustCompile(`^(.+?) ?\(\d+\)$`)
