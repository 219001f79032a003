package judge

import (
	"context"
	"math/rand/v2"
	"sync"

	"example.com/huffgrade/grader/internal/course"
)

// A Pantry holds generated inputs that were made ahead, each for one use. The
// zero Pantry is empty, and so is a nil one.
type Pantry struct {
	mu    sync.Mutex
	ready map[order]step
}

// An order names a generated input: its case, its size and its stream of choices.
type order struct {
	of           *course.Case
	size, stream int
}

func (o order) cook() step {
	return recipe{size: o.size}.cook(o.of, rand.NewPCG(o.of.Generated.Seed, uint64(o.stream)), seedOf(o.of, o.stream))
}

// orders lists the inputs of a generated case that is not adaptive, when it tries so many.
func orders(c *course.Case, count int) (all []order) {
	for i := range count {
		all = append(all, order{c, (c.Generated.Size*(i+1) + count - 1) / count, i})
	}
	return all
}

// Stock makes the inputs that the cases are likely to need, until ctx ends.
func (p *Pantry) Stock(ctx context.Context, cases []*course.Case) {
	// A generator that panics will do so again where that is reported.
	defer func() { _ = recover() }()
	var large, small []order
	for _, c := range cases {
		if g := c.Generated; g != nil && g.Adaptive {
			large = append(large, order{c, g.Size, g.Size})
		} else if g != nil {
			small = append(small, orders(c, g.Count)...)
		}
	}
	for _, o := range append(large, small...) {
		if ctx.Err() != nil {
			return
		}
		s := o.cook()
		p.mu.Lock()
		if p.ready == nil {
			p.ready = map[order]step{}
		}
		p.ready[o] = s
		p.mu.Unlock()
	}
}

func (p *Pantry) take(o order) step {
	if p == nil {
		return o.cook()
	}
	p.mu.Lock()
	s, ok := p.ready[o]
	delete(p.ready, o)
	p.mu.Unlock()
	if !ok {
		return o.cook()
	}
	return s
}
