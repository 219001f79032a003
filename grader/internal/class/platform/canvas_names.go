package platform

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// A canvasName is one way to parse the name of a file in a Canvas download. The usual form is
// STUDENT_USERID_ATTACHMENTID_FILE, with LATE after STUDENT if the work was late. Both STUDENT and FILE may
// contain numbers, so longada_42_137_2026_hw.zip may be from the user 42 or from the user 137.
type canvasName struct {
	student      string // the name of the student or group, as Canvas shortens it
	userID       string // Canvas's id for the student, or a code if the grading is anonymous
	attachmentID string // Canvas's id for the file, or "" if the student handed in text or a URL
	file         string // the name that the student gave the file

	late      bool // Canvas marked the work as late
	quiz      bool // the file is an answer in a Classic Quiz
	anonymous bool // the grading is anonymous
}

var (
	// canvasAnonymousName matches a name under anonymous grading, such as LATE_anon_x7Kq2_137_a.go. It captures
	// LATE and the user's code, and then either the attachment id and the file, or the name of a text or URL entry.
	canvasAnonymousName = regexp.MustCompile(
		`^(?i:(LATE)_)?anon_([[:alnum:]]+)_(?:(\d+)_(.+)|((?:text|link)\.html))$`)
	// canvasQuizName matches a name from a Classic Quiz, such as longada42_question_7_137_a.go, which has nothing
	// between the student and the user id. It captures the student up to any digits at the end, those digits, the
	// attachment id and the file.
	canvasQuizName = regexp.MustCompile(`^([^@]*?)(\d+)_question_\d+_(\d+)_(.+)$`)
	// canvasNameTail matches what follows the student in the usual form, such as _LATE_42_137_a.go or
	// _42_text.html. It captures LATE and the user id, and then either the attachment id and the file, or the name
	// of a text or URL entry.
	canvasNameTail = regexp.MustCompile(`^(?i:_(LATE))?_([1-9]\d*)_(?:(\d+)_(.+)|((?:text|link)\.html))$`)
	// canvasNumber matches a number between underscores, with any LATE before it. Canvas removes such a number
	// from the middle of a student's name, but not from its end. So the user id is the first match or follows it.
	canvasNumber = regexp.MustCompile(`(?i)(_LATE)?_\d+_`)
	// canvasGroupWord matches a name that ends in a word for a team, after which a team's number is likely.
	canvasGroupWord = regexp.MustCompile(
		`(?i)(^|_)(project|lab|hw)?(team|group|grp|pair|gruppe|groupe|grupo|gruppo|groep|[eé]quip[eo])$`)
)

// parseCanvasName returns every way to parse the name of a file in a Canvas download, or nil if Canvas cannot
// have made the name. The parse with the shortest student comes first. Only a quiz's name has more than two.
func parseCanvasName(name string) []canvasName {
	if match := canvasAnonymousName.FindStringSubmatch(name); match != nil {
		return []canvasName{{
			student:      "anon_" + match[2],
			userID:       match[2],
			attachmentID: match[3],
			file:         match[4] + match[5],
			late:         match[1] != "",
			anonymous:    true,
		}}
	}
	if parses := parseCanvasQuizName(name); parses != nil {
		return parses
	}
	number := canvasNumber.FindStringIndex(name)
	if number == nil || strings.Contains(name[:number[0]], "@") {
		return nil
	}
	var parses []canvasName
	// The student's name ends either before the first number or after it.
	for _, end := range []int{number[0], number[1] - 1} {
		student := name[:end]
		match := canvasNameTail.FindStringSubmatch(name[end:])
		if match == nil || strings.Contains(student, "_LATE") {
			continue
		}
		parses = append(parses, canvasName{
			student:      student,
			userID:       match[2],
			attachmentID: match[3],
			file:         match[4] + match[5],
			late:         match[1] != "",
		})
	}
	return parses
}

// parseCanvasQuizName returns every way to parse the name of a file from a Classic Quiz, or nil for any other name.
// A student's name may end in digits, so there is one parse for each digit at which the user id could start.
func parseCanvasQuizName(name string) []canvasName {
	match := canvasQuizName.FindStringSubmatch(name)
	if match == nil || canvasNumber.MatchString(match[1]) {
		return nil
	}
	digits := match[2]
	var parses []canvasName
	for start := range len(digits) {
		parses = append(parses, canvasName{
			student:      match[1] + digits[:start],
			userID:       digits[start:],
			attachmentID: match[3],
			file:         match[4],
			quiz:         true,
		})
	}
	return parses
}

// feedbackName returns a name under which Canvas accepts feedback on this file. The first two numbers in
// the result are the user id and the attachment id, because Canvas looks at nothing else to find the student.
func (n canvasName) feedbackName() string {
	file := n.file
	// Canvas takes a name whose last part starts with "link" for the hand-in of a URL.
	if lastPart := file[strings.LastIndex(file, "_")+1:]; strings.HasPrefix(lastPart, "link") {
		file = strings.TrimSuffix(file, lastPart) + "-" + lastPart
	}
	if n.anonymous {
		return strings.Join([]string{n.student, n.attachmentID, file}, "_")
	}
	student := strings.ReplaceAll(n.student, "_", "")
	if onlyDigits(student) || student == "anon" {
		student = "group" + student
	}
	return strings.Join([]string{student, n.userID, n.attachmentID, file}, "_")
}

