package judge

import (
	"fmt"
	"math"
	"math/bits"

	"example.com/huffgrade/grader/internal/course"
)

// A rung is a size that passed, and the work that it took.
type rung struct{ halvings, size, work int }

// climb decides an adaptive case. It goes up from a small input for as long as
// the work so far says that the next will fit in half the budget. So a slow answer
// is spared the largest sizes, and one that never ends on a large input still fails.
func (j Judge) climb(c *course.Case) Attempt {
	g := c.Generated
	sizeAt := func(halvings int) int { return (g.Size-1)>>halvings + 1 }
	cook := func(size int) step { return j.Pantry.take(order{c, size, size}) }
	affordable := float64(j.Course.LimitsOf(c.Func.Package).Scaled(course.MaxScale).Steps) / 2
	lowest := max(0, min(7, bits.Len(uint(g.Size))-1))
	var last rung
	for halvings, leap := lowest, true; ; {
		r := round{cook(sizeAt(halvings))}
		if c.Unchanged {
			r = append(r, cook(sizeAt(lowest)))
		}
		a := j.decide(c, r)
		if a.outcome.Fault.HitLimit() && halvings < last.halvings-1 {
			// The leap may have been too far.
			halvings, leap = last.halvings-1, false
			continue
		} else if !a.Passed() || halvings == 0 {
			return a
		}
		now := rung{halvings, sizeAt(halvings), max(1, a.work)}
		// Work is taken to grow a power faster than it has so far.
		power := 4.0
		if last.size > 0 && now.size > last.size {
			power = 1 + math.Log(float64(now.work)/float64(last.work))/math.Log(float64(now.size)/float64(last.size))
		}
		doublings := int(math.Log2(affordable/float64(now.work)) / min(max(power, 2), 4))
		if doublings < 1 {
			a.remark = fmt.Sprintf("checked up to size %d; at %d it would be too slow", now.size, g.Size)
			return a
		}
		if !leap {
			doublings = 1
		}
		last, halvings = now, max(0, halvings-doublings)
	}
}
