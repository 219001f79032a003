package platform

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"time"

	"gopkg.in/yaml.v3"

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

// The time that an autograder has for one submission, and its parts.
const (
	gradescopeMaxTimeout = 40 * time.Minute // the longest timeout that staff can choose in Gradescope
	compileAllowance     = 4 * time.Minute  // for the grader to compile the submission
	scriptAllowance      = time.Minute      // for the script to start, and to end after it has stopped the grader

	// MaxAutograderDeadline is the longest that an autograder can run the cases of one submission.
	MaxAutograderDeadline = gradescopeMaxTimeout - compileAllowance - scriptAllowance
)

// graderTimeout returns how long an autograder's script waits for the grader.
func graderTimeout(c *course.Course) time.Duration {
	return min(c.Limits.Deadline, MaxAutograderDeadline) + compileAllowance
}

// AutograderTimeout returns the timeout that the course's autograder needs in Gradescope.
// It is never more than Gradescope allows.
func AutograderTimeout(c *course.Course) time.Duration { return graderTimeout(c) + scriptAllowance }

// AutograderOptions holds the flags of "grader export".
type AutograderOptions struct {
	Only          []string // the exercises to grade, or nil for all
	FollowThrough bool     // grade with --follow-through, for which the zip includes the reference solutions
	ShowHidden    bool     // let students see the inputs and answers of hidden cases
}

// AutograderFiles returns the files of a Gradescope autograder's zip, by their paths. handout holds the files
// of a student's workspace, with the hidden cases added. If the course's time limit for one submission is above
// [MaxAutograderDeadline], the manifest in the zip has that limit instead.
func AutograderFiles(c *course.Course, handout map[string][]byte, o AutograderOptions) (map[string][]byte, error) {
	files := map[string][]byte{}
	for name, data := range handout {
		files[autograderCourseDir+name] = data
	}
	if c.Limits.Deadline > MaxAutograderDeadline {
		manifest, err := withDeadline(handout[course.ManifestFile], MaxAutograderDeadline)
		if err != nil {
			return nil, err
		}
		files[autograderCourseDir+course.ManifestFile] = manifest
	}
	args := []string{"check-all"}
	if o.Only != nil {
		args = append([]string{"check"}, o.Only...)
	}
	args = append(args, "--hidden", "--confine")
	if !o.ShowHidden {
		args = append(args, "--redact")
	}
	if o.FollowThrough {
		args = append(args, "--follow-through")
		if err := addSolutions(files, c); err != nil {
			return nil, err
		}
	}
	placeholders := strings.NewReplacer(
		"@FLAGS@", strings.Join(args, " "),
		"@SECONDS@", strconv.Itoa(int(graderTimeout(c).Seconds())),
	)
	files["setup.sh"] = withUnixLineEnds(setupScript)
	files["run_autograder"] = withUnixLineEnds(placeholders.Replace(runScriptTemplate))
	return files, nil
}

// withDeadline returns a course's manifest, which sets deadline_seconds, with the given limit in that place.
func withDeadline(manifest []byte, limit time.Duration) ([]byte, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(textfile.Clean(manifest)), &document); err == nil && len(document.Content) > 0 {
		seconds := mappingValue(mappingValue(document.Content[0], "limits"), "deadline_seconds")
		if seconds.Kind == yaml.ScalarNode {
			*seconds = yaml.Node{Kind: yaml.ScalarNode, Value: strconv.Itoa(int(limit.Seconds()))}
			return yaml.Marshal(&document)
		}
	}
	return nil, fmt.Errorf("%s: Gradescope does not allow so long a run; set deadline_seconds to at most %.0f",
		course.ManifestFile, limit.Seconds())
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
