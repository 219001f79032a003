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
	depthOf := map[call.Frame]int{} // the fewest calls between the line and the meter
	var lines []call.Frame
	for _, s := range profile.samples {
		stack := s.lines()
		for depth, line := range stack {
			if _, known := workAt[line]; !known {
				lines = append(lines, line)
				depthOf[line] = depth
			}
			if slices.Index(stack, line) == depth { // A recursive call counts only once.
				workAt[line] += s.work
				depthOf[line] = min(depthOf[line], depth)
			}
		}
	}
	slices.SortStableFunc(lines, func(a, b call.Frame) int {
		if half := profile.sampled / 2; workAt[a] > half && workAt[b] > half {
			return cmp.Compare(depthOf[a], depthOf[b])
		}
		return cmp.Compare(workAt[b], workAt[a])
	})
	return lines[:min(len(lines), sampleDepth)]
}

// lines returns the lines of a sample's stack that are outside the meter, innermost first. The step
// for entering a function is the work of the line that called it, so that function is left out.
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
		if _, name, inMeter := strings.Cut(frame.Function, "/guest/meter."); inMeter {
			entering = name == "Step"
		} else if entering {
			entering = false
		} else {
			stack = append(stack, call.Frame{Func: frame.Function, File: frame.File, Line: frame.Line})
		}
	}
	return stack
}
