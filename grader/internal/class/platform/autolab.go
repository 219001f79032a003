package platform

import (
	"regexp"
	"strconv"
)

// Autolab names each hand-in for its student's e-mail address and its version.
var Autolab = &Platform{name: "Autolab", download: autolab, flat: true}

var autolabNamed = regexp.MustCompile(`^([^@\s]+@[^@\s_]+)_(\d+)_(.+)$`)

func autolab(items []item, _ evidence) (_ []*Student, strays []item, _ error) {
	var g grouper
	made := attempts{}
	for _, it := range items {
		if m := autolabNamed.FindStringSubmatch(it.name); m != nil {
			version, _ := strconv.Atoi(m[2])
			made.add(g.add(Student{Name: m[1], ID: m[1], Email: m[1]}), attempt{label: "version " + m[2], number: version + 1}, it.as(m[3]))
		} else {
			strays = append(strays, it)
		}
	}
	made.takeLast()
	return g.students, strays, nil
}
