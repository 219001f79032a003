package course

import "example.com/huffgrade/grader/internal/report"

// Label returns verdict with the name, the place and the visibility of c.
func (c *Case) Label(verdict report.Case) report.Case {
	verdict.Name = c.Name
	verdict.Hidden = c.Hidden
	verdict.Headline = c.Headline && !c.Hidden
	verdict.File = c.File
	verdict.Line = c.Line
	if c.Func != nil {
		verdict.Call = c.Func.Name
	}
	return verdict
}
