package platform

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.com/huffgrade/grader/internal/suggest"
)

// Direct sends a student's grade to the row with this id, login or e-mail address.
func (b *Book) Direct(s *Student, login string) error {
	login = strings.TrimPrefix(login, "#")
	found := b.where(func(p *person) bool { return strings.EqualFold(p.id, login) || p.has(login) })
	if found == nil {
		found = b.where(func(p *person) bool {
			return slices.ContainsFunc(p.logins, func(own string) bool { return SameNumber(own, login) })
		})
	}
	switch {
	case found == nil:
		var known []string
		for _, p := range b.people {
			known = append(append(known, p.id), p.logins...)
		}
		return errors.New(suggest.UnknownAmongMany("id, login or e-mail in the gradebook", login, known))
	case len(found) > 1:
		return fmt.Errorf("%q fits both %s and %s in the gradebook; give another id, login or e-mail", login, found[0].label(), found[1].label())
	case found[0].claims == nil:
		s.directed, s.rows, found[0].claims = true, append(s.rows, found[0]), []*Student{s}
		s.Notes = slices.DeleteFunc(s.Notes, func(note string) bool { return strings.HasPrefix(note, doubt) })
	case found[0].claims[0] != s:
		return fmt.Errorf("%s is already given the grade of %s; remove one of the two", found[0].label(), found[0].claims[0].Label())
	}
	return nil
}

// Lists reports whether the gradebook has somebody of this name, id or login, and which uploads were matched to them.
func (b *Book) Lists(text string) (uploads []*Student, listed bool) {
	for _, p := range b.people {
		if p.id == text || p.has(text) || sameName(p.words, nameParts(text)) {
			uploads, listed = append(uploads, p.claims...), true
		}
	}
	return uploads, listed
}

// SameNumber reports whether typed is what a spreadsheet makes of the id: 123 or 123.0 for 00123.
func SameNumber(id, typed string) bool {
	return id != "" && strings.Trim(id, "0123456789") == "" && strings.TrimLeft(id, "0") == strings.TrimSuffix(strings.TrimSuffix(typed, ".0"), ",0")
}

// Match finds the row of each student whom staff did not direct, and flags those who get no grade.
// A doubtful match is no match, since a wrong one gives a grade away.
func (b *Book) Match(r *Roster) {
	open := slices.DeleteFunc(slices.Clone(r.Students), func(s *Student) bool { return s.directed || s.Unsure || s.anonymous })
	idsAgree := false
	for _, s := range open {
		s.rows = b.byID(r.Platform, s)
		idsAgree = idsAgree || s.rows != nil && s.ID != ""
	}
	for _, s := range open {
		if s.rows == nil && !s.Unsure && !b.isOwn(r.Platform, s) {
			b.byName(r.Platform, s, idsAgree)
		}
		if s.Unsure {
			s.rows = nil
		}
		for _, p := range s.rows {
			if p.claims != nil && p.claims[0].directed {
				s.displaced = true
				s.Warnf("in --adjust, %s gets the grade of %s and not this one", p.label(), p.claims[0].Label())
			} else {
				p.claims = append(p.claims, s)
			}
		}
	}
	for _, s := range r.Students {
		b.settle(r.Platform, s)
	}
}

func (b *Book) settle(from *Platform, s *Student) {
	if s.rows == nil && s.Unsure {
		b.remarks = append(b.remarks, "graded, but it is not sure whose it is: "+s.Label())
	} else if s.rows == nil {
		s.Notef("not found in the gradebook")
		b.remarks = append(b.remarks, "graded, but not found in the gradebook: "+s.Label())
	}
	for _, p := range s.rows {
		if len(p.claims) > 1 {
			s.Notef("several uploads match %s, whose grade is left as it was", p.label())
		}
		if p.remark != "" {
			s.Notef("%s", p.remark)
		}
	}
	own := s.rows
	if s.directed {
		// Only the uploader's row has the upload's time.
		own = b.byID(from, &Student{Name: s.Name, ID: s.ID, Email: s.Email, stray: s.stray})
		if len(own) == 1 && own[0].claims == nil && !s.Unsure {
			s.Warnf("its own row, %s, is not in the gradebook column of --adjust, so that gets no grade", own[0].label())
		}
	}
	for _, p := range own {
		if !s.Submitted.Known() {
			s.Submitted = p.submitted
		}
	}
}

