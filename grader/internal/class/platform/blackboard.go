package platform

import (
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/textfile"
)

// Blackboard names each file for its attempt, and adds a receipt. It takes no feedback in bulk.
var Blackboard = &Platform{
	name: "Blackboard", download: blackboard,
	gradebook: &bookFormat{
		looks: "a Blackboard Grade Center download, which starts Last Name, First Name, Username", read: (*Book).readBlackboard, suffix: blackboardColumn,
		headed: func(b *Book) bool {
			return b.columns(blackboardColumn) != nil || b.header.Find("Last Name") == 0 && b.header.Find("Username") == 2
		},
		match: func(b *Book, s *Student) []*person {
			return b.where(func(p *person) bool { return strings.EqualFold(p.id, s.ID) })
		},
	},
}

var (
	// The word before the time is "attempt", in the teacher's language.
	blackboardNamed = regexp.MustCompile(`^(.+?)_([\pL\pM ]+)_(\d{4}(?:-\d\d){5})(?:\.txt|_(.+))$`)
	receiptName     = regexp.MustCompile(`(?m)\A\s*[^:：\n]+[:：]\s*(.*?) *\(([^()\n]+)\)\s*$`)
	receiptFile     = regexp.MustCompile(`(?m)^\s*Original filename:\s*(.+?)\s*\n\s*Filename:\s*(.+?)\s*$`)
)

// A handIn is what is known of one file. Its owner is the assignment's title and a user name.
type handIn struct{ owner, word, time, file string }

func handInOf(name string) (handIn, bool) {
	m := blackboardNamed.FindStringSubmatch(name)
	if m == nil {
		return handIn{}, false
	}
	return handIn{m[1], m[2], m[3], m[4]}, true
}

func blackboard(items []item, e evidence) (_ []*Student, strays []item, _ error) {
	people, listed := receipts(items)
	found, owners := make([]handIn, len(items)), map[string]bool{}
	certain := e.told || len(people) > 0
	for i, it := range items {
		h, ok := listed[it.name]
		if !ok {
			h, ok = handInOf(it.name)
		}
		if ok {
			found[i], owners[h.owner] = h, true
			certain = certain || h.word == "attempt" || h.file == ""
		}
	}
	if len(owners) == 0 {
		return nil, items, nil
	}
	title := titleOf(slices.Sorted(maps.Keys(owners)), people, e.book)
	// ada_hw_2026-10-03-21-26-00_x.zip has no title, and hw_ada_2026-10-03-21-26-00_x.zip no user.
	if !certain && title == "" {
		return nil, items, nil
	}
	var g grouper
	made := attempts{}
	for i, it := range items {
		h := found[i]
		if h.owner == "" {
			strays = append(strays, it)
			continue
		}
		person, known := people[h.owner]
		user := strings.TrimPrefix(h.owner, title)
		if !known || !agrees(h.owner, person.ID) {
			person = Student{Name: user, ID: user}
		}
		s, a := g.add(person), attempt{label: h.time}
		if known && person.ID != people[h.owner].ID && e.book != nil && e.book.withLogin(people[h.owner].ID) != nil {
			s.doubtf("its name has the user %s, and its receipt %s", user, people[h.owner].ID)
		}
		a.time.Written, _ = time.Parse("2006-01-02-15-04-05", h.time)
		if made.add(s, a); h.file != "" {
			made.add(s, a, it.as(h.file))
		}
	}
	made.takeLast()
	return g.students, strays, nil
}

// agrees reports whether owner ends in the user name, but for its punctuation.
func agrees(owner, user string) bool {
	parts, end := nameParts(owner), strings.Join(nameParts(user), "")
	for i := range parts {
		if strings.Join(parts[i:], "") == end {
			return true
		}
	}
	return false
}

// receipts returns who each owner is, and the files by their stored names, which may be mangled.
func receipts(items []item) (people map[string]Student, listed map[string]handIn) {
	people, listed = map[string]Student{}, map[string]handIn{}
	for _, it := range items {
		h, ok := handInOf(it.name)
		if !ok || h.file != "" {
			continue
		}
		receipt := readReceipt(it)
		if name := receiptName.FindStringSubmatch(receipt); name != nil {
			people[h.owner] = Student{Name: name[1], ID: name[2]}
		}
		// A student's comments come before the list, and could imitate it.
		for _, file := range receiptFile.FindAllStringSubmatch(receipt[strings.LastIndex(receipt, "\nFiles:")+1:], -1) {
			if other, named := handInOf(file[2]); !named || other.owner == h.owner {
				h.file = file[1][strings.LastIndexAny(file[1], `/\`)+1:]
				listed[file[2]] = h
			}
		}
	}
	return people, listed
}

// titleOf returns the assignment's title and its underscore, given the sorted owners.
// Both it and a user name may hold more underscores, so receipts and the gradebook decide.
func titleOf(owners []string, people map[string]Student, book *Book) string {
	shared := owners[0]
	for !strings.HasPrefix(owners[len(owners)-1], shared) {
		shared = shared[:len(shared)-1]
	}
	best, most := "", 0
	for i, r := range shared {
		if r != '_' {
			continue
		}
		fits := 0
		for _, owner := range owners {
			if user := owner[i+1:]; people[owner].ID == user {
				fits += len(owners)
			} else if book != nil && book.withLogin(user) != nil {
				fits++
			}
		}
		// If a_li and li are both users, the longer is less of a coincidence.
		if fits > most || most == 0 {
			best, most = shared[:i+1], fits
		}
	}
	return best
}

func readReceipt(it item) string {
	r, err := it.open()
	if err != nil {
		return ""
	}
	defer r.Close()
	data, _ := io.ReadAll(io.LimitReader(r, 1<<20))
	return textfile.Clean(data)
}

var (
	blackboardColumn = regexp.MustCompile(` ?\[[^\[\]:：]*[:：] ?([^\[\]]*)\] ?\| ?\d+$`)
	blackboardPoints = regexp.MustCompile(`^(\d[\d.,]*) ?(.*)$`) // a total has "up to" first
	blackboardShown  = regexp.MustCompile(`(?i)percent|letter|complete|text|prozent|pourcent|porcent|lettre|letra`)
)

func (b *Book) readBlackboard(first int, column string) error {
	points := func(i int) []string {
		return blackboardPoints.FindStringSubmatch(blackboardColumn.FindStringSubmatch(b.header.At(i))[1])
	}
	if err := b.choose(column, slices.DeleteFunc(b.columns(blackboardColumn), func(i int) bool { return points(i) == nil })); err != nil {
		return err
	}
	if m := points(b.column); !b.setMaximum(m[1]) || blackboardShown.MatchString(m[2]) {
		return fmt.Errorf("%q does not hold points; set its primary display to Score, and download it again", b.header.At(b.column))
	}
	family, given, user := b.header.Find("Last Name"), b.header.Find("First Name"), b.header.Find("Username")
	if user < 0 {
		family, given, user = 0, 1, 2 // the headings are translated, and keep their order
	}
	for i := first; i < len(b.sheet.Rows); i++ {
		if r := b.sheet.Rows[i]; r.At(user) != "" {
			b.people = append(b.people, &person{row: i, name: r.At(family) + ", " + r.At(given), id: r.At(user), logins: []string{r.At(user), r.At(b.header.Find("Student ID"))}})
		}
	}
	return nil
}
