package render

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/report"
)

func TestNextStep(t *testing.T) {
	t.Parallel()
	line23 := &report.Location{File: "decode.go", Line: 23}
	inHelper := &report.Location{File: "helper.go", Line: 4}
	misleading := wrongCase("does not compile", "Decode(1)")
	for want, cases := range map[string][]report.Case{
		"Every required exercise passes.":                               {passedCase("empty")},
		"decode.go does not compile. Fix line 23 first.":                {sourceFailure(report.Compile, line23)},
		"helper.go does not compile. Fix line 4 first.":                 {sourceFailure(report.Compile, inHelper)},
		"decode.go does not compile. Fix that first.":                   {sourceFailure(report.Compile, nil)},
		"decode.go breaks a rule. Fix line 23 first.":                   {sourceFailure(report.Rule, line23)},
		"decode.go does too much work on large inputs. Fix that first.": {sourceFailure(report.Growth, nil)},

		`decode.go fails the case "does not compile". Fix that failure first.`: {misleading},

		"decode.go cannot be checked yet: this needs the exercise leaf.": {blockedCase()},
		"Write G in decode.go.": {passedCase("empty"), todoCase("G", "G")},
		"Read exercises/decode/README.md, then fill in decode.go.": {todoCase("F", "F")},
	} {
		e := newExercise("decode", cases...)
		e.File = "decode.go"
		assert.Equal(t, want, nextStep(newReport(e)))
	}
}

func TestNextStepPrefersTheCauseOfAFailure(t *testing.T) {
	t.Parallel()
	r := newReport(newExercise("decode", wrongCase("short", "Decode(1)")))
	e := &r.Exercises[0]
	e.Findings = []report.Finding{{Location: report.Location{File: "decode.go", Line: 5}, Message: "use ="}}
	assert.Equal(t, "Look at line 5 of decode.go: use =.", nextStep(r))
	e.FixFirst = "leaf"
	assert.Equal(t, "Fix leaf first, because decode uses it.", nextStep(r))
	r.Unread = true
	assert.Equal(t, unreadUploadMessage, nextStep(r))
}
