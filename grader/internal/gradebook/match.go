package gradebook

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.com/huffgrade/grader/internal/roster"
)

// match returns the rows that a student's grade belongs in: one, or a Moodle
// team's. A doubtful match is no match, since a wrong one gives away a grade.
func (b *Book) match(from roster.Platform, s *roster.Student) []person {
	where := func(test func(person) bool) []person {
		return slices.DeleteFunc(slices.Clone(b.people), func(p person) bool { return !test(p) })
	}
	name := nameParts(s.Name)
	if from == b.platform && (s.ID != "" || from == roster.Moodle) {
		if team := where(func(p person) bool { return p.group != "" && slices.Equal(nameParts(p.group), name) }); len(team) > 0 {
			return team
		}
		// Moodle numbers teams and each assignment's participants alike, so the name must agree too.
		return where(func(p person) bool {
			return p.id == s.ID && (from == roster.Canvas || slices.ContainsFunc(nameParts(p.name), func(part string) bool {
				return strings.Contains(strings.Join(name, ""), part)
			}))
		})
	}
	for _, test := range []func(person) bool{
		func(p person) bool {
			return slices.ContainsFunc(p.logins, func(login string) bool {
				user, _, _ := strings.Cut(login, "@")
				return login != "" && slices.ContainsFunc([]string{s.ID, s.Email, s.Name}, func(known string) bool {
					return strings.EqualFold(known, login) || known == s.Name && strings.EqualFold(known, user)
				})
			})
		},
		func(p person) bool { return b.platform == roster.Canvas && p.id == s.Name },
		func(p person) bool { return len(name) > 0 && sameName(nameParts(p.name), name) },
	} {
		if found := where(test); len(found) == 1 {
			return found
		} else if len(found) > 1 {
			break
		}
	}
	return nil
}

// sameName allows the parts in any order, or run together in the order given.
func sameName(a, b []string) bool {
	return strings.Join(a, "") == strings.Join(b, "") || slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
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
