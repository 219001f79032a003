package platform

import "regexp"

// Folders stands for a download that came from no platform. Each student has a folder, an archive
// or a file, and its name is taken for the student's.
var Folders = &Platform{name: "folders and zips"}

// studentPerItem returns a student for each item, named after the item without any extension.
// Items that give the same name, such as an archive and the folder that it was unpacked into, are one student.
func studentPerItem(items []item) []*Student {
	var set studentSet
	for _, it := range items {
		set.add(Student{Name: it.stem()}, it)
	}
	return set.students
}

// numberedCopy matches the name that a browser gives to a repeated download, such as "ada (1)", and captures "ada".
var numberedCopy = regexp.MustCompile(`^(.+?) ?\(\d+\)$`)

// guessLogins sets the possible logins of students who are named after their folders. If most of the names
// share a prefix, as the cloned repositories hw1-ada and hw1-bob do, the rest of each name may be a login.
// So may a name without the number of a repeated download.
func guessLogins(students []*Student) {
	prefixCounts := map[string]int{}
	maxCount := 0
	for _, s := range students {
		for _, prefix := range separatedPrefixes(s.Name) {
			prefixCounts[prefix]++
			maxCount = max(maxCount, prefixCounts[prefix])
		}
	}
	mostSharePrefix := maxCount > 1 && 2*maxCount > len(students)
	for _, s := range students {
		if match := numberedCopy.FindStringSubmatch(s.Name); match != nil {
			s.possibleLogins = append(s.possibleLogins, match[1])
		}
		for _, prefix := range separatedPrefixes(s.Name) {
			if mostSharePrefix && prefixCounts[prefix] == maxCount {
				s.possibleLogins = append(s.possibleLogins, s.Name[len(prefix):])
			}
		}
	}
}

// separatedPrefixes returns the prefixes of name that end in a hyphen or an underscore, other than name itself.
func separatedPrefixes(name string) []string {
	var prefixes []string
	for end := 1; end < len(name); end++ {
		if last := name[end-1]; last == '-' || last == '_' {
			prefixes = append(prefixes, name[:end])
		}
	}
	return prefixes
}
