package calls

import (
	"go/token"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

func TestEachBuildFailureIsWorded(t *testing.T) {
	t.Parallel()
	c := &course.Course{HandoutFiles: map[string][]byte{"go.mod": []byte("go 1.26\n")}}
	const file = "exercises/a/a.go"
	at := token.Position{Filename: file, Line: 3, Column: 6}
	refused := func(kind inspect.RefusalKind, subject string) build.Failure {
		return build.Refused{Refusal: inspect.Refusal{Kind: kind, At: at, Subject: subject}}
	}
	mismatch := build.Mismatch{
		Requirement: call.Requirement{Kind: call.RequiredFunc, Name: "F", Want: "func F(int)"},
		At:          at, Diagnostic: "cannot use F", Details: []string{"\thave func()"},
	}
	const mismatchText = file + ":3:6: cannot use F\n\tthe grader needs func F(int)\n\thave func()"
	constant := call.Requirement{Kind: call.RequiredConstant, Name: "Red", Want: "1"}

	// Each of these failures is located at line 3.
	for _, test := range []struct {
		failure build.Failure
		reason  report.Reason
		message string
	}{
		{refused(inspect.RefusedCgo, "C"), report.Rule, ":3: cgo is not allowed; write the answer in Go"},
		{refused(inspect.RefusedPackage, "unsafe"), report.Rule, ":3: the package unsafe is not allowed"},
		{
			refused(inspect.RefusedImport, "fmtt"), report.Rule,
			`:3: "fmtt" cannot be imported: it is not in the standard library of go1.26`,
		},
		{refused(inspect.RefusedDirective, "//go:embed"), report.Rule, ":3: //go:embed is not allowed"},
		{refused(inspect.RefusedFile, "it is too large"), report.Rule, ":3: it is too large"},
		{mismatch, report.Compile, mismatchText},
		{
			build.Mismatch{Requirement: constant, At: at, Diagnostic: "duplicate key"}, report.Compile,
			":3:6: the constant Red must keep its value, 1",
		},
		{
			build.CompileError{Lines: []string{file + ":3:1: bad"}, Mismatches: []build.Mismatch{mismatch}},
			report.Compile, ":3:1: bad\n" + mismatchText,
		},
		{
			build.CompileError{Lines: []string{file + ":3:1: bad"}, MayNeedNewerGo: true},
			report.Compile, "bad\nThis course is in Go 1.26, so",
		},
		{
			build.ImportCycle{At: at, Package: "a", Import: "b"},
			report.Compile, ":3:6: import cycle not allowed: b needs a in turn",
		},
		{
			build.WrongPackageName{At: at, Got: "main", Want: "a"},
			report.Compile, ":3:6: this says package main; it must say package a",
		},
	} {
		verdict := describeBuildFailure(c, test.failure)
		assert.Contains(t, verdict.Message, test.message)
		assert.Equal(t, report.Failed, verdict.Status, test.message)
		assert.Equal(t, test.reason, verdict.Reason, test.message)
		assert.Equal(t, &report.Location{File: file, Line: 3}, verdict.At, test.message)
		assert.False(t, verdict.Uncertain, test.message)
	}
}

func TestABuildFailureWithNoLineIsWorded(t *testing.T) {
	t.Parallel()
	p := &program{Job: &check.Job{}}
	for _, test := range []struct {
		failure build.Failure
		status  report.Status
		timed   bool
		message string
	}{
		{build.Blocked{Exercise: "b"}, report.Blocked, false, "this needs the exercise b, which does not build"},
		{
			build.Undeclared{Requirement: call.Requirement{Name: "F", Want: "func F()"}},
			report.Todo, false, "F is not written yet; the grader needs func F()",
		},
		{build.DriverError{Output: "bad"}, report.Failed, false, "keep each declaration as the stub has it\nbad"},
		{build.OverLimit{Detail: "too slow"}, report.Failed, true, "too slow; is there a huge table"},
		{build.LinkError{Output: "too big"}, report.Failed, true, "the linker refused it: too big"},
	} {
		verdict := p.buildVerdict(test.failure)
		assert.Contains(t, verdict.Message, test.message)
		assert.Equal(t, test.status, verdict.Status, test.message)
		assert.Equal(t, test.timed, verdict.Timed, test.message)
		assert.False(t, verdict.Uncertain, test.message)
		assert.True(t, verdict.FromSource, test.message)
		assert.Equal(t, test.status == report.Failed, verdict.Reason == report.Compile, test.message)
		assert.Nil(t, verdict.At, test.message)
	}
	assert.Nil(t, p.buildVerdict(nil))
}

func TestALongCompileErrorIsCutBetweenCharacters(t *testing.T) {
	t.Parallel()
	assert.Equal(t, "x"+strings.Repeat("é", 999)+"…", compileFailure("x"+strings.Repeat("é", 2000)).Message)
}
