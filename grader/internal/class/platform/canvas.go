package platform

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Canvas names each file for its student, and has one gradebook for a course.
var Canvas = &Platform{
	name: "Canvas", download: canvas, flat: true, localIDs: true,
	Upload: "Re-Upload Submissions, on the assignment's page", Untimed: "Canvas marks what is late, and applies its own late policy",
	gradebook: &bookFormat{
		looks: "a Canvas gradebook, which starts Student, ID", read: (*Book).readCanvas, suffix: canvasAssignment, namesFolders: true,
		headed: func(b *Book) bool { return b.header.Find("ID") > 0 && b.header.Find("Student", "LastName") == 0 },
		match:  func(b *Book, s *Student) []*person { return b.where(func(p *person) bool { return p.id == s.ID }) },
	},
}

// A reading is one way to take a file's name apart.
type reading struct {
	name, user, attachment, file string
	late, quiz, anonymous        bool
}

var (
	canvasAnonymous = regexp.MustCompile(`^(?i:(LATE)_)?anon_([[:alnum:]]+)_(?:(\d+)_(.+)|((?:text|link)\.html))$`)
	canvasQuiz      = regexp.MustCompile(`^([^@]*?)(\d+)_question_\d+_(\d+)_(.+)$`)
	canvasRest      = regexp.MustCompile(`^(?i:_(LATE))?_([1-9]\d*)_(?:(\d+)_(.+)|((?:text|link)\.html))$`)
	// Canvas takes a number between underscores out of a name, but leaves one at its end.
	canvasNumber = regexp.MustCompile(`(?i)(_LATE)?_\d+_`)
	canvasGroup  = regexp.MustCompile(`(?i)(^|_)(project|lab|hw)?(team|group|grp|pair|gruppe|groupe|grupo|gruppo|groep|[eé]quip[eo])$`)
)

// readings returns them with the shortest name first.
func readings(name string) (all []reading) {
	if m := canvasAnonymous.FindStringSubmatch(name); m != nil {
		return []reading{{name: "anon_" + m[2], user: m[2], attachment: m[3], file: m[4] + m[5], late: m[1] != "", anonymous: true}}
	}
	if m := canvasQuiz.FindStringSubmatch(name); m != nil && !canvasNumber.MatchString(m[1]) {
		for i := range m[2] {
			all = append(all, reading{name: m[1] + m[2][:i], user: m[2][i:], attachment: m[3], file: m[4], quiz: true})
		}
		return all
	}
	at := canvasNumber.FindStringIndex(name)
	if at == nil || strings.Contains(name[:at[0]], "@") {
		return nil
	}
	for _, end := range []int{at[0], at[1] - 1} {
		if m := canvasRest.FindStringSubmatch(name[end:]); m != nil && !strings.Contains(name[:end], "_LATE") {
			all = append(all, reading{name: name[:end], user: m[2], attachment: m[3], file: m[4] + m[5], late: m[1] != ""})
		}
	}
	return all
}

// A canvasDownload is all the readings of all its names, since each says something of the others.
type canvasDownload struct {
	people    map[string]*person     // of a Canvas gradebook, by id
	siblings  map[string][][]reading // by a name up to the end of its first number
	numbers   map[string][]string    // those first numbers, by what comes before them
	ambiguous int
	long      bool // its ids are as long as dates
}

func firstNumber(name string) (before, through string) {
	if at := canvasNumber.FindStringIndex(name); at != nil {
		return name[:at[0]], strings.Replace(name[:at[1]], "_LATE_", "_", 1)
	}
	return name, name
}

func survey(items []item, book *Book) canvasDownload {
	d := canvasDownload{siblings: map[string][][]reading{}, numbers: map[string][]string{}}
	if book != nil && book.platform.name == "Canvas" {
		d.people = map[string]*person{}
		for _, p := range book.people {
			d.people[p.id] = p
		}
	}
	for _, it := range items {
		if all := readings(it.name); all != nil {
			before, through := firstNumber(it.name)
			if d.siblings[through] = append(d.siblings[through], all); len(d.siblings[through]) == 1 {
				d.numbers[before] = append(d.numbers[before], through)
			}
			if len(all) > 1 {
				d.ambiguous++
			}
			d.long = d.long || slices.ContainsFunc([]string{all[0].user, all[0].attachment}, func(id string) bool { return len(id) == 8 && !isDate(id) })
		}
	}
	return d
}

func isDate(number string) bool {
	t, err := time.Parse("20060102", number)
	return err == nil && t.Year()/100 == 20
}

func (d canvasDownload) confirms(r reading) bool {
	return d.people[r.user] != nil && sameName(nameParts(d.people[r.user].name), nameParts(r.name))
}