// isOwn reports whether the student's id is this gradebook's, so that nothing else need be tried.
func (b *Book) isOwn(from *Platform, s *Student) bool {
	return from == b.platform && from.gradebook.match != nil && !s.stray
}

// byID returns one row, or a team's.
func (b *Book) byID(from *Platform, s *Student) (found []*person) {
	if b.isOwn(from, s) {
		found = from.gradebook.match(b, s)
	} else {
		// A name that a platform gave is a person's, and never a login.
		named := s.ID != "" && s.ID != s.Name
		found = b.where(func(p *person) bool {
			return p.has(s.Email) || !from.localIDs && p.has(s.ID) || !named && (p.has(s.Name) || p.hasUser(s.Name) || b.platform.gradebook.namesFolders && p.id == s.Name)
		})
		if len(found) > 1 {
			s.doubtf("it fits both %s and %s", found[0].label(), found[1].label())
		}
	}
	name := nameParts(s.Name)
	if len(found) != 1 || s.ID == "" || s.ID == s.Name || found[0].alias != "" || found[0].answersTo(name) {
		return found
	}
	if others := b.where(func(p *person) bool { return p.answersTo(name) }); others != nil {
		s.doubtf("its id is that of %s, and its name that of %s", found[0].label(), others[0].label())
	} else {
		b.remarks = append(b.remarks, fmt.Sprintf("matched by id alone: %s to %s", s.Label(), found[0].label()))
	}
	return found
}

// byName is told whether other students' ids were found in the gradebook, so that this one's should have been.
func (b *Book) byName(from *Platform, s *Student, idsAgree bool) {
	name, how := nameParts(s.Name), "name alone"
	s.rows = b.where(func(p *person) bool { return sameName(p.words, name) || p.signs(name) })
	if s.rows == nil {
		how = "a part of its name"
		s.rows = b.where(func(p *person) bool {
			return slices.ContainsFunc(s.logins, func(l string) bool { return p.has(l) || p.hasUser(l) })
		})
	}
	switch {
	case s.rows == nil:
	case len(s.rows) > 1:
		s.doubtf("it fits both %s and %s", s.rows[0].label(), s.rows[1].label())
	case idsAgree && !from.localIDs && s.ID != "" && s.rows[0].logins != nil:
		s.doubtf("its name is that of %s, but its id is not", s.rows[0].label())
	case s.ID != "" && from != b.platform || how != "name alone":
		b.remarks = append(b.remarks, fmt.Sprintf("matched by %s: %s to %s", how, s.Label(), s.rows[0].label()))
	}
}

func (b *Book) where(test func(*person) bool) (found []*person) {
	for _, p := range b.people {
		if test(p) {
			found = append(found, p)
		}
	}
	return found
}

func (b *Book) withLogin(login string) []*person {
	return b.where(func(p *person) bool { return p.has(login) })
}

func (p *person) has(login string) bool {
	return slices.ContainsFunc(p.logins, func(own string) bool { return strings.EqualFold(own, login) })
}

// hasUser reports whether user is the start of their e-mail address.
func (p *person) hasUser(user string) bool {
	return slices.ContainsFunc(p.logins, func(own string) bool {
		start, _, _ := strings.Cut(own, "@")
		return strings.EqualFold(start, user)
	})
}

// answersTo reports whether name may be theirs, or part of it.
func (p *person) answersTo(name []string) bool {
	return sameName(p.words, name) || within(name, p.words) || within(p.words, name) || len(name) == 1 && p.hasUser(name[0])
}

// signs reports whether name is one of their logins beside some of their name, as in along Ada Long.
func (p *person) signs(name []string) bool {
	if len(name) < 2 || !slices.Contains(p.words, name[0]) && !slices.Contains(p.words, name[len(name)-1]) {
		return false
	}
	return slices.ContainsFunc(p.logins, func(login string) bool {
		own := nameParts(login)
		rest := len(name) - len(own)
		return rest > 0 && own != nil && (slices.Equal(name[:len(own)], own) && within(name[len(own):], p.words) || slices.Equal(name[rest:], own) && within(name[:rest], p.words))
	})
}

func within(few, many []string) bool {
	return len(few) > 0 && !slices.ContainsFunc(few, func(part string) bool { return !slices.Contains(many, part) })
}

// sameName allows the parts in any order, or run together in the order given.
func sameName(a, b []string) bool {
	return len(a) > 0 && strings.Join(a, "") == strings.Join(b, "") || len(a) == len(b) && within(a, b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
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
