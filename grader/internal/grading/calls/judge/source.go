package judge

import (
	"fmt"
	"go/token"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// Failure returns a failed verdict with a reason and a message.
func Failure(reason report.Reason, message string) *report.Case {
	return &report.Case{Status: report.Failed, Reason: reason, Detail: report.Detail{Message: message}}
}

// RuleFailure returns the verdict on source that breaks a rule at a line, as the message explains.
func RuleFailure(at token.Position, message string) *report.Case {
	verdict := Failure(report.Rule, fmt.Sprintf("%s:%d: %s", at.Filename, at.Line, message))
	verdict.At = &report.Location{File: at.Filename, Line: at.Line}
	return verdict
}

// ViolationVerdict returns the verdict on the cases of a function that breaks one of the
// course's rules. It returns nil if v is nil.
func ViolationVerdict(v *inspect.Violation) *report.Case {
	if v == nil {
		return nil
	}
	used := v.Used
	if v.IsImport {
		used = "the package " + used
	}
	message := fmt.Sprintf("this uses %s, which breaks the rule %q. %s", used, v.Rule.Name, v.Rule.Message)
	return RuleFailure(v.At, message)
}

// UnwrittenVerdict returns the verdict on a case that reaches the stub of the named function.
func UnwrittenVerdict(name string) *report.Case {
	return &report.Case{Status: report.Todo, Detail: report.Detail{Message: name + " is not written yet", Stub: name}}
}

// BlockedVerdict returns the verdict on a case that needs another exercise. The clause
// completes the message, as in "which does not build".
func BlockedVerdict(exercise, clause string) *report.Case {
	message := "this needs the exercise " + exercise + ", " + clause
	return &report.Case{Status: report.Blocked, Blocker: exercise, Detail: report.Detail{Message: message}}
}

// DescribeRequirement tells the student what to declare in order to meet a requirement.
func DescribeRequirement(r call.Requirement) string {
	var text string
	switch r.Kind {
	case call.RequiredFunc:
		text = "the grader needs " + r.Want
	case call.RequiredField:
		text = r.Name + " must keep its field " + r.Want
	case call.RequiredConstant:
		text = "the constant " + r.Name + " must keep its value, " + r.Want
	case call.RequiredError:
		text = "the error " + r.Name + " must stay as in the stub"
	default:
		text = "its driver does not compile with this code"
	}
	if r.CompilerError != "" {
		text += "\n" + r.CompilerError
	}
	return text
}