// choose returns the likeliest reading, and the other if it is possible too.
func (d canvasDownload) choose(name string, all []reading) (best reading, other *reading) {
	if i := slices.IndexFunc(all, d.confirms); i >= 0 {
		return all[i], nil
	} else if len(all) == 1 || all[0].quiz {
		return all[0], nil
	}
	// The files of one student share their user, and no two share an attachment.
	before, through := firstNumber(name)
	for _, sibling := range d.siblings[through] {
		long := sibling[len(sibling)-1]
		if long.name != all[1].name || long.user != all[1].user {
			return all[0], nil
		} else if long.attachment != all[1].attachment {
			return all[1], nil
		}
	}
	short, long := d.people[all[0].user] != nil, d.people[all[1].user] != nil
	switch {
	case canvasGroup.MatchString(before), long && !short:
		return all[1], nil
	case short && !long:
		return all[0], nil
	case len(d.numbers[before]) > 1:
		return all[1], &all[0]
	case d.people == nil && d.ambiguous > 2 && 2*d.ambiguous > len(d.siblings):
		return all[0], nil // the class was told to start its files' names with a number
	}
	return all[0], &all[1]
}

func canvas(items []item, e evidence) (_ []*Student, strays []item, _ error) {
	d, confirmed := survey(items, e.book), map[*Student]bool{}
	var g grouper
	for _, it := range items {
		all := readings(it.name)
		if all == nil {
			strays = append(strays, it)
			continue
		}
		r, other := d.choose(it.name, all)
		if (isDate(r.attachment) || isDate(r.user)) && !d.long && !d.confirms(r) && !e.told {
			strays = append(strays, it)
			continue
		}
		s := g.add(Student{Name: cmp.Or(r.name, r.user), ID: r.user, Late: "no", anonymous: r.anonymous}, it.as(r.file))
		if r.late {
			s.Late = "yes"
		} else if r.quiz {
			s.Late = ""
		}
		if d.confirms(r) {
			confirmed[s] = true
		}
		if other != nil {
			s.doubtf("its name fits user %s as well as user %s", other.user, r.user)
		}
		if r.attachment != "" && !r.quiz && it.children == nil {
			s.Returns = append(s.Returns, r.returned())
		}
	}
	if !e.told && 2*len(confirmed) <= len(g.students) && onlyLooksLikeCanvas(g.students) {
		return nil, items, nil
	}
	return g.students, strays, nil
}

// returned is a name whose first two numbers are the user and the attachment, which is all that Canvas goes by.
func (r reading) returned() string {
	// It takes a name whose last part starts with "link" for a hand-in of a URL.
	if last := r.file[strings.LastIndex(r.file, "_")+1:]; strings.HasPrefix(last, "link") {
		r.file = strings.TrimSuffix(r.file, last) + "-" + last
	}
	if r.anonymous {
		return strings.Join([]string{r.name, r.attachment, r.file}, "_")
	}
	name := strings.ReplaceAll(r.name, "_", "")
	if strings.Trim(name, "0123456789") == "" || name == "anon" {
		name = "group" + name
	}
	return strings.Join([]string{name, r.user, r.attachment, r.file}, "_")
}

// onlyLooksLikeCanvas sees through names such as sec_1_7_ada.zip and sec_1_8_bob.zip.
func onlyLooksLikeCanvas(students []*Student) bool {
	names, ids, files := map[string]bool{}, map[string]bool{}, map[string]int{}
	several := 0
	for _, s := range students {
		names[s.Name], ids[s.ID] = true, true
		each := folders(s.uploads)
		for _, upload := range each {
			if all := readings(upload.Name + ".zip"); all != nil {
				files[all[len(all)-1].file]++
			}
		}
		if holdsSeveral(each) {
			several++
		}
	}
	// If the class was asked for several archives, their names recur.
	recur := slices.ContainsFunc(slices.Collect(maps.Values(files)), func(n int) bool { return n > 1 })
	return 2*min(len(names), len(ids)) <= len(students) || 2*several > len(students) && !recur
}

var (
	canvasAssignment = regexp.MustCompile(`\s*\(\d+\)$`)
	canvasTotals     = regexp.MustCompile(`(Current|Final|Override) (Score|Points|Grade)`)
)

func (b *Book) readCanvas(first int, column string) error {
	find := b.header.Find
	var assignments, others []int
	for i := max(find("ID"), find("Section")) + 1; i < b.header.Len(); i++ {
		switch heading := b.header.At(i); {
		case heading == "", canvasTotals.MatchString(heading):
		case canvasAssignment.MatchString(heading):
			assignments = append(assignments, i)
		default:
			others = append(others, i)
		}
	}
	// A column that was added by hand has no id. It may be a note, so it must be named.
	if column != "" || len(assignments) == 0 && !slices.Contains(others, find("Notes")) && find("Section") > 0 {
		assignments = append(assignments, others...)
	}
	if err := b.choose(column, assignments); err != nil {
		return err
	}
	for i := first; i < len(b.sheet.Rows); i++ {
		r := b.sheet.Rows[i]
		p := &person{row: i, name: r.At(0), id: strings.TrimSuffix(r.At(find("ID")), ".0"), logins: []string{r.At(find("SIS User ID")), r.At(find("SIS Login ID"))}}
		if given := r.At(find("FirstName")); given != "" {
			p.name += ", " + given
		}
		if strings.EqualFold(r.At(0), "Points Possible") {
			if !b.setMaximum(r.At(b.column)) && r.At(b.column) != "" {
				return fmt.Errorf("the points possible under %q are %q, which is not a number; export the gradebook again", b.header.At(b.column), r.At(b.column))
			}
		} else if p.name != "" || p.id != "" {
			b.people = append(b.people, p)
		}
	}
	return nil
}
