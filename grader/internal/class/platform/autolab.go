package platform

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Autolab names each hand-in for its student's e-mail address and its version.
var Autolab = &Platform{name: "Autolab", download: autolab, flat: true}

var (
	autolabNamed = regexp.MustCompile(`^(?:[^@\s]+@[^@\s_]+_)??([^@\s]+@[^@\s_]+)_(\d+)_(.+)$`) // older ones have the address twice
	// The address goes before the last two parts, so after the version if the hand-in's name has underscores.
	autolabSplit = regexp.MustCompile(`^(\d+)(_[^@\s]+@[^@\s_]+)_([^_]+_[^_]+)$`)
)

func autolab(items []item, e evidence) (_ []*Student, strays []item, _ error) {
	var g grouper
	made, before := attempts{}, beforeAddress(items, e.book)
	for _, it := range items {
		m := autolabNamed.FindStringSubmatch(it.name)
		if split := autolabSplit.FindStringSubmatch(it.name); split != nil && before != "" {
			m = []string{it.name, split[2][len(before):], split[1], split[3]}
		}
		if m == nil {
			strays = append(strays, it)
			continue
		}
		version, _ := strconv.Atoi(m[2])
		made.add(g.add(Student{Name: m[1], ID: m[1], Email: m[1], logins: strings.Split(m[1], "@")[:1]}), attempt{label: "version " + m[2], number: version + 1}, it.as(m[3]))
	}
	made.takeLast()
	return g.students, strays, nil
}

// beforeAddress returns what lies between the version and the address, or "" if the address comes first.
func beforeAddress(items []item, book *Book) string {
	var owners []string
	for _, it := range items {
		if m := autolabSplit.FindStringSubmatch(it.name); m != nil {
			owners = append(owners, m[2])
		} else if autolabNamed.MatchString(it.name) {
			return ""
		}
	}
	if slices.Sort(owners); owners == nil {
		return ""
	}
	return titleOf(owners, nil, book)
}
