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

// Blackboard names each file for its attempt, and adds a receipt.
var Blackboard = &Platform{name: "Blackboard", download: blackboard}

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
