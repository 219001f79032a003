package submission

import (
	"cmp"
	"path"
	"regexp"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/textfile"
)

// copySuffix matches what platforms and file managers add to a name that is already taken,
// such as "-1", a UUID, " (2)", " - Copy" or " 2".
var copySuffix = regexp.MustCompile(
	`(?i)(-\d+|-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}| ?\(\d+\)|( -)? copy( \d+)?| \d+)+$`)

// stem returns the last element of a path without its extension and without any suffix that
// marks a copy. For example, the stem of "hw/decode (2).go" is "decode".
func stem(name string) string {
	base := path.Base(name)
	return copySuffix.ReplaceAllString(strings.TrimSuffix(base, path.Ext(base)), "")
}

// goThenText matches the end of a name such as decode.go.txt or decode.go-1.txt.
var goThenText = regexp.MustCompile(`(?i)\.go(-[0-9a-f-]+| ?\(\d+\))?\.txt$`)

// withoutTextExtension removes the .txt that Notepad adds to the name of a Go file.
// It turns decode.go.txt into decode.go, and decode.go-1.txt into decode-1.go.
func withoutTextExtension(name string) string { return goThenText.ReplaceAllString(name, "$1.go") }

// trailingNumber matches the end of a name such as decode-2.go or "decode (2).go".
var trailingNumber = regexp.MustCompile(`(\d+)\)?\.go$`)

// copyNumber returns the number at the end of a Go file's name, or 0 if there is none.
func copyNumber(name string) int {
	match := trailingNumber.FindStringSubmatch(name)
	if match == nil {
		return 0
	}
	number, _ := strconv.Atoi(match[1])
	return number
}

// maxStemLength is the length to which a long file name is cut.
const maxStemLength = 60

// unsafeCharacters matches a run of characters that are left out of a name for the compiler.
var unsafeCharacters = regexp.MustCompile(`[^A-Za-z0-9_]+`)

// safeNames hands out the file names of one package. Its keys are the stems in use, in lower case.
type safeNames map[string]bool

// assign returns a name like the given one that is safe to pass to the compiler on any system,
// and that the go command would not take for a test or for another system's file. The name
// differs, even ignoring case, from every name that assign returned before.
func (used safeNames) assign(name string) string {
	base := unsafeCharacters.ReplaceAllString(stem(name), "-")
	base = base[:min(len(base), maxStemLength)]
	base = cmp.Or(strings.Trim(base, "-_"), "file")
	if textfile.IsWindowsDeviceName(base) {
		base += "-"
	}
	unique := base
	for n := 2; used[strings.ToLower(unique)]; n++ {
		unique = base + "-" + strconv.Itoa(n)
	}
	used[strings.ToLower(unique)] = true
	return unique + ".go"
}
