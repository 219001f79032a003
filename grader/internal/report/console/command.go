package console

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// Command returns the command line that the user would type, in the current folder, to run
// the grader with args. courseDir is the course's folder, or "" for the built-in course.
func Command(courseDir string, args ...string) string {
	var words []string
	for _, word := range append(graderCommand(courseDir), args...) {
		words = append(words, Quote(word))
	}
	return strings.Join(words, " ")
}

// graderCommand returns the words that start the grader. They are "go run" and the course's
// main package if this process was started that way, since there may be no grader on the PATH.
func graderCommand(courseDir string) []string {
	executable, _ := os.Executable()
	startedByGoRun := strings.Contains(executable, "go-build")
	if !startedByGoRun || courseDir == "" {
		return []string{"grader"}
	}
	mainPackage := RelativePath(filepath.Join(courseDir, "cmd", "grader"))
	if !strings.HasPrefix(mainPackage, ".") && !filepath.IsAbs(mainPackage) {
		mainPackage = "./" + mainPackage
	}
	return []string{"go", "run", mainPackage}
}

// RelativePath returns path relative to the current folder, with slashes, if that is shorter
// than path. Otherwise it returns path unchanged.
func RelativePath(path string) string {
	current, _ := os.Getwd()
	relative, err := filepath.Rel(current, path)
	if err != nil || len(relative) >= len(path) {
		return path
	}
	return filepath.ToSlash(relative)
}

// needsNoQuotes matches a word in which no character is special to a shell.
var needsNoQuotes = regexp.MustCompile(`^[\w./:=+-]+$`)

// Quote returns word as it must be typed in this system's shell to be passed as one
// argument. It adds quotes only if the word needs them.
func Quote(word string) string {
	switch {
	case needsNoQuotes.MatchString(word):
		return word
	case runtime.GOOS == "windows":
		return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
	default:
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
}
