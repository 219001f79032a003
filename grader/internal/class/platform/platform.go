// Package platform reads what a teaching assistant downloaded, and fills in the
// gradebook. All that is particular to one platform is in the file of its name.
package platform

import (
	"errors"
	"regexp"
	"strings"

	"example.com/huffgrade/grader/internal/suggest"
)

// all are the platforms, in the order in which a download is tried as theirs.
var all = []*Platform{Gradescope, Moodle, Brightspace, Blackboard, Autolab, Canvas}

// A Platform is a site on which students hand in their work.
type Platform struct {
	name string
	// download returns the students that it recognises, and the items that it does not.
	download func([]item, evidence) (students []*Student, strays []item, err error)
	// flat means that it puts no folders in a download.
	flat bool
	// localIDs means that its students' ids mean nothing on another platform.
	localIDs  bool
	gradebook *bookFormat // nil if none can be filled in

	// Upload says where a zip of feedback goes, or is empty if it takes none.
	Upload string
	// Untimed, if set, says more of why a download has no times.
	Untimed string
}

func (p *Platform) String() string { return p.name }

// evidence is what is known of a download besides its names.
type evidence struct {
	book *Book // or nil
	told bool  // staff have said that it is this platform's
}

// A bookFormat is one platform's gradebook.
type bookFormat struct {
	looks string // for the message about a file that is no gradebook
	// headed recognises the headings. It is nil if they cannot be relied on, and
	// then a file that no other platform recognises is tried.
	headed func(*Book) bool
	// suffix is what a heading adds to an assignment's title.
	suffix *regexp.Regexp
	// read finds the column, its maximum and the people, whose rows start at first.
	read func(b *Book, first int, column string) error
	// match, if set, finds a student of this platform's own by their id.
	match func(*Book, *Student) []*person
	// namesFolders means that staff may name a student's folder by a row's id.
	namesFolders bool
}

// Names lists what --platform takes.
func Names() (names []string) {
	for _, p := range all {
		names = append(names, strings.ToLower(p.name))
	}
	return append(names, "plain")
}

// Named returns the platform of that name, or nil for "".
func Named(name string) (*Platform, error) {
	for i, p := range append(all[:len(all):len(all)], Folders) {
		if strings.EqualFold(name, Names()[i]) {
			return p, nil
		}
	}
	if name == "" {
		return nil, nil
	}
	return nil, errors.New(suggest.Unknown("--platform", name, Names()))
}
