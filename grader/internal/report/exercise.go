package report

import "slices"

// An Exercise is the grade of one exercise, which is one Go package.
type Exercise struct {
	Name     string   `json:"name"`
	Title    string   `json:"title,omitempty"`
	Status   Status   `json:"status"`
	Score    float64  `json:"score"`
	MaxScore float64  `json:"max_score"`
	Optional bool     `json:"optional,omitempty"`
	File     string   `json:"file"`             // the path of the file that the student fills in
	Badges   []string `json:"badges,omitempty"` // the names of the badges that the code earned
	// FixFirst names another failing exercise that this exercise imports, and which
	// may therefore be the real cause of this exercise's failures.
	FixFirst string `json:"mend_first,omitempty"`
	// Borrowed lists the exercises whose reference solutions were used in place of the
	// student's versions when this exercise was graded.
	Borrowed []string `json:"follow_through,omitempty"`
	// Written lists the functions that the student has written. It is set only while
	// other functions of the exercise are still stubs.
	Written  []string  `json:"written,omitempty"`
	Findings []Finding `json:"findings,omitempty"`
	Cases    []Case    `json:"cases"`
	// Notes are the remarks that this exercise adds to [Report.Notes].
	Notes []string `json:"-"`
}

// A Finding is a common Go mistake that was found by reading the student's source.
type Finding struct {
	Location
	Message string `json:"message"` // what is wrong, and how to fix it
}

// A Location is a line of the student's code.
type Location struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Code string `json:"code,omitempty"` // the text of the line, if it is known
}

// Tally sets the Score of each case to its MaxScore if it passed, and to 0 otherwise. It then sets the
// exercise's Score and MaxScore to the sums over its cases, and its Status to the worst of theirs. Every
// score and maximum is rounded with [Round].
func (e *Exercise) Tally() {
	var score, maxScore float64
	for i := range e.Cases {
		c := &e.Cases[i]
		maxScore += c.MaxScore
		c.Score = 0
		if c.Status == Passed {
			score += c.MaxScore
			c.Score = Round(c.MaxScore)
		}
		c.MaxScore = Round(c.MaxScore)
	}
	e.Score = Round(score)
	e.MaxScore = Round(maxScore)
	e.Status = e.worstStatus()
}

// worstStatus returns the first of Failed, Blocked and Todo that some case has, or else Passed.
func (e *Exercise) worstStatus() Status {
	for _, status := range []Status{Failed, Blocked, Todo} {
		if e.Count(status) > 0 {
			return status
		}
	}
	return Passed
}

// Count returns the number of the exercise's cases that have the given status.
func (e *Exercise) Count(status Status) int {
	n := 0
	for i := range e.Cases {
		if e.Cases[i].Status == status {
			n++
		}
	}
	return n
}

// DistinctCases returns the cases that have the given status, in order, without those that repeat an earlier
// case's message, as the copies of one compile error do. A case that was run and failed is always kept.
func (e *Exercise) DistinctCases(status Status) []Case {
	var distinct []Case
	var problems ProblemSet
	for _, c := range e.Cases {
		if c.Status == status && problems.Add(c) {
			distinct = append(distinct, c)
		}
	}
	return distinct
}

// FindingsFor returns the exercise's findings if c is its first failed case, and nil
// otherwise. A format that can attach text only to cases uses it to show each finding once.
func (e *Exercise) FindingsFor(c Case) []Finding {
	first := slices.IndexFunc(e.Cases, func(other Case) bool { return other.Status == Failed })
	if first < 0 || e.Cases[first].Name != c.Name {
		return nil
	}
	return e.Findings
}
