package platform

import (
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/textfile"
)

// Blackboard is the platform that names each file for its student and attempt. Each attempt also has a
// receipt: a text file that gives the student's name and lists the files. It accepts no feedback in bulk.
var Blackboard = &Platform{
	name:          "Blackboard",
	parseDownload: parseBlackboardDownload,
	gradebook: &gradebookFormat{
		description:   "a Blackboard Grade Center download, which starts Last Name, First Name, Username",
		matchesHeader: (*Gradebook).hasBlackboardHeader,
		headingSuffix: blackboardHeadingSuffix,
		read:          (*Gradebook).readBlackboard,
		matchOwn: func(b *Gradebook, s *Student) []*gradebookRow {
			return b.rowsWhere(func(row *gradebookRow) bool { return strings.EqualFold(row.id, s.ID) })
		},
	},
}

// A blackboardName is the parsed name of a file in a Blackboard download. An upload's name has the form
// TITLE_USER_attempt_TIME_FILE, as in HW1_along_attempt_2026-10-03-21-26-00_a.go. A receipt's name has the form
// TITLE_USER_attempt_TIME.txt.
type blackboardName struct {
	titleAndUser string // TITLE_USER, which is not split here because both parts may contain underscores
	attemptWord  string // the word "attempt", in the teacher's language
	time         string // when the attempt was made, in the layout blackboardTime
	file         string // the name that the student gave the file, or "" for a receipt
}

// blackboardTime is the layout, for [time.Parse], of the time in a [blackboardName].
const blackboardTime = "2006-01-02-15-04-05"

// blackboardNamePattern captures the four fields of a [blackboardName], in order.
var blackboardNamePattern = regexp.MustCompile(`^(.+?)_([\pL\pM ]+)_(\d{4}(?:-\d\d){5})(?:\.txt|_(.+))$`)

// parseBlackboardName parses the name of a file in a Blackboard download, and reports whether it has the right form.
func parseBlackboardName(name string) (blackboardName, bool) {
	match := blackboardNamePattern.FindStringSubmatch(name)
	if match == nil {
		return blackboardName{}, false
	}
	return blackboardName{titleAndUser: match[1], attemptWord: match[2], time: match[3], file: match[4]}, true
}

// isReceipt reports whether this is the name of an attempt's receipt, and not of a student's file.
func (n blackboardName) isReceipt() bool { return n.file == "" }

// A blackboardFile is an item of a Blackboard download, with its parsed name.
type blackboardFile struct {
	item item
	name blackboardName
}

// parseBlackboardDownload groups the files of a Blackboard download into one student for each user name, and
// returns the items with other names as unrecognized. Each student gets the files of one attempt, normally the
// latest, without its receipt. It recognizes nothing if the names may fit only by chance: they share no title, none
// is a receipt or has the word "attempt", and staff did not choose Blackboard. The error is always nil.
func parseBlackboardDownload(items []item, known hints) (students []*Student, unrecognized []item, err error) {
	receipts := readBlackboardReceipts(items)
	var files []blackboardFile
	titlesAndUsers := map[string]bool{}
	isCertain := known.chosen || len(receipts.students) > 0
	for _, it := range items {
		name, ok := receipts.parseName(it.name)
		if !ok {
			unrecognized = append(unrecognized, it)
			continue
		}
		files = append(files, blackboardFile{item: it, name: name})
		titlesAndUsers[name.titleAndUser] = true
		if name.attemptWord == "attempt" || name.isReceipt() {
			isCertain = true
		}
	}
	if len(files) == 0 {
		return nil, items, nil
	}
	title := titlePrefix(slices.Sorted(maps.Keys(titlesAndUsers)), receipts.students, known.book)
	// Other names can fit the pattern, since any word may stand for "attempt". But they do not have both parts:
	// ada_hw_2026-10-03-21-26-00_x.zip has no title, and hw_ada_2026-10-03-21-26-00_x.zip has no user.
	if !isCertain && title == "" {
		return nil, items, nil
	}

	var set studentSet
	attempts := attemptsByStudent{}
	for _, file := range files {
		s := receipts.addStudent(&set, file.name.titleAndUser, title, known.book)
		when, _ := time.Parse(blackboardTime, file.name.time)
		var uploads []item
		if !file.name.isReceipt() {
			uploads = []item{file.item.withOriginalName(file.name.file)}
		}
		attempts.add(s, attempt{label: file.name.time, time: sheet.Time{Written: when}}, uploads...)
	}
	attempts.chooseLatest()
	return set.students, unrecognized, nil
}

