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

// FaultVerdict returns the verdict on a call into an exercise that gave no answer.
// If the verdict names a line, that line is in the same exercise.
func FaultVerdict(c *course.Course, exercise string, o call.Outcome) report.Case {
	stack := studentFrames(c, o.Stack)
	if o.Fault == call.Missing && o.Missing != nil {
		return *missingVerdict(exercise, *o.Missing)
	}
	if name, isStub := strings.CutPrefix(o.Detail, "TODO"); isStub && o.Fault == call.Panic && len(stack) > 0 {
		return *stubVerdict(exercise, stack[0].exercise, strings.TrimLeft(name, ": "))
	}
	verdict := *Failure(describeFault(o, c.LimitsOf(exercise)))
	verdict.Uncertain = o.Fault == call.Clock || o.Fault == call.Killed
	verdict.LimitKey = limitKeys[o.Fault]

	own := slices.DeleteFunc(slices.Clone(stack), func(f frame) bool { return f.exercise != exercise })
	elsewhere := "" // the function in which the fault happened, if that is in another exercise
	if len(stack) > 0 && stack[0].exercise != exercise {
		elsewhere = stack[0].exercise + "'s " + stack[0].funcName
	}
	if line, inDriver := driverLine(c, exercise, o.Stack); len(stack) == 0 && inDriver {
		verdict.Message = fmt.Sprintf("%s:%d: %s\nThat line is the driver's, at work on what your code gave it.",
			layout.Driver(exercise), line, verdict.Message)
		return verdict
	}
	if o.Fault == call.Panic {
		verdict.Message += panicAdvice(o.Detail, elsewhere, own)
	}
	if len(own) > 0 {
		blameLine(&verdict, o, own, elsewhere)
	}
	return verdict
}

// missingVerdict returns the verdict on a case of exercise that reached code which needs an unmet requirement.
func missingVerdict(exercise string, r call.Requirement) *report.Case {
	fix := DescribeRequirement(r)
	if r.Exercise == exercise {
		return Failure(report.Compile, "this needs something that is missing, or not as in the stub: "+fix)
	}
	return BlockedVerdict(r.Exercise, "where something is missing or not as in the stub: "+fix)
}

// stubVerdict returns the verdict on a case of exercise that reached a stub in owner.
// name is what followed "TODO" in the stub's panic.
func stubVerdict(exercise, owner, name string) *report.Case {
	if name == "" || strings.Contains(name, " ") {
		name = "some of it"
	}
	if owner == exercise {
		return UnwrittenVerdict(name)
	}
	return BlockedVerdict(owner, "where "+name+" is not written yet")
}

// blameLine adds to verdict the line at fault, which it chooses from the exercise's own frames.
func blameLine(verdict *report.Case, o call.Outcome, own []frame, elsewhere string) {
	blamed := own[0]
	switch inLoop := stoppedInLoop(o.Stack); {
	case inLoop && elsewhere == "" && o.Fault == call.Memory:
		verdict.Message = "this looks like an endless loop, and was filling the memory; " +
			"does every turn bring the end closer?"
	case !inLoop && o.Fault.HitLimit():
		blamed = recursiveFrame(own)
	}
	verdict.At = &blamed.at
	verdict.Message = fmt.Sprintf("%s:%d: %s", blamed.at.File, blamed.at.Line, verdict.Message)
	// The line that panicked may be right, and only have been given a wrong value by its caller.
	caller := slices.IndexFunc(own, func(f frame) bool { return f.funcName != blamed.funcName })
	if caller >= 0 && o.Fault == call.Panic {
		verdict.Message += fmt.Sprintf("\n%s:%d: the call that led there", own[caller].at.File, own[caller].at.Line)
	}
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

// describeFault returns the reason and the message for a call that gave no answer.
func describeFault(o call.Outcome, limits course.Limits) (report.Reason, string) {
	switch o.Fault {
	case call.Panic:
		return report.Panic, "panic: " + strings.TrimSuffix(o.Detail, " [recovered, repanicked]")
	case call.Unreadable:
		return report.Wrong, o.Detail
	case call.TooBig:
		return report.Output, fmt.Sprintf("the answer is far too big (over %d MiB); "+
			"is something added again and again?", limits.Answer>>20)
	case call.Steps:
		return report.Timeout, "this ran out of steps, so it looks like an endless loop; " +
			"does every turn bring the end closer?"
	case call.Clock:
		return report.Timeout, "this ran out of time; " +
			"is it in an endless loop, asleep, or waiting for something that never comes?"
	case call.Deadlock:
		return report.Timeout, "deadlock: every goroutine is waiting, on a channel or a lock, " +
			"and none can wake the others"
	case call.Stack:
		return report.Memory, "the stack overflowed, so this looks like endless recursion; " +
			"is there a base case, and does each call get closer to it?"
	case call.Memory:
		return report.Memory, fmt.Sprintf("this used more than %d MiB of memory; "+
			"does a loop or a recursion keep adding to something, and never end?", limits.Memory>>20)
	case call.Killed:
		return report.Memory, "the system killed this, perhaps because the machine ran out of memory; run it again"
	case call.Output:
		return report.Output, "this printed far too much and was stopped; is there a print inside an endless loop?"
	}
	return report.Exit, "the code " + o.Detail + " instead of returning; " +
		"return an error, and never call os.Exit or log.Fatal"
}

// panicAdvice returns what to add to a panic's message, or "". elsewhere names the function that
// panicked if it is in another exercise, and own holds the frames of the exercise being graded.
func panicAdvice(detail, elsewhere string, own []frame) string {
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
