package meter

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/guest/call"
)

const (
	// minSampleGap is the least work between two samples. A call that does less has no profile.
	minSampleGap = 4096
	// sampleDepth is how many of the innermost calls a sample records.
	sampleDepth = 24
)

// profile records where the current call has done its work.
var profile workProfile

// A workProfile is a list of stack samples. The points at which they are taken depend on
// the count of work alone, so the same call always has the same profile.
type workProfile struct {
	samples []sample
	sampled int // the work that the samples account for
}

// A sample is a stack, and the work that was done since the sample before it.
type sample struct {
	stack [sampleDepth]uintptr
	work  int
}

// reset empties the profile.
func (p *workProfile) reset() {
	p.samples = p.samples[:0]
	p.sampled = 0
}

// sampleIfDue records the current stack, if the work since the last sample is at least minSampleGap
// and a sixty-fourth of all the work. It records nothing during a pause.
func (p *workProfile) sampleIfDue() {
	work := Steps
	if Measuring {
		work = GrowthWork()
	}
	if growth.pauseDepth > 0 || work-p.sampled < max(minSampleGap, work/64) {
		return
	}
	p.samples = append(p.samples, sample{work: work - p.sampled})
	runtime.Callers(2, p.samples[len(p.samples)-1].stack[:])
	p.sampled = work
}

// CostliestLines returns the lines at which the current call did its work, at most sampleDepth of them.
// The work of a line includes that of the functions which it calls. The lines that did over half
// of the work come first, innermost first. The others follow in order of their work.
func CostliestLines() []call.Frame {
	workAt := map[call.Frame]int{}
	var lines []call.Frame
	var stacks [][]call.Frame
	for _, s := range profile.samples {
		stack := s.lines()
		stacks = append(stacks, stack)
		for _, line := range stack {
			if _, known := workAt[line]; !known {
				lines = append(lines, line)
			}
			workAt[line] += s.work
		}
	}
	// The sample that has the most of the lines which did over half of the work shows which calls which.
	var chain []call.Frame
	for _, stack := range stacks {
		stack = slices.DeleteFunc(stack, func(line call.Frame) bool { return workAt[line] <= profile.sampled/2 })
		if len(stack) > len(chain) {
			chain = stack
		}
	}
	others := slices.DeleteFunc(lines, func(line call.Frame) bool { return slices.Contains(chain, line) })
	slices.SortStableFunc(others, func(a, b call.Frame) int { return cmp.Compare(workAt[b], workAt[a]) })
	lines = slices.Concat(chain, others)
	return lines[:min(len(lines), sampleDepth)]
}

// lines returns the lines of a sample's stack that are outside the meter, innermost first. The step
// for entering a function is the work of the line that called it, so that function is left out.
// A line that recursion has put on the stack many times is listed once.
func (s *sample) lines() (stack []call.Frame) {
	depth := slices.Index(s.stack[:], 0)
	if depth < 0 {
		depth = sampleDepth
	}
	frames := runtime.CallersFrames(s.stack[:depth])
	entering := false
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		line := call.Frame{Func: frame.Function, File: frame.File, Line: frame.Line}
		if _, name, inMeter := strings.Cut(frame.Function, "/guest/meter."); inMeter {
			entering = name == "Step"
		} else if entering {
			entering = false
		} else if !slices.Contains(stack, line) {
			stack = append(stack, line)
		}
	}
	return stack
}