// A canvasIndex holds what the gradebook and all the names in a Canvas download say, in order to choose between the
// parses of one name. The "head" of a name is the name up to the end of its first number, without LATE: "ada_42_"
// for ada_LATE_42_137_a.go.
type canvasIndex struct {
	rowsByID       map[string]*gradebookRow // the rows of the gradebook, or nil if there is no Canvas gradebook
	longestParses  map[string][]canvasName  // for each head, the last parse of each name that has the head
	headsPerPrefix map[string]int           // for each text before a first number, how many heads start with it
	ambiguousNames int                      // how many names have more than one parse
	hasLongIDs     bool                     // some id has eight digits, as a date does, but is not a date
}

// canvasHead returns the text before the first number in a Canvas name, and the name's head: the name
// up to the end of that number, without LATE. For ada_LATE_42_137_a.go, they are "ada" and "ada_42_".
// If there is no number between underscores, both results are the whole name.
func canvasHead(name string) (prefix, head string) {
	number := canvasNumber.FindStringIndex(name)
	if number == nil {
		return name, name
	}
	return name[:number[0]], strings.Replace(name[:number[1]], "_LATE_", "_", 1)
}

// newCanvasIndex returns the index of the items' names, and of the gradebook in known if that is Canvas's own.
func newCanvasIndex(items []item, known hints) *canvasIndex {
	index := &canvasIndex{longestParses: map[string][]canvasName{}, headsPerPrefix: map[string]int{}}
	if known.isOwnBook {
		index.rowsByID = map[string]*gradebookRow{}
		for _, row := range known.book.rows {
			index.rowsByID[row.id] = row
		}
	}
	isLongID := func(id string) bool { return len(id) == len(compactDate) && !isCompactDate(id) }
	for _, it := range items {
		parses := parseCanvasName(it.name)
		if parses == nil {
			continue
		}
		prefix, head := canvasHead(it.name)
		if index.longestParses[head] == nil {
			index.headsPerPrefix[prefix]++
		}
		index.longestParses[head] = append(index.longestParses[head], parses[len(parses)-1])
		if len(parses) > 1 {
			index.ambiguousNames++
		}
		if isLongID(parses[0].userID) || isLongID(parses[0].attachmentID) {
			index.hasLongIDs = true
		}
	}
	return index
}

// compactDate is the layout, for [time.Parse], of a date that is written as eight digits.
const compactDate = "20060102"

// isCompactDate reports whether digits is a date from 2000 to 2099, written like 20261031.
func isCompactDate(digits string) bool {
	t, err := time.Parse(compactDate, digits)
	return err == nil && t.Year()/100 == 20
}

// hasDateForID reports whether one of the name's two ids is probably a date, so that Canvas did not make the name.
// It returns false if the download has other ids of eight digits, because an id may then be a date by chance.
func (x *canvasIndex) hasDateForID(name canvasName) bool {
	return !x.hasLongIDs && (isCompactDate(name.userID) || isCompactDate(name.attachmentID))
}

// confirms reports whether the gradebook has a row with both the user id and the student's name of this parse.
func (x *canvasIndex) confirms(name canvasName) bool {
	row := x.rowsByID[name.userID]
	return row != nil && sameName(row.nameWords, nameWords(name.student))
}

// choose returns the most likely of the parses that [parseCanvasName] gave for fileName.
// If the evidence does not rule out the other parse, it returns that as the alternative, which is otherwise nil.
func (x *canvasIndex) choose(fileName string, parses []canvasName) (best canvasName, alternative *canvasName) {
	if i := slices.IndexFunc(parses, x.confirms); i >= 0 {
		return parses[i], nil
	}
	if len(parses) == 1 || parses[0].quiz {
		return parses[0], nil
	}
	// In short, the first number is the user id. In long, that number is the end of the student's name.
	short, long := parses[0], parses[1]
	prefix, head := canvasHead(fileName)

	// The files of one student have the same user id, and no two files have the same attachment id.
	for _, sibling := range x.longestParses[head] {
		if sibling.student != long.student || sibling.userID != long.userID {
			return short, nil
		}
		if sibling.attachmentID != long.attachmentID {
			return long, nil
		}
	}

	shortIsListed := x.rowsByID[short.userID] != nil
	longIsListed := x.rowsByID[long.userID] != nil
	mostAreAmbiguous := x.ambiguousNames > 2 && 2*x.ambiguousNames > len(x.longestParses)
	switch {
	case canvasGroupWord.MatchString(prefix), longIsListed && !shortIsListed:
		return long, nil
	case shortIsListed && !longIsListed:
		return short, nil
	case x.headsPerPrefix[prefix] > 1:
		// Names such as red_1 and red_2 are more likely numbered teams than students with the same name.
		return long, &short
	case x.rowsByID == nil && mostAreAmbiguous:
		// The class was probably told to start the names of its files with a number.
		return short, nil
	}
	return short, &long
}
