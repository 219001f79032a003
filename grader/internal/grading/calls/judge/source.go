package judge

import (
	"fmt"
	"go/token"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// Failure returns a failed verdict with a reason and a message.
func Failure(reason report.Reason, message string) *report.Case {
	return &report.Case{Status: report.Failed, Reason: reason, Detail: report.Detail{Message: message}}
}

// RuleFailure returns the verdict on source that breaks a rule at a line, as the message explains.
func RuleFailure(at token.Position, message string) *report.Case {
	verdict := Failure(report.Rule, fmt.Sprintf("%s:%d: %s", at.Filename, at.Line, message))
	verdict.FromSource = true
	verdict.At = &report.Location{File: at.Filename, Line: at.Line}
	return verdict
}

// RuleVerdict returns the verdict on the cases of f, if it breaks one of the rules that apply to it, and
// otherwise nil. violations holds the first violation of each of the rules, or nil for one that is kept.
func RuleVerdict(f *signature.Func, rules []*course.Rule, violations []*typed.Violation) *report.Case {
	for i, rule := range rules {
		if violations[i] != nil && (rule.Func == nil || f.MayCall(rule.Func)) {
			return violationVerdict(rule, violations[i])
		}
	}
	return nil
}

// violationVerdict returns the verdict on source that has a violation of a rule.
func violationVerdict(rule *course.Rule, v *typed.Violation) *report.Case {
	used := v.Used
	if v.IsImport {
		used = "the package " + used
	}
	message := fmt.Sprintf("this uses %s, which breaks the rule %q. %s", used, rule.Name, rule.Message)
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
