package class

import (
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// A summary is what the class files need to know of one student's report. It is stored,
// so that a later run need not grade the student again.
type summary struct {
	Version int `json:"version"`
	// InputDigest is a digest of everything that the report depends on.
	InputDigest string `json:"inputs"`
	// Score is what the code earned, before any penalty or adjustment.
	Score float64 `json:"score"`
	// ExerciseScores has the score of each graded exercise, in the course's order.
	ExerciseScores []float64 `json:"exercises"`
	// FailedCases has the index of each case that failed through a fault of its own exercise.
	// The cases of all graded exercises are numbered together, from zero.
	FailedCases []int `json:"failed"`
	// Diagnoses lists each different diagnosis in the report.
	Diagnoses []string `json:"diagnoses"`
	// Flags are notes for staff, such as "does not compile: decode".
	Flags []string `json:"flags"`
	// States has the state of each graded exercise, in the course's order.
	States []exerciseState `json:"states"`
	// PointsBlockedBy maps the name of an exercise to the points lost in the exercises that it blocks.
	PointsBlockedBy map[string]float64 `json:"held_up"`
	// Unread is true if some or all of the upload could not be read.
	Unread bool `json:"unread"`
	// Empty is true if no exercise was found in the upload.
	Empty bool `json:"empty"`
	// Ambiguous is true if one of two possible answers had to be chosen.
	Ambiguous bool `json:"rivals"`
	// Files has the checksum of each file of the student's source, report and feedback.
	Files checksums `json:"files"`
}

// An exerciseState says how far a student got with an exercise.
type exerciseState string

const (
	statePassed     exerciseState = "passed"
	stateWrong      exerciseState = "wrong"
	stateBlocked    exerciseState = "blocked" // It uses another exercise that fails or is not written.
	stateUnfinished exerciseState = "unfinished"
	stateNotStarted exerciseState = "not started"
)

// allStates lists the states in the order in which the class page shows them.
var allStates = []exerciseState{statePassed, stateWrong, stateBlocked, stateUnfinished, stateNotStarted}

// stateOf returns the state of e. For stateBlocked, it also returns the name of the exercise that blocks e.
func stateOf(e report.Exercise) (state exerciseState, blocker string) {
	switch {
	case e.Status == report.Passed:
		return statePassed, ""
	case e.Status == report.Blocked:
		first := slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Status == report.Blocked })
		return stateBlocked, e.Cases[first].Blocker
	case e.Status == report.Failed && e.FixFirst != "":
		return stateBlocked, e.FixFirst
	case e.Status == report.Failed:
		return stateWrong, ""
	case len(e.Written) > 0 || e.Count(report.Passed) > 0:
		return stateUnfinished, ""
	}
	return stateNotStarted, ""
}

// summarize returns the summary of r, which is the unredacted report of s. It leaves Files empty.
func summarize(r *report.Report, s *submission.Submission, inputDigest string) summary {
	sum := summary{
		Version:         formatVersion,
		InputDigest:     inputDigest,
		Score:           r.Score,
		FailedCases:     failedCases(r),
		Diagnoses:       distinctDiagnoses(r),
		Flags:           staffFlags(r, s),
		PointsBlockedBy: map[string]float64{},
		Unread:          s.Unread,
		Empty:           len(s.Packages) == 0,
		Ambiguous:       s.Ambiguous,
	}
	for _, e := range r.Exercises {
		state, blocker := stateOf(e)
		sum.States = append(sum.States, state)
		sum.ExerciseScores = append(sum.ExerciseScores, e.Score)
		if blocker != "" {
			sum.PointsBlockedBy[blocker] += e.MaxScore - e.Score
		}
	}
	return sum
}

// failedCases returns the index of each failed case, numbering the cases of all the exercises of r together from
// zero. It leaves out a failure that says nothing about the case itself: one that comes from another exercise, a
// compile error, a broken rule or a busy machine.
func failedCases(r *report.Report) []int {
	var failed []int
	index := 0
	for _, e := range r.Exercises {
		for _, c := range e.Cases {
			if c.Status == report.Failed && e.FixFirst == "" && caseProblem(c) == noProblem {
				failed = append(failed, index)
			}
			index++
		}
	}
	return failed
}

// distinctDiagnoses returns each diagnosis in r once, in order of first appearance.
func distinctDiagnoses(r *report.Report) []string {
	var diagnoses []string
	for _, e := range r.Exercises {
		for _, c := range e.Cases {
			if c.Diagnosis != "" && !slices.Contains(diagnoses, c.Diagnosis) {
				diagnoses = append(diagnoses, c.Diagnosis)
			}
		}
	}
	return diagnoses
}

// A problem is a reason for staff to look at an exercise, in the words that they are shown.
type problem string

const (
	noProblem        problem = ""
	problemNotFound  problem = "not found"
	problemCompile   problem = "does not compile"
	problemRule      problem = "breaks a rule"
	problemUncertain problem = "ran out of time, or was killed"
)

// caseProblem returns the problem that the verdict c shows. An ordinary wrong answer is noProblem.
func caseProblem(c report.Case) problem {
	switch {
	case c.Reason == report.Compile:
		return problemCompile
	case c.Reason == report.Rule, c.Reason == report.Growth:
		return problemRule
	case c.Uncertain:
		return problemUncertain
	}
	return noProblem
}

// staffFlags returns the notes of r, a flag if s holds only stubs, and a flag for each
// problem that names the exercises which have it.
func staffFlags(r *report.Report, s *submission.Submission) []string {
	hasSource := len(s.Packages) > 0
	onlyStubs := true
	exercisesWith := map[problem][]string{}
	for _, e := range r.Exercises {
		if e.Count(report.Todo) < len(e.Cases) {
			onlyStubs = false
		}
		if hasSource && s.Packages[e.Name] == nil && !e.Optional {
			exercisesWith[problemNotFound] = append(exercisesWith[problemNotFound], e.Name)
		}
		for _, c := range e.Cases {
			if p := caseProblem(c); p != noProblem && !slices.Contains(exercisesWith[p], e.Name) {
				exercisesWith[p] = append(exercisesWith[p], e.Name)
			}
		}
	}

	flags := slices.Clone(r.Notes)
	if hasSource && onlyStubs {
		flags = append(flags, "it holds only stubs")
	}
	for _, p := range slices.Sorted(maps.Keys(exercisesWith)) {
		flags = append(flags, string(p)+": "+strings.Join(exercisesWith[p], ", "))
	}
	return flags
}
