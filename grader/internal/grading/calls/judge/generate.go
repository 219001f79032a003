package judge

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
)

// A recipe is the size and the choices from which a generator made an input.
// Shrinking edits recipes, so every input it tries is one the generator vouches for.
type recipe struct {
	size    int
	choices []int
}

// cook makes r's input for c, drawing choices that r lacks from more, or else as 0.
func (r recipe) cook(c *course.Case, more *rand.PCG, seed int) step {
	g := c.Generated.Generator
	used := recipe{size: r.size}
	example, ok := g.Make(c.Func.ID(), r.size, func(n int) int {
		choice := 0
		if i := len(used.choices); i < len(r.choices) {
			choice = min(r.choices[i], n-1)
		} else if more != nil {
			// PCG's output is specified, so inputs do not change with the Go release.
			choice = int(more.Uint64() % uint64(n))
		}
		used.choices = append(used.choices, choice)
		return choice
	})
	if !ok {
		panic(fmt.Sprintf("the generator %s made no input of size %d", g.Name, r.size))
	}
	opened := course.Example{Args: kitbridge.UnwrapAll(example.Args), Want: kitbridge.UnwrapAll(example.Want), Error: example.Error}
	return step{Case: c, example: opened, recipe: used, seed: seed}
}

// narrowable is false for a limit: inputs grow, so the first to run into one is small already.
func (a Attempt) narrowable() bool {
	return !a.Passed() && !a.outcome.Fault.Fatal() && a.of.Calls == nil
}

// Isolate finds the fewest calls that show a failure in a fresh process, which each
// round must have. before is the attempts that its own process had seen.
func (j Judge) Isolate(a Attempt, before []Attempt) Attempt {
	if !a.narrowable() {
		return a
	}
	after := func(earlier ...Attempt) (r round) {
		for _, b := range earlier {
			r = append(r, b.round...)
		}
		for i := range r {
			r[i].prelude = true
		}
		return append(r, a.last())
	}
	tries := []round{{a.last()}}
	if len(a.round) > 1 {
		tries = append(tries, a.round)
	}
	for _, b := range before[:min(len(before), 4)] {
		tries = append(tries, after(b))
	}
	for _, r := range append(tries, after(a), after(before...)) {
		if b := j.decide(a.of, r); !b.Passed() && b.outcome.Fault == a.outcome.Fault {
			b.leaks = r[0].prelude
			return b
		} else if !b.Passed() {
			return a
		}
	}
	a.leaks = true
	return a
}

// Shrink looks for a smaller generated input that fails alone, and in the same way.
// fresh says that each call starts a process.
func (j Judge) Shrink(a Attempt, fresh bool) Attempt {
	c := a.of
	if !a.narrowable() || c.Generated == nil || a.leaks {
		return a
	}
	if len(a.round) > 1 {
		alone := j.decide(c, round{a.last()})
		if alone.Passed() || alone.outcome.Fault != a.outcome.Fault {
			return a
		}
		a = alone
	}
	s := shrinker{Judge: j, c: c, best: a, recipe: a.last().recipe, budget: shrinkBudget, cost: 1}
	if fresh {
		s.cost = 5
	}
	s.shrink()
	s.best.shrunk = true
	return s.best
}

// shrinkBudget bounds the work of shrinking, in quick calls on small inputs.
const shrinkBudget = 1500

type shrinker struct {
	Judge
	c            *course.Case
	best         Attempt
	recipe       recipe
	tried        int // the largest size that smallestSize came to
	budget, cost int // cost is that of the cheapest call
}

func (s *shrinker) shrink() {
	s.smallestSize()
	s.bisectSize()
	// Choices that must fall together would stick if lowered one at a time.
	s.keep(recipe{size: s.recipe.size}, nil)
	for s.budget > 0 {
		last := s.recipe
		s.dropChoices()
		s.lowerChoices()
		if slices.Equal(last.choices, s.recipe.choices) {
			return
		}
	}
}

// keep adopts r if it fails in the same way as the best so far.
func (s *shrinker) keep(r recipe, more *rand.PCG) bool {
	if s.budget <= 0 {
		return false
	}
	input := r.cook(s.c, more, s.best.last().seed)
	a := s.decide(s.c, round{input})
	s.budget -= s.cost + value.Size(input.example.Args...)>>8 + a.outcome.Steps>>15
	if a.outcome.Fault.Fatal() {
		s.budget -= shrinkBudget / 3
	}
	if a.Passed() || a.outcome.Fault != s.best.outcome.Fault {
		return false
	}
	s.best, s.recipe = a, input.recipe
	return true
}

func (s *shrinker) smallestSize() {
	for size := 1; size < s.recipe.size && s.budget > shrinkBudget/2; size++ {
		s.tried = size
		if s.keep(recipe{size: size}, nil) {
			return
		}
		for seed := range 20 {
			if s.keep(recipe{size: size}, rand.NewPCG(s.c.Generated.Seed, uint64(size<<16+seed))) {
				return
			}
		}
	}
}

// bisectSize is for failures that only large inputs show.
func (s *shrinker) bisectSize() {
	for low := s.tried; low+1 < s.recipe.size && s.budget > 0; {
		if middle := (low + s.recipe.size) / 2; !s.keep(recipe{middle, s.recipe.choices}, nil) {
			low = middle
		}
	}
}

func (s *shrinker) dropChoices() {
	for i := 0; i < len(s.recipe.choices) && s.recipe.size > 1 && s.budget > shrinkBudget/3; i++ {
		s.keep(recipe{s.recipe.size - 1, slices.Delete(slices.Clone(s.recipe.choices), i, i+1)}, nil)
	}
}

func (s *shrinker) lowerChoices() {
	for i := 0; i < len(s.recipe.choices) && s.budget > 0; i++ {
		// Try 0, then search for the least choice that still fails.
		for low, try := 0, 0; i < len(s.recipe.choices) && low < s.recipe.choices[i] && s.budget > 0; {
			choices := slices.Clone(s.recipe.choices)
			choices[i] = try
			if !s.keep(recipe{s.recipe.size, choices}, nil) {
				low = try + 1
			}
			if i < len(s.recipe.choices) {
				try = min(2*low, low+(s.recipe.choices[i]-low)/2)
			}
		}
	}
}