// blackboardReceipts holds what the receipts in a Blackboard download say.
type blackboardReceipts struct {
	// students maps the TITLE_USER of a receipt's own name to the full name and user name in the receipt.
	students map[string]identity
	// files maps the name of a file in the download, which Blackboard may have garbled, to what it stands for.
	files map[string]blackboardName
}

var (
	// receiptStudent matches a receipt's first line, such as "Name: Ada Long (along)", and captures both names.
	receiptStudent = regexp.MustCompile(`(?m)\A\s*[^:：\n]+[:：]\s*(.*?) *\(([^()\n]+)\)\s*$`)
	// receiptFile matches a receipt's two lines about one file. It captures the student's name for the file,
	// and the file's name in the download.
	receiptFile = regexp.MustCompile(`(?m)^\s*Original filename:\s*(.+?)\s*\n\s*Filename:\s*(.+?)\s*$`)
)

// readBlackboardReceipts reads every receipt among the items. A receipt cannot claim a file
// that is named for a different user.
func readBlackboardReceipts(items []item) blackboardReceipts {
	receipts := blackboardReceipts{students: map[string]identity{}, files: map[string]blackboardName{}}
	for _, it := range items {
		name, ok := parseBlackboardName(it.name)
		if !ok || !name.isReceipt() {
			continue
		}
		text := readReceiptText(it)
		if match := receiptStudent.FindStringSubmatch(text); match != nil {
			receipts.students[name.titleAndUser] = identity{name: match[1], id: match[2]}
		}
		// The student's comments come before the list of files, and could imitate it.
		fileList := text[strings.LastIndex(text, "\nFiles:")+1:]
		for _, match := range receiptFile.FindAllStringSubmatch(fileList, -1) {
			originalPath, storedName := match[1], match[2]
			if stored, ok := parseBlackboardName(storedName); ok && stored.titleAndUser != name.titleAndUser {
				continue
			}
			upload := name
			upload.file = originalPath[strings.LastIndexAny(originalPath, `/\`)+1:]
			receipts.files[storedName] = upload
		}
	}
	return receipts
}

// readReceiptText returns the text in the first mebibyte of a receipt, or "" if the receipt cannot be opened.
func readReceiptText(receipt item) string {
	file, err := receipt.open()
	if err != nil {
		return ""
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, 1<<20))
	return textfile.Clean(data)
}

// parseName is like [parseBlackboardName], but goes by a receipt if one lists the file.
func (r blackboardReceipts) parseName(fileName string) (blackboardName, bool) {
	if name, ok := r.files[fileName]; ok {
		return name, true
	}
	return parseBlackboardName(fileName)
}

// addStudent returns the student in set whom titleAndUser, such as "HW1_along", stands for, adding the student if
// necessary. title is the assignment's part of that text, such as "HW1_".
//
// The name and id come from the receipt if it names the same user. Otherwise both are the rest of titleAndUser,
// here "along". The student is then marked as uncertain if the receipt names another user who is in book. book may
// be nil.
func (r blackboardReceipts) addStudent(set *studentSet, titleAndUser, title string, book *Gradebook) *Student {
	receipt, hasReceipt := r.students[titleAndUser]
	if hasReceipt && endsInUser(titleAndUser, receipt.id) {
		return set.add(Student{Name: receipt.name, ID: receipt.id})
	}
	user := strings.TrimPrefix(titleAndUser, title)
	s := set.add(Student{Name: user, ID: user})
	if hasReceipt && user != receipt.id && book != nil && book.hasLogin(receipt.id) {
		s.markUncertainf("its file is named for the user %s, but its receipt names the user %s", user, receipt.id)
	}
	return s
}

// endsInUser reports whether the last words of titleAndUser spell user, ignoring case, accents and punctuation.
func endsInUser(titleAndUser, user string) bool {
	words := nameWords(titleAndUser)
	want := joinedName(user)
	for i := range words {
		if strings.Join(words[i:], "") == want {
			return true
		}
	}
	return false
}

var (
	// blackboardHeadingSuffix matches the end of a heading such as "HW [Total Pts: 10 Score] |7",
	// and captures "10 Score".
	blackboardHeadingSuffix = regexp.MustCompile(` ?\[[^\[\]:：]*[:：] ?([^\[\]]*)\] ?\| ?\d+$`)
	// blackboardPoints splits a text such as "10 Score" into the maximum, and the way that grades are displayed.
	// It does not match the "up to 50 Score" of a total.
	blackboardPoints = regexp.MustCompile(`^(\d[\d.,]*) ?(.*)$`)
	// blackboardOtherDisplay matches, in several languages, the ways to display a grade other than as points.
	blackboardOtherDisplay = regexp.MustCompile(
		`(?i)percent|letter|complete|text|prozent|pourcent|porcent|lettre|letra`)
)

// hasBlackboardHeader reports whether the gradebook's headings are those of a Blackboard Grade Center download.
func (b *Gradebook) hasBlackboardHeader() bool {
	startsWithNames := b.header.FindColumn("Last Name") == 0 && b.header.FindColumn("Username") == 2
	return startsWithNames || b.columnsMatching(blackboardHeadingSuffix) != nil
}

// parseBlackboardHeading returns the maximum and the kind of display in the heading of an assignment's column: "10"
// and "Score" for "HW [Total Pts: 10 Score] |7". ok is false for any other heading, including that of a total.
func parseBlackboardHeading(heading string) (maximum, display string, ok bool) {
	suffix := blackboardHeadingSuffix.FindStringSubmatch(heading)
	if suffix == nil {
		return "", "", false
	}
	match := blackboardPoints.FindStringSubmatch(suffix[1])
	if match == nil {
		return "", "", false
	}
	return match[1], match[2], true
}

// readBlackboard reads the sheet of b as a Blackboard gradebook. It sets the column to fill in, takes the maximum
// from that column's heading, and adds to b.rows each person who has a user name. firstRow is the index of the
// first row below the headings, and column is the value of --column. It returns an error if no single column can be
// chosen, or if the chosen one does not display points.
func (b *Gradebook) readBlackboard(firstRow int, column string) error {
	var assignments []int
	for i := range b.header.Len() {
		if _, _, ok := parseBlackboardHeading(b.header.Cell(i)); ok {
			assignments = append(assignments, i)
		}
	}
	if err := b.chooseColumn(column, assignments); err != nil {
		return err
	}
	heading := b.header.Cell(b.column)
	maximum, display, _ := parseBlackboardHeading(heading)
	if !b.setMaximum(maximum) || blackboardOtherDisplay.MatchString(display) {
		return fmt.Errorf("%q does not hold points; set its primary display to Score, and download it again", heading)
	}

	// Translated headings cannot be found by name, but they keep this order.
	lastName, firstName, userName := 0, 1, 2
	if b.hasHeading("Username") {
		lastName = b.header.FindColumn("Last Name")
		firstName = b.header.FindColumn("First Name")
		userName = b.header.FindColumn("Username")
	}
	for i := firstRow; i < len(b.sheet.Rows); i++ {
		cells := b.sheet.Rows[i]
		user := cells.Cell(userName)
		if user == "" {
			continue
		}
		b.rows = append(b.rows, &gradebookRow{
			index:  i,
			name:   cells.Cell(lastName) + ", " + cells.Cell(firstName),
			id:     user,
			logins: []string{user, b.cell(cells, "Student ID")},
		})
	}
	return nil
}
