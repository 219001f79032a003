package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"example.com/huffgrade/grader/internal/course"
)

// command writes a command of this program's, as the user would type it here.
func (a *app) command(c *course.Course, args ...string) string {
	words := []string{"grader"}
	if program, _ := os.Executable(); strings.Contains(program, "go-build") && c.Dir != "" {
		// It was started by go run, so there is no grader on the PATH.
		main := relative(filepath.Join(c.Dir, "cmd", "grader"))
		if !strings.HasPrefix(main, ".") && !filepath.IsAbs(main) {
			main = "./" + main
		}
		words = []string{"go", "run", main}
	}
	words = append(words, args...)
	if a.courseDir != "" {
		words = append(words, "--course", a.courseDir)
	}
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	return strings.Join(words, " ")
}

// relative shortens a path by starting it at the current folder.
func relative(path string) string {
	here, _ := os.Getwd()
	if rel, err := filepath.Rel(here, path); err == nil && len(rel) < len(path) {
		return filepath.ToSlash(rel)
	}
	return path
}

var bareWord = regexp.MustCompile(`^[\w./:=+-]+$`)

func shellQuote(word string) string {
	switch {
	case bareWord.MatchString(word):
		return word
	case runtime.GOOS == "windows":
		return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
