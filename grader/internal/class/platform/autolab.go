package platform

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Autolab is the platform that names each file for its student's e-mail address and a version number.
var Autolab = &Platform{name: "Autolab", parseDownload: parseAutolabDownload, filesOnly: true}

// An autolabName is the parsed name of a file in an Autolab download.
type autolabName struct {
	email   string
	version string // the digits that number the student's attempts
	file    string // the rest of the name, which is used as the file's name
}

var (
	// autolabEmailFirst matches the usual form EMAIL_VERSION_FILE, such as ada@x.edu_2_handin.zip, and captures
	// those three parts. Older releases write the address twice.
	autolabEmailFirst = regexp.MustCompile(`^(?:[^@\s]+@[^@\s_]+_)??([^@\s]+@[^@\s_]+)_(\d+)_(.+)$`)
	// autolabVersionFirst matches the form VERSION_INFIX_EMAIL_FILE, such as 2_my_ada@x.edu_hw_handin.zip. It
	// captures "2", "_my_ada@x.edu" and "hw_handin.zip". Autolab puts the address before the last two parts of a
	// name. So the address comes after the version if the name that the assignment gives its files has underscores.
	// The infix, if any, is the start of that name.
	autolabVersionFirst = regexp.MustCompile(`^(\d+)(_[^@\s]+@[^@\s_]+)_([^_]+_[^_]+)$`)
)

// parseAutolabDownload groups the files of an Autolab download into one student for each e-mail address, and
// returns the items with other names as unrecognized. Each student gets the files of one version, normally the
// highest. The error is always nil.
func parseAutolabDownload(items []item, known hints) (students []*Student, unrecognized []item, err error) {
	infix := autolabInfix(items, known.book)
	var set studentSet
	attempts := attemptsByStudent{}
	for _, it := range items {
		name, ok := parseAutolabName(it.name, infix)
		if !ok {
			unrecognized = append(unrecognized, it)
			continue
		}
		user, _, _ := strings.Cut(name.email, "@")
		s := set.add(Student{Name: name.email, ID: name.email, Email: name.email, possibleLogins: []string{user}})
		version, _ := strconv.Atoi(name.version)
		// A version may be 0, but an attempt's number starts at 1.
		attempts.add(s, attempt{label: "version " + name.version, number: version + 1}, it.withOriginalName(name.file))
	}
	attempts.chooseLatest()
	return set.students, unrecognized, nil
}

// parseAutolabName parses the name of a file in an Autolab download, and reports whether it has the right form.
// infix is the text between the version and the address, such as "_my_" in 2_my_ada@x.edu_hw_handin.zip. If infix
// is "", only a name that starts with the address is accepted.
func parseAutolabName(name, infix string) (autolabName, bool) {
	if match := autolabVersionFirst.FindStringSubmatch(name); match != nil && infix != "" {
		return autolabName{email: strings.TrimPrefix(match[2], infix), version: match[1], file: match[3]}, true
	}
	if match := autolabEmailFirst.FindStringSubmatch(name); match != nil {
		return autolabName{email: match[1], version: match[2], file: match[3]}, true
	}
	return autolabName{}, false
}

// autolabInfix returns the text that stands between the version and the e-mail address in the names of a download.
// For 2_my_ada@x.edu_hw_handin.zip and 1_my_bob@x.edu_hw_handin.zip, that is "_my_". It returns "" if any name
// starts with the address, or if no name starts with a version.
//
// An address may itself contain underscores, so the logins in book, which may be nil, help to find where it starts.
func autolabInfix(items []item, book *Gradebook) string {
	var infixesAndEmails []string
	for _, it := range items {
		if match := autolabVersionFirst.FindStringSubmatch(it.name); match != nil {
			infixesAndEmails = append(infixesAndEmails, match[2])
			continue
		}
		if autolabEmailFirst.MatchString(it.name) {
			return ""
		}
	}
	if infixesAndEmails == nil {
		return ""
	}
	slices.Sort(infixesAndEmails)
	return titlePrefix(infixesAndEmails, nil, book)
}
