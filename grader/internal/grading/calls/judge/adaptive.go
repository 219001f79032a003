package judge

import (
	"fmt"
	"math"
	"math/bits"

	"example.com/huffgrade/grader/internal/course"
)

// A sizeSample is an input size that passed, and the work that it took.
type sizeSample struct {
	halvings int // how many times the case's full size was halved to get size
	size     int
	work     int
}

// maxHalvings is how many times an adaptive case's size is halved for its first input.
const maxHalvings = 7

// runAdaptive decides an adaptive case. It starts with a small input, and moves to larger ones for as
// long as the work so far predicts that the next will fit in half the step limit. A slow answer is
// therefore spared the largest sizes, but an answer that never ends on a large input still fails.
func (j Judge) runAdaptive(c *course.Case) Attempt {
	fullSize := c.Generated.Size
	sizeAfter := func(halvings int) int { return (fullSize-1)>>halvings + 1 }
	inputOf := func(size int) step { return j.Memo.input(inputKey{subject: c, size: size, stream: size}) }
	affordable := float64(j.Course.LimitsOf(c.Func.Package).Scaled(course.MaxScale).Steps) / 2
	firstHalvings := max(0, min(maxHalvings, bits.Len(uint(fullSize))-1))

	var previous sizeSample
	maySkipSizes := true
	for halvings := firstHalvings; ; {
		r := round{inputOf(sizeAfter(halvings))}
		if c.Unchanged {
			r = append(r, inputOf(sizeAfter(firstHalvings)))
		}
		a := j.runWithSeeds(c, r)
		if a.HitLimit() && halvings < previous.halvings-1 {
			// Skipping sizes may have gone too far, so go back and double one time at a time.
			halvings = previous.halvings - 1
			maySkipSizes = false
			continue
		}
		if !a.Passed() || halvings == 0 {
			return a
		}
		current := sizeSample{halvings, sizeAfter(halvings), max(1, a.maxWork)}
		doublings := affordableDoublings(previous, current, affordable)
		if doublings < 1 && j.workIsMostlyFixed(c, current, inputOf((current.size+1)/2), affordable) {
			doublings = 1
		}
		if doublings < 1 {
			a.remark = fmt.Sprintf("checked up to size %d; at %d it would be too slow", current.size, fullSize)
			return a
		}
		if !maySkipSizes {
			doublings = 1
		}
		previous = current
		halvings = max(0, halvings-doublings)
	}
}

// affordableDoublings predicts how often the current size can double before the work passes limit. It
// assumes that work grows one power of the size faster than it did between the samples, within n² to n⁴.
func affordableDoublings(previous, current sizeSample, limit float64) int {
	power := 4.0
	if previous.size > 0 && current.size > previous.size {
		workRatio := float64(current.work) / float64(previous.work)
		sizeRatio := float64(current.size) / float64(previous.size)
		power = 1 + math.Log(workRatio)/math.Log(sizeRatio)
	}
	return int(math.Log2(limit/float64(current.work)) / min(max(power, 2), 4))
}

// workIsMostlyFixed reports whether the current size can double after all, because most of its work is also
// done for an input of half that size. An idle loop must not spare a wrong answer the large inputs.
func (j Judge) workIsMostlyFixed(c *course.Case, current sizeSample, half step, limit float64) bool {
	const worstGrowth = 16 // Doubling the size multiplies the work of an n⁴ algorithm by this.
	increase := float64(current.work - j.runRound(c, round{half}, 0).maxWork)
	return worstGrowth*increase <= max(limit-float64(current.work), float64(current.work)/2)
}
