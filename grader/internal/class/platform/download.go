package platform

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// A Roster lists the students in a download. The caller must close it.
type Roster struct {
	// Platform is where the download came from. It is [Folders] if no platform was recognized.
	Platform *Platform
	// Students is sorted by name, ignoring letter case, and then by id.
	Students []*Student

	spool archive.Spool // keeps the download's archives open, so that the students' files can be read
}

// Options tell [Read] what is already known about a download.
type Options struct {
	// Exercises holds the names of the course's exercises. They tell one student's folder from a class's folder.
	Exercises []string
	// Platform is the platform that staff named, or nil to recognize the platform from the download.
	Platform *Platform
	// Gradebook is the class's gradebook, or nil. It decides between the ways in which a file's name can be read.
	Gradebook *Gradebook
	// Skip reports whether a file or folder on disk is not a student's work and is to be left out. It may be nil.
	Skip func(path string) bool
}

// Read lists the students in the download at the path export, which is a folder or an archive.
// It returns an error if the download is empty or damaged, holds one student's exercises and not
// a class, or is not from the platform that options names.
func Read(export string, options Options) (*Roster, error) {
	info, err := os.Stat(export)
	if err != nil {
		return nil, fmt.Errorf("there is no export at %s; name the folder or zip that you downloaded", export)
	}
	r := &Roster{}
	var items []item
	if info.IsDir() {
		items, err = folderItems(export, options.Skip)
	} else {
		items, err = archiveItems(&r.spool, export)
	}
	if err == nil {
		err = r.addStudents(items, options)
	}
	if err != nil {
		r.Close()
		return nil, fmt.Errorf("%s: %w", export, err)
	}
	return r, nil
}

// Close releases the download's archives. The students' files cannot be read afterwards.
func (r *Roster) Close() { r.spool.Close() }

// Owner returns the student who has the file or folder at path as an upload, or nil if no student has.
func (r *Roster) Owner(path string) *Student {
	isAtPath := func(it item) bool { return it.diskPath != "" && textfile.SameFile(it.diskPath, path) }
	for _, s := range r.Students {
		if slices.ContainsFunc(s.uploads, isAtPath) {
			return s
		}
	}
	return nil
}

// addStudents sets the roster's platform and students, given the items at the top of a download.
func (r *Roster) addStudents(items []item, options Options) error {
	found, err := detector{options: options, spool: &r.spool}.detect(items, maxWrappers)
	if err != nil {
		return err
	}
	if options.Platform != nil && found.platform != options.Platform {
		return fmt.Errorf("nothing in it is named as %s names an upload; give another --platform, or none",
			options.Platform)
	}
	r.Platform = found.platform
	r.Students = found.students

	if options.Platform != Folders {
		refuseNestedDownloads(r.Students, options)
	}
	switch {
	case r.Platform == Folders && len(r.Students) == 1:
		r.Students[0].Notef("the whole export was read as this one student's work; " +
			"if that is wrong, name the folder inside it")
	case r.Platform == Folders:
		guessLogins(r.Students)
	}
	for _, s := range r.Students {
		noteGuessedCodePage(s)
	}
	slices.SortStableFunc(r.Students, func(a, b *Student) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)), cmp.Compare(a.ID, b.ID))
	})
	assignKeys(r.Students)
	return nil
}

// noteGuessedCodePage adds a note to a student whose name may be spelled wrongly, because the name
// is not ASCII and the encoding of an upload's name had to be guessed.
func noteGuessedCodePage(s *Student) {
	isASCII := len(s.Name) == utf8.RuneCountInString(s.Name)
	guessed := slices.IndexFunc(s.uploads, func(it item) bool { return it.guessedCodePage != "" })
	if guessed >= 0 && !isASCII {
		s.Notef("the name is in an old code page, which was guessed to be %s", s.uploads[guessed].guessedCodePage)
	}
}

// assignKeys sets each student's Key from the student's name and id. A key ends in a short hash if
// it would otherwise be empty, the same as another student's, or the name of a device on Windows.
func assignKeys(students []*Student) {
	// Some file systems ignore letter case, and the Unicode form of accents.
	fold := func(key string) string { return norm.NFC.String(strings.ToLower(key)) }
	uses := map[string]int{}
	for _, s := range students {
		s.Key = readableKey(s)
		uses[fold(s.Key)]++
	}
	occurrences := map[string]int{} // tells apart students who have the same name and id
	for _, s := range students {
		if uses[fold(s.Key)] > 1 || s.Key == "" || textfile.IsWindowsDeviceName(s.Key) {
			identity := s.Name + "\x00" + s.ID
			occurrences[identity]++
			s.Key = fmt.Sprintf("%s_%.4x", s.Key, sha256.Sum256(fmt.Append(nil, identity, occurrences[identity])))
		}
	}
}

// unsafeInKey matches a run of characters that may not be safe in the name of a folder.
var unsafeInKey = regexp.MustCompile(`[^\pL\pM\pN_-]+`)

// readableKey returns the student's name and id in at most 60 characters, with a hyphen in place of
// anything but letters, digits and underscores. The result may be empty, and may not be unique.
func readableKey(s *Student) string {
	name := s.Name
	if s.ID != s.Name {
		name = fmt.Sprintf("%.40s %.20s", s.Name, s.ID)
	}
	return strings.Trim(unsafeInKey.ReplaceAllString(fmt.Sprintf("%.60s", name), "-"), "-")
}
