package platform

import (
	_ "embed"
	"strconv"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

var (
	//go:embed setup.sh
	setup string
	//go:embed run_autograder
	run string
)

// Timeout is how long the script waits for the grader: the deadline, and time to build.
func Timeout(c *course.Course) time.Duration { return c.Limits.Deadline + 4*time.Minute }

// Autograder returns the files of the zip, given those of a handout that has the
// hidden cases. The solutions go in only if following through needs them.
func Autograder(c *course.Course, handout map[string][]byte, only []string, followThrough, showHidden bool) (map[string][]byte, error) {
	files := map[string][]byte{}
	for name, data := range handout {
		files["course/"+name] = data
	}
	flags := "check-all --hidden --confine"
	if only != nil {
		flags = "check " + strings.Join(only, " ") + " --hidden --confine"
	}
	if !showHidden {
		flags += " --redact"
	}
	if followThrough {
		flags += " --follow-through"
		solutions, err := submission.Solutions(c)
		if err != nil {
			return nil, err
		}
		for name, source := range solutions.Files() {
			files["course/solutions"+strings.TrimPrefix(name, "exercises")] = source
		}
	}
	// A checkout on Windows may have given the scripts CRLF, which bash cannot run.
	files["setup.sh"] = []byte(textfile.Clean([]byte(setup)))
	files["run_autograder"] = []byte(textfile.Clean([]byte(strings.NewReplacer("@FLAGS@", flags, "@SECONDS@", strconv.Itoa(int(Timeout(c).Seconds()))).Replace(run))))
	return files, nil
}
