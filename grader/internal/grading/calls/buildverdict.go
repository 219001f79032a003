package calls

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// buildVerdict returns the verdict on the cases that a build failure keeps from running.
// It returns nil if failure is nil.
func (p *program) buildVerdict(failure build.Failure) *report.Case {
	if failure == nil {
		return nil
	}
	verdict := fromSource(describeBuildFailure(p.Course, failure))
	verdict.Timed = dependsOnClock(failure)
	if blocked, ok := failure.(build.Blocked); ok {
		verdict.Timed = dependsOnClock(p.targets[blocked.Exercise].Failure)
	}
	return verdict
}

// dependsOnClock reports whether the same source might not have this failure another time.
func dependsOnClock(failure build.Failure) bool {
	switch failure.(type) {
	case build.OverLimit, build.LinkError:
		return true
	}
	return false
}

// fromSource marks a verdict as one that holds no text from the student's process, and returns it.
func fromSource(verdict *report.Case) *report.Case {
	verdict.FromSource = true
	return verdict
}

// describeBuildFailure returns a verdict that tells the student about a failure, and how to fix it.
func describeBuildFailure(c *course.Course, failure build.Failure) *report.Case {
	switch f := failure.(type) {
	case build.Refused:
		return judge.RuleFailure(f.At, describeRefusal(c, f.Refusal))
	case build.Blocked:
		return judge.BlockedVerdict(f.Exercise, "which does not build")
	case build.Undeclared:
		verdict := judge.UnwrittenVerdict(f.Name)
		verdict.Message += "; " + judge.DescribeRequirement(f.Requirement)
		verdict.Undeclared = true
		return verdict
	case build.Mismatch:
		return compileFailure(describeMismatch(f))
	case build.CompileError:
		return compileErrorVerdict(c, f)
	case build.ImportCycle:
		return compileFailure(fmt.Sprintf("%s: import cycle not allowed: %s needs %s in turn; "+
			"import earlier exercises only", f.At, f.Import, f.Package))
	case build.WrongPackageName:
		return compileFailure(fmt.Sprintf("%s: this says package %s; it must say package %s", f.At, f.Got, f.Want))
	case build.DriverError:
		return compileFailure("the given drivers do not compile with this code; " +
			"keep each declaration as the stub has it\n" + f.Output)
	case build.OverLimit:
		return compileFailure(f.Detail + "; is there a huge table, constant or type in it?")
	case build.LinkError:
		return compileFailure("the linker refused it: " + f.Output)
	}
	panic(fmt.Sprintf("the build failure %T has no wording", failure))
}

// compileErrorVerdict returns the verdict that shows the compiler's errors, and then any mismatches.
func compileErrorVerdict(c *course.Course, f build.CompileError) *report.Case {
	lines := slices.Clone(f.Lines)
	for _, mismatch := range f.Mismatches {
		lines = append(lines, describeMismatch(mismatch))
	}
	verdict := compileFailure(strings.Join(lines, "\n"))
	if f.MayNeedNewerGo {
		verdict.Message += "\nThis course is in Go " + strings.TrimPrefix(c.GoVersion(), "go") +
			", so nothing that a later release added can be used."
	}
	return verdict
}

// describeMismatch gives the line of a declaration that differs from the stub, the compiler's error, and the fix.
func describeMismatch(m build.Mismatch) string {
	diagnostic := m.Diagnostic + "\n\t"
	if m.Kind == call.RequiredConstant {
		diagnostic = "" // The error is about a duplicate map key, which would only confuse.
	}
	first := fmt.Sprintf("%s: %s%s", m.At, diagnostic, judge.DescribeRequirement(m.Requirement))
	return strings.Join(append([]string{first}, m.Details...), "\n")
}

// describeRefusal says what may not be used, and what to do instead.
func describeRefusal(c *course.Course, r inspect.Refusal) string {
	switch r.Kind {
	case inspect.RefusedCgo:
		return "cgo is not allowed; write the answer in Go"
	case inspect.RefusedPackage:
		return "the package " + r.Subject + " is not allowed; the exercises need nothing from it, so remove the import"
	case inspect.RefusedImport:
		return fmt.Sprintf("%.80q cannot be imported: it is not in the standard library of %s, an exercise, "+
			"a folder below one or given code; check its spelling, or do without it", r.Subject, c.GoVersion())
	case inspect.RefusedDirective:
		return fmt.Sprintf("%.30s is not allowed; remove the line", r.Subject)
	}
	return r.Subject
}

// leadingPosition matches the file and the line with which a message about the student's code starts.
var leadingPosition = regexp.MustCompile(`^(` + layout.Root + `/[^\s:]+):(\d+)`)

// compileFailure returns the verdict on code that does not compile, located where its message starts.
func compileFailure(message string) *report.Case {
	const maxBytes = 2000
	if len(message) > maxBytes {
		message = strings.ToValidUTF8(message[:maxBytes], "") + "…"
	}
	verdict := judge.Failure(report.Compile, message)
	if match := leadingPosition.FindStringSubmatch(message); match != nil {
		line, _ := strconv.Atoi(match[2])
		verdict.At = &report.Location{File: match[1], Line: line}
	}
	return verdict
}
