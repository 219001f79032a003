// Package platform reads what a teaching assistant downloaded, and fills in the
// gradebook. All that is particular to one platform is in the file of its name.
package platform

import (
	"slices"
	"strings"
)

// all are the platforms, in the order in which a download is tried as theirs.
var all = []*Platform{Gradescope, Moodle, Blackboard, Canvas}

// Folders stands for no platform: each student has a folder or a zip.
var Folders = &Platform{name: "folders and zips"}

// A Platform is a site on which students hand in their work.
type Platform struct {
	name string
	// download returns the students that it recognises, and the items that it does not.
	download func([]item) (students []*Student, strays []item, err error)
	// flat means that it puts no folders in a download.
	flat bool
	// localIDs means that its students' ids mean nothing on another platform.
	localIDs bool
	// anonymous, if set, reports whether it has hidden who the student is.
	anonymous func(*Student) bool
	gradebook *bookFormat // nil if none can be filled in
}

func (p *Platform) String() string { return p.name }

// A bookFormat is one platform's gradebook.
type bookFormat struct {
	looks string // for the message about a file that is no gradebook
	// headed recognises the headings. It is nil if they cannot be relied on, and
	// then a file that no other platform recognises is tried.
	headed func(*Book) bool
	// read finds the column, its maximum and the people, whose rows start at first.
	read func(b *Book, first int, column string) error
	// match, if set, finds a student of this platform's own, in place of their id.
	match func(*Book, *Student) []person
	// namesFolders means that staff may name a student's folder by a row's id.
	namesFolders bool
}

// Names lists the platforms, for a sentence.
func Names() string {
	var names []string
	for _, p := range all {
		names = append(names, p.name)
	}
	slices.Sort(names)
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
}
