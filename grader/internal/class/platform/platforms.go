package platform

import (
	"cmp"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/textfile"
)

// Each platform's reader returns the students that it recognises, and the items
// that it does not.

var (
	canvasAnonymous = regexp.MustCompile(`^(?i:(LATE)_)?anon_([[:alnum:]]+)_(?:\d+_(.+)|((?:text|link)\.html))$`)
	canvasNamed     = regexp.MustCompile(`^(.*?)(?i:_(LATE))?_([1-9]\d*)_(?:\d+_(.+)|((?:text|link)\.html))$`)
	// The number of a group such as team_1 is no user's id.
	canvasNumbered = regexp.MustCompile(`^((?:[^_]|_\D)*_\d\d?)()_([1-9]\d{2,})_(?:[1-9]\d{2,}_(.+)|((?:text|link)\.html))$`)
)

func canvas(items []item) (_ []*Student, strays []item, _ error) {
	var g grouper
	for _, it := range items {
		m := canvasNumbered.FindStringSubmatch(it.name)
		if m == nil {
			m = canvasNamed.FindStringSubmatch(it.name)
		}
		if a := canvasAnonymous.FindStringSubmatch(it.name); a != nil {
			m = []string{"", "anon_" + a[2], a[1], a[2], a[3], a[4]}
		}
		if m == nil {
			strays = append(strays, it)
			continue
		}
		s := g.add(Student{Name: cmp.Or(m[1], m[3]), ID: m[3], Late: "no"}, it.as(m[4]+m[5]))
		if m[2] != "" {
			s.Late = "yes"
		}
	}
	// hw_2026_1_ada.zip and hw_2026_2_bob.zip only look like one student's.
	if len(g.students) == 1 && holdsSeveral(folders(g.students[0].uploads)) || reusesAttachments(g.students) {
		return nil, items, nil
	}
	return g.students, strays, nil
}

var canvasAttachment = regexp.MustCompile(`^.*?_\d+_\d+_`)

// reusesAttachments reports whether most students have several zips or folders
// under one attachment's id, which Canvas gives to a single file.
func reusesAttachments(students []*Student) bool {
	n := 0
	for _, s := range students {
		each := folders(s.uploads)
		id := canvasAttachment.FindString(each[0].Name)
		if holdsSeveral(slices.DeleteFunc(each, func(s *Student) bool { return !strings.HasPrefix(s.Name, id) })) {
			n++
		}
	}
	return 2*n > len(students)
}

var moodleNamed = regexp.MustCompile(`^(.+?)_(\d*)_?assignsubmission_[a-z]+_?(.*)$`)

func moodle(items []item) (_ []*Student, strays []item, _ error) {
	var g grouper
	for _, it := range items {
		if m := moodleNamed.FindStringSubmatch(it.name); m != nil {
			g.add(Student{Name: m[1], ID: m[2]}, it.as(m[3]))
		} else {
			strays = append(strays, it)
		}
	}
	return g.students, strays, nil
}

var (
	blackboardNamed = regexp.MustCompile(`^(.+?)_attempt_(\d{4}(?:-\d\d){5})(?:\.txt|_(.+))$`)
	receiptName     = regexp.MustCompile(`(?m)\A\s*Name: *(.*?) *\(([^()\n]+)\)\s*$`)
	receiptFile     = regexp.MustCompile(`(?m)^\s*Original filename:\s*(.+?)\s*\n\s*Filename:\s*(.+?)\s*$`)
)

// An attempt is one of a Blackboard student's hand-ins.
type attempt struct {
	time  string
	files []item
}

func blackboard(items []item) (_ []*Student, strays []item, _ error) {
	people := map[string]Student{} // by what comes before _attempt_
	// Stored names may be mangled, so the receipts say whose each file is, and its real name.
	matches := map[string][]string{}
	for _, it := range items {
		m := blackboardNamed.FindStringSubmatch(it.name)
		if m == nil || m[3] != "" {
			continue
		}
		receipt := readReceipt(it)
		if name := receiptName.FindStringSubmatch(receipt); name != nil {
			people[m[1]] = Student{Name: name[1], ID: name[2]}
		}
		// A student's comments come before the list, and could imitate it.
		for _, file := range receiptFile.FindAllStringSubmatch(receipt[strings.LastIndex(receipt, "\nFiles:")+1:], -1) {
			if other := blackboardNamed.FindStringSubmatch(file[2]); other == nil || other[1] == m[1] {
				matches[file[2]] = []string{"", m[1], m[2], file[1][strings.LastIndexAny(file[1], `/\`)+1:]}
			}
		}
	}
	attempts := map[string]map[string]*attempt{}
	for _, it := range items {
		m := matches[it.name]
		if m == nil {
			m = blackboardNamed.FindStringSubmatch(it.name)
		}
		if m == nil {
			strays = append(strays, it)
			continue
		}
		if attempts[m[1]] == nil {
			attempts[m[1]] = map[string]*attempt{}
		}
		a := cmp.Or(attempts[m[1]][m[2]], &attempt{time: m[2]})
		attempts[m[1]][m[2]] = a
		if m[3] != "" {
			a.files = append(a.files, it.as(m[3]))
		}
	}
	var g grouper
	prefixes := slices.Sorted(maps.Keys(attempts))
	for _, prefix := range prefixes {
		person, known := people[prefix]
		if user := strings.TrimPrefix(prefix, assignment(prefixes)); !known {
			person = Student{Name: user, ID: user}
		}
		// The last attempt counts, unless it has no files and an earlier one has.
		last := slices.MaxFunc(slices.Collect(maps.Values(attempts[prefix])), func(a, b *attempt) int {
			return cmp.Or(min(1, len(a.files))-min(1, len(b.files)), cmp.Compare(a.time, b.time))
		})
		if s := g.add(person, last.files...); len(attempts[prefix]) > 1 {
			s.Notes = append(s.Notes, "of several attempts, that of "+last.time+" was graded")
		}
	}
	return g.students, strays, nil
}

// assignment returns what the sorted prefixes share, up to an underscore. Both
// it and a user name may hold more of them.
func assignment(prefixes []string) string {
	shared := prefixes[0]
	for !strings.HasPrefix(prefixes[len(prefixes)-1], shared) {
		shared = shared[:len(shared)-1]
	}
	return shared[:strings.LastIndex(shared, "_")+1]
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
