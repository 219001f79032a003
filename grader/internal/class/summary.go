package class

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// A Summary is what the class's files need of one student's report. It is
// stored, so that a later run need not grade them again.
type Summary struct {
	Version   int       `json:"version"`
	Inputs    string    `json:"inputs"` // a digest of all that the grade depends on
	Score     float64   `json:"score"`
	Exercises []float64 `json:"exercises"` // the scores, in the course's order
	Failed    []int     `json:"failed"`    // cases, numbered through the whole course
	Diagnoses []string  `json:"diagnoses"`
	Flags     []string  `json:"flags"`
}

func summarise(r *report.Report, inputs string, s *submission.Submission) Summary {
	summary := Summary{Version: version, Inputs: inputs, Score: r.Score, Flags: slices.Clone(r.Notes)}
	troubles := map[string][]string{} // the exercises that have each
	number := 0
	for _, e := range r.Exercises {
		summary.Exercises = append(summary.Exercises, e.Score)
		note := func(trouble string) { troubles[trouble] = slices.Compact(append(troubles[trouble], e.Name)) }
		if len(s.Packages) > 0 && s.Packages[e.Name] == nil && !e.Optional {
			note("not found")
		}
		for _, c := range e.Cases {
			switch {
			case c.Reason == report.Compile:
				note("does not compile")
			case c.Reason == report.Rule, c.Reason == report.Growth:
				note("breaks a rule")
			case c.Doubtful:
				note("ran out of time, or was killed")
			case c.Status == report.Failed && e.MendFirst == "":
				// Faults of the whole source, or of another exercise, say nothing of this case.
				summary.Failed = append(summary.Failed, number)
			}
			number++
			if c.Diagnosis != "" && !slices.Contains(summary.Diagnoses, c.Diagnosis) {
				summary.Diagnoses = append(summary.Diagnoses, c.Diagnosis)
			}
		}
	}
	if len(s.Packages) > 0 && !slices.ContainsFunc(r.Exercises, func(e report.Exercise) bool { return e.Count(report.Todo) < len(e.Cases) }) {
		summary.Flags = append(summary.Flags, "it holds only stubs")
	}
	for _, trouble := range slices.Sorted(maps.Keys(troubles)) {
		summary.Flags = append(summary.Flags, trouble+": "+strings.Join(troubles[trouble], ", "))
	}
	return summary
}

func digest(parts ...string) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", parts)))
}

// digestSetup covers this program, Go, the sandbox, the options and the course.
func (c *Class) digestSetup() (string, error) {
	hash, in := sha256.New(), c.Grader.Course
	name, err := os.Executable()
	if err != nil {
		return "", err
	}
	program, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer program.Close()
	if _, err := io.Copy(hash, program); err != nil {
		return "", err
	}
	fmt.Fprintln(hash, c.Grader.Builder.Toolchain(), c.Grader.Sandbox, c.ShowHidden, in.Limits)
	if c.Reference != nil {
		fmt.Fprintln(hash, c.Reference.Digest())
	}
	for _, name := range append([]string{course.ManifestFile, course.PristineFile}, in.Files...) {
		data, err := fs.ReadFile(in.FS, name)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(hash, "%s %d\n%s", name, len(data), data)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}
