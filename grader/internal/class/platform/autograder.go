package platform

import (
	_ "embed"
	"strconv"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

var (
	// setupScript is the script that Gradescope runs once, when it builds the autograder's image.
	//
	//go:embed setup.sh
	setupScript string
	// runScriptTemplate is the script that Gradescope runs for each submission, with the
	// placeholders @FLAGS@ and @SECONDS@ for the grader's arguments and its time limit.
	//
	//go:embed run_autograder
	runScriptTemplate string
)

// autograderCourseDir starts the paths of the course's files in an autograder's zip. Both scripts depend on it.
const autograderCourseDir = "course/"

// AutograderTimeout returns how long a Gradescope autograder waits for the grader: the course's time limit for
// grading one submission, and four more minutes for compiling.
func AutograderTimeout(c *course.Course) time.Duration { return c.Limits.Deadline + 4*time.Minute }

// AutograderFiles returns the files of a Gradescope autograder's zip, by their paths. handout holds the files
// of a student's workspace, with the hidden cases added.
//
// The last three parameters are the flags --only, --follow-through and --show-hidden; a nil only means
// every exercise. The reference solutions go into the zip only with followThrough, which needs them.
func AutograderFiles(
	c *course.Course, handout map[string][]byte, only []string, followThrough, showHidden bool,
) (map[string][]byte, error) {
	files := map[string][]byte{}
	for name, data := range handout {
		files[autograderCourseDir+name] = data
	}
	args := []string{"check-all"}
	if only != nil {
		args = append([]string{"check"}, only...)
	}
	args = append(args, "--hidden", "--confine")
	if !showHidden {
		args = append(args, "--redact")
	}
	if followThrough {
		args = append(args, "--follow-through")
		if err := addSolutions(files, c); err != nil {
			return nil, err
		}
	}
	placeholders := strings.NewReplacer(
		"@FLAGS@", strings.Join(args, " "),
		"@SECONDS@", strconv.Itoa(int(AutograderTimeout(c).Seconds())),
	)
	files["setup.sh"] = withUnixLineEnds(setupScript)
	files["run_autograder"] = withUnixLineEnds(placeholders.Replace(runScriptTemplate))
	return files, nil
}

// addSolutions adds the course's reference solutions to the files of an autograder's zip.
func addSolutions(files map[string][]byte, c *course.Course) error {
	solutions, err := submission.Solutions(c)
	if err != nil {
		return err
	}
	for name, source := range solutions.Files() {
		relative, _ := layout.Relative(name)
		files[autograderCourseDir+layout.SolutionsRoot+"/"+relative] = source
	}
	return nil
}

// withUnixLineEnds returns a script with LF line ends. A checkout on Windows may have given the
// script CRLF line ends, which bash cannot run.
func withUnixLineEnds(script string) []byte { return []byte(textfile.Clean([]byte(script))) }
