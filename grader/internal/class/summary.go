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

// A summary is what the class's files need of one student's report. It is
// stored, so that a later run need not grade them again.
type summary struct {
	Version   int       `json:"version"`
	Inputs    string    `json:"inputs"` // a digest of all that the grade depends on
	Score     float64   `json:"score"`
	Exercises []float64 `json:"exercises"` // the scores, in the course's order
	Failed    []int     `json:"failed"`    // cases, numbered through all that were graded
	Diagnoses []string  `json:"diagnoses"`
	Flags     []string  `json:"flags"`
	States    []state   `json:"states"` // of the exercises
	// HeldUp are the points lost in exercises that use a failing one, by its name.
	HeldUp map[string]float64 `json:"held_up"`
	Unread bool               `json:"unread"` // some of the upload
	Empty  bool               `json:"empty"`  // no exercise was found
	Rivals bool               `json:"rivals"` // one of two answers had to be chosen
	Files  ledger             `json:"files"`
}

// A state is how far a student got with an exercise.
type state string

var states = []state{passed, wrong, blocked, unfinished, notStarted}

const (
	passed     state = "passed"
	wrong      state = "wrong"
	blocked    state = "blocked"
	unfinished state = "unfinished"
	notStarted state = "not started"
)

// stateOf also returns the exercise that a blocked one waits for.
func stateOf(e report.Exercise) (_ state, cause string) {
	switch {
	case e.Status == report.Passed:
		return passed, ""
	case e.Status == report.Blocked:
		return blocked, e.Cases[slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Status == report.Blocked })].Blocker
	case e.Status == report.Failed && e.FixFirst != "":
		return blocked, e.FixFirst
	case e.Status == report.Failed:
		return wrong, ""
	case e.Written != nil || e.Count(report.Passed) > 0:
		return unfinished, ""
	}
	return notStarted, ""
}

func summarise(r *report.Report, inputs string, s *submission.Submission) summary {
	summary := summary{
		Version: version, Inputs: inputs, Score: r.Score, Flags: slices.Clone(r.Notes),
		HeldUp: map[string]float64{}, Unread: s.Unread, Rivals: s.Ambiguous, Empty: len(s.Packages) == 0,
	}
	troubles := map[string][]string{} // the exercises that have each
	number := 0
	for _, e := range r.Exercises {
		summary.Exercises = append(summary.Exercises, e.Score)
		state, cause := stateOf(e)
		if summary.States = append(summary.States, state); cause != "" {
			summary.HeldUp[cause] += e.MaxScore - e.Score
		}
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
			case c.Uncertain:
				note("ran out of time, or was killed")
			case c.Status == report.Failed && e.FixFirst == "":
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

// digestSetup covers all that a score depends on but the upload.
func (c *class) digestSetup() (setup causes, _ error) {
	program, cases, in := sha256.New(), sha256.New(), c.grader.Course
	name, err := os.Executable()
	if err != nil {
		return setup, err
	}
	file, err := os.Open(name)
	if err != nil {
		return setup, err
	}
	defer file.Close()
	if _, err := io.Copy(program, file); err != nil {
		return setup, err
	}
	fmt.Fprintln(program, c.grader.Builder.Toolchain(), c.grader.Sandbox)
	for _, name := range append([]string{course.ManifestFile, course.HandoutArchive}, in.Files...) {
		data, err := fs.ReadFile(in.FS, name)
		if err != nil {
			return setup, err
		}
		fmt.Fprintf(cases, "%s %d\n%s", name, len(data), data)
	}
	fmt.Fprintln(cases, in.Limits)
	setup = causes{Grader: checksum(program.Sum(nil)), Cases: checksum(cases.Sum(nil)), Options: strings.Join(c.only, ",")}
	if c.reference != nil {
		setup.Options += " " + c.reference.Digest()
	}
	return setup, nil
}
