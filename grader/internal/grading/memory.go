package grading

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
)

// A Memory keeps results between runs of the grader. A key is a hash of everything that
// its result depends on, so an entry never goes out of date. It must be safe for concurrent use.
type Memory interface {
	// Load returns the data that was stored under a key, or nil.
	Load(key string) []byte
	Store(key string, data []byte)
}

// An exerciseOutcome is everything about an exercise's result that takes work to find out. It leaves
// out what the course alone decides, such as points and the places of cases.
type exerciseOutcome struct {
	Verdicts map[string]storedVerdict // by the name of the case
	Findings []report.Finding
	Badges   []string
	Notes    []string

	badgesUnchecked bool // the check of the badges ran into a limit, which it might not do another time
}

// A storedVerdict is a verdict, with those of its fields that a report's JSON leaves out.
type storedVerdict struct {
	report.Case
	DiagnosisSource report.DiagnosisSource `json:"diagnosis_source,omitempty"`
	FromSource      bool                   `json:"from_source,omitempty"`
	LimitKey        string                 `json:"limit_key,omitempty"`
}

// storedVerdictOf returns a verdict in the form in which it is stored.
func storedVerdictOf(c report.Case) storedVerdict {
	return storedVerdict{c, c.DiagnosisSource, c.FromSource, c.LimitKey}
}

// verdict undoes storedVerdictOf.
func (s storedVerdict) verdict() report.Case {
	c := s.Case
	c.DiagnosisSource = s.DiagnosisSource
	c.FromSource = s.FromSource
	c.LimitKey = s.LimitKey
	return c
}

// memoryKey returns a hash of everything that the outcome of an exercise depends on: the grader and Go, the
// course's given code, the exercise's cases and limits, the options, and all the source that the exercise imports.
func (run *gradingRun) memoryKey(e *course.Exercise, caseFilter string) string {
	job := run.job
	hash := sha256.New()
	fmt.Fprintln(hash, job.Builder.ID(), job.Sandbox, job.Course.Digest, job.Course.LimitsOf(e.Name))
	fmt.Fprintf(hash, "%q %q %q %q\n", e.Name, e.File, e.Digest, caseFilter)
	fmt.Fprintln(hash, job.Mode, job.OneOfMany, run.options.SkipHidden, job.Submission.IsReference)
	for _, name := range job.Packages.ImportClosure(e.Name) {
		p := job.Packages[name]
		fmt.Fprintf(hash, "%q %v %v\n", name, job.Borrowed[layout.Exercise(name)] != nil, p.Refusal)
		for _, file := range p.Files {
			fmt.Fprintf(hash, "%q %q %d\n", file.Name, file.Path, len(file.Source))
			hash.Write(file.Source)
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// recall returns the remembered outcome of an exercise, or nil if there is none or the options say to ignore it.
func (run *gradingRun) recall(e *course.Exercise, caseFilter string) *exerciseOutcome {
	if run.options.Memory == nil || run.options.Fresh {
		return nil
	}
	var outcome exerciseOutcome
	if json.Unmarshal(run.options.Memory.Load(run.memoryKey(e, caseFilter)), &outcome) != nil {
		return nil
	}
	return &outcome
}

// remember stores the outcome of an exercise, unless running it again could give another.
func (run *gradingRun) remember(e *course.Exercise, caseFilter string, outcome *exerciseOutcome) {
	if run.options.Memory == nil || outcome.badgesUnchecked {
		return
	}
	for _, verdict := range outcome.Verdicts {
		if verdict.Timed || verdict.Uncertain || !survivesJSON(verdict.Case) {
			return
		}
	}
	if data, err := json.Marshal(outcome); err == nil {
		run.options.Memory.Store(run.memoryKey(e, caseFilter), data)
	}
}

// survivesJSON reports whether the student's text in a verdict is valid UTF-8, which is all that JSON can hold.
func survivesJSON(c report.Case) bool {
	return !slices.ContainsFunc([]string{c.Message, c.Printed, c.Stub}, func(text string) bool {
		return !utf8.ValidString(text)
	})
}
