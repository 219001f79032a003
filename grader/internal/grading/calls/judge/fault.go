package judge

import (
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
)

// A course's hints are chosen by matching the phrases in this file, so those are part of the case format.

// FaultVerdict returns the verdict on a call into an exercise that gave no answer, on an input of
// the given size. If the verdict names a line, that line is in the same exercise.
func FaultVerdict(c *course.Course, exercise string, o call.Outcome, size InputSize) report.Case {
	stack := studentFrames(c, o.Stack)
	if o.Fault == call.Missing && o.Missing != nil && c.Exercise(o.Missing.Exercise) != nil {
		return *missingVerdict(exercise, *o.Missing)
	}
	if name, isStub := strings.CutPrefix(o.Detail, "TODO"); isStub && o.Fault == call.Panic && len(stack) > 0 {
		return *stubVerdict(exercise, stack[0].exercise, strings.TrimLeft(name, ": "))
	}
	verdict, blamed, isOverrun := describeOverrun(c, exercise, o, size)
	if !isOverrun {
		verdict = Failure(describeFault(o, c.LimitsOf(exercise)))
	}
	verdict.Timed = o.Fault == call.Clock
	verdict.Uncertain = o.Fault == call.Clock && !o.Slept
	verdict.LimitKey = limitKeys[o.Fault]

	if line, inDriver := driverLine(c, exercise, o.Stack); len(stack) == 0 && inDriver {
		verdict.Message = fmt.Sprintf("%s:%d: %s\nThat line is the driver's, at work on what your code gave it.",
			layout.Driver(exercise), line, verdict.Message)
		return *verdict
	}
	if o.Fault == call.Panic {
		verdict.Message += panicAdvice(o.Detail, exercise, stack)
	}
	if blamed != nil {
		verdict.At = &blamed.at
		verdict.Message = fmt.Sprintf("%s:%d: %s", blamed.at.File, blamed.at.Line, verdict.Message)
	}
	// The line that panicked may be right, and only have been given a wrong value by its caller.
	own := framesIn(exercise, stack)
	caller := slices.IndexFunc(own, func(f frame) bool { return f.funcName != own[0].funcName })
	if o.Fault == call.Panic && caller >= 0 {
		verdict.Message += fmt.Sprintf("\n%s:%d: the call that led there", own[caller].at.File, own[caller].at.Line)
	}
	return *verdict
}

// missingVerdict returns the verdict on a case of exercise that reached code which needs an unmet requirement.
func missingVerdict(exercise string, r call.Requirement) *report.Case {
	fix := DescribeRequirement(r)
	if r.Exercise == exercise {
		return Failure(report.Compile, "this needs something that is missing, or not as in the stub: "+fix)
	}
	return BlockedVerdict(r.Exercise, "where something is missing or not as in the stub: "+fix)
}

// stubVerdict returns the verdict on a case of exercise whose call panicked in a stub. owner is the exercise
// that holds the stub. The status is Todo if owner is exercise, and otherwise Blocked by owner.
//
// name is what followed "TODO" in the panic, which is normally the function's name. The verdict says "some
// of it" instead if name is empty or has a space. Since name comes from the student's process, the verdict
// is not marked FromSource, and so a hidden case does not show it.
func stubVerdict(exercise, owner, name string) *report.Case {
	if name == "" || strings.Contains(name, " ") {
		name = "some of it"
	}
	if owner == exercise {
		return UnwrittenVerdict(name)
	}
	return BlockedVerdict(owner, "where "+name+" is not written yet")
}

// limitKeys gives the key under "limits" in a course's files for each fault that a limit causes.
var limitKeys = map[call.Fault]string{
	call.Steps:  "steps",
	call.Clock:  "seconds",
	call.Memory: "memory_mib",
	call.Stack:  "stack_mib",
	call.Output: "output_mib",
	call.TooBig: "answer_mib",
}

// describeFault returns the reason and the message for a fault that describeOverrun does not cover.
func describeFault(o call.Outcome, limits course.Limits) (report.Reason, string) {
	switch o.Fault {
	case call.Panic:
		return report.Panic, "panic: " + strings.TrimSuffix(o.Detail, " [recovered, repanicked]")
	case call.Unreadable:
		return report.Wrong, o.Detail
	case call.TooBig:
		return report.Output, fmt.Sprintf("the answer is far too big (over %d MiB); "+
			"is something added again and again?", limits.Answer>>20)
	case call.Clock:
		return report.Timeout, "this ran out of time; is it asleep, or waiting for something that never comes?"
	case call.Deadlock:
		return report.Timeout, "deadlock: every goroutine is waiting, on a channel or a lock, " +
			"and none can wake the others"
	case call.Memory:
		return report.Memory, fmt.Sprintf("this used more than %d MiB of memory; "+
			"does a loop or a recursion keep adding to something, and never end?", limits.Memory>>20)
	case call.Threads:
		return report.Memory, "this needed too many threads of the operating system; " +
			"is runtime.LockOSThread called in many goroutines?"
	}
	return report.Exit, "the code " + o.Detail + " instead of returning; " +
		"return an error, and never call os.Exit or log.Fatal"
}

// panicAdvice returns what to add to the message of a panic in a case of exercise, or "".
func panicAdvice(detail, exercise string, stack []frame) string {
	own := framesIn(exercise, stack)
	elsewhere := "" // the function that panicked, if that is in another exercise
	if len(stack) > 0 && stack[0].exercise != exercise {
		elsewhere = stack[0].exercise + "'s " + stack[0].funcName
	}
	switch {
	case elsewhere != "" && len(own) == 0:
		return " (inside " + elsewhere + ", as the grader made the input or read the answer)"
	case elsewhere != "" && strings.Contains(detail, "nil pointer"):
		return " (this line led to a call of " + elsewhere + " with a nil)\n" +
			"A pointer that this line passes on is nil. Find where that pointer came from."
	case elsewhere != "":
		return " (inside " + elsewhere + ", which this line led to)"
	case strings.Contains(detail, "nil pointer"):
		return " (a pointer used on this line is nil)"
	case strings.Contains(detail, "out of range"):
		return " (the slice or string is shorter than this line expects)"
	case strings.Contains(detail, "nil map"):
		return " (make the map before storing in it)"
	}
	return ""
}

// sandboxErrors are the texts with which Go's errors end when a sandbox refuses a file or a socket.
var sandboxErrors = []string{
	": operation not permitted", ": permission denied", ": Bad file number", ": Not implemented on wasip1",
}

// SandboxNote explains an outcome for which [DeniedBySandbox] is true.
const SandboxNote = "The grader's sandbox refused this: code that it runs cannot open files or use the network."

// DeniedBySandbox reports whether a call's error, panic or output shows that the sandbox refused it something.
func DeniedBySandbox(o call.Outcome) bool {
	texts := o.Detail + "\n" + o.Printed
	if o.Err != nil {
		texts += "\n" + o.Err.Text
	}
	appears := func(text string) bool { return strings.Contains(texts, text) }
	return o.Confined && slices.ContainsFunc(sandboxErrors, appears)
}
