package platform

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// match returns the rows that a student's grade belongs in: one, or a
// team's. An ambiguous match is no match, since a wrong one gives away a grade.
// byName says that the student has an id, and yet only the name agreed.
func (b *Book) match(from *Platform, s *Student) (_ []person, byName bool) {
	name := nameParts(s.Name)
	switch {
	case from.anonymous != nil && from.anonymous(s):
		return nil, false
	case from == b.platform && from.gradebook.match != nil:
		return from.gradebook.match(b, s), false
	case from == b.platform && s.ID != "":
		return b.where(func(p person) bool { return p.id == s.ID }), false
	}
	known := []string{s.Email, s.Name}
	if !from.localIDs {
		known = append(known, s.ID)
	}
	found := b.where(func(p person) bool {
		return b.platform.gradebook.namesFolders && p.id == s.Name || slices.ContainsFunc(p.logins, func(login string) bool {
			user, _, _ := strings.Cut(login, "@")
			return login != "" && (strings.EqualFold(s.Name, user) || slices.ContainsFunc(known, func(id string) bool { return strings.EqualFold(id, login) }))
		})
	})
	if len(found) == 0 && len(name) > 0 {
		found, byName = b.where(func(p person) bool { return sameName(nameParts(p.name), name) }), s.ID != ""
	}
	if len(found) != 1 {
		return nil, false
	}
	return found, byName
}

func (b *Book) where(test func(person) bool) (found []person) {
	for _, p := range b.people {
		if test(p) {
			found = append(found, p)
		}
	}
	return found
}

func within(few, many []string) bool {
	return len(few) > 0 && !slices.ContainsFunc(few, func(part string) bool { return !slices.Contains(many, part) })
}

func sameWords(a, b []string) bool { return strings.Join(a, "") == strings.Join(b, "") }

// sameName allows the parts in any order, or run together in the order given.
func sameName(a, b []string) bool {
	return sameWords(a, b) || slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// nameParts splits a name into words without case, accents or apostrophes.
func nameParts(name string) []string {
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || r == '\'' || r == '’' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(name))
	return strings.FieldsFunc(bare, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
