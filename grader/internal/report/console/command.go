package console

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// Command writes a command of this program's, as the user would type it here.
// courseDir is empty for the built-in course.
func Command(courseDir string, args ...string) string {
	words := []string{"grader"}
	if program, _ := os.Executable(); strings.Contains(program, "go-build") && courseDir != "" {
		// It was started by go run, so there is no grader on the PATH.
		main := Relative(filepath.Join(courseDir, "cmd", "grader"))
		if !strings.HasPrefix(main, ".") && !filepath.IsAbs(main) {
			main = "./" + main
		}
		words = []string{"go", "run", main}
	}
	words = append(words, args...)
	for i, word := range words {
		words[i] = Quote(word)
	}
	return strings.Join(words, " ")
}

// Relative shortens a path by starting it at the current folder.
func Relative(path string) string {
	here, _ := os.Getwd()
	if rel, err := filepath.Rel(here, path); err == nil && len(rel) < len(path) {
		return filepath.ToSlash(rel)
	}
	return path
}

var bareWord = regexp.MustCompile(`^[\w./:=+-]+$`)

// Quote makes a word safe for the user's shell.
func Quote(word string) string {
	switch {
	case bareWord.MatchString(word):
		return word
	case runtime.GOOS == "windows":
		return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
