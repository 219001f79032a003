package judge

import (
	"math/rand/v2"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/value"
)

// canMinimize reports whether it is worth looking for a simpler form of a failure. It is
// not for one that ran into a limit: inputs grow, so the first to reach a limit is small already.
func (a Attempt) canMinimize() bool {
	return !a.Passed() && !a.outcome.Fault.Fatal() && a.subject.Calls == nil
}

// Isolate finds the fewest calls that show a failure, and returns that attempt. The judge's
// caller must start a fresh process for each round. earlier holds the attempts that
// were made before a in a's own process.
func (j Judge) Isolate(a Attempt, earlier []Attempt) Attempt {
	if !a.canMinimize() {
		return a
	}
	// after returns a round that repeats the calls of some attempts, and then makes the failing call.
	after := func(attempts ...Attempt) (r round) {
		for _, attempt := range attempts {
			r = append(r, attempt.round...)
		}
		for i := range r {
			r[i].setupOnly = true
		}
		return append(r, a.lastStep())
	}
	candidates := []round{{a.lastStep()}}
	if len(a.round) > 1 {
		candidates = append(candidates, a.round)
	}
	const maxSingleCulprits = 4
	for _, attempt := range earlier[:min(len(earlier), maxSingleCulprits)] {
		candidates = append(candidates, after(attempt))
	}
	for _, r := range append(candidates, after(a), after(earlier...)) {
		switch isolated := j.runWithSeeds(a.subject, r); {
		case isolated.Passed():
		case isolated.outcome.Fault == a.outcome.Fault:
			isolated.leaksState = r[0].setupOnly
			return isolated
		default:
			return a
		}
	}
	a.leaksState = true
	return a
}

// A CallCost is how much of the shrinking budget the cheapest call uses.
type CallCost int

// The costs of a call, by where it is made.
const (
	SameProcess CallCost = 1
	NewProcess  CallCost = 5
)

// shrinkBudget bounds the work of shrinking one failure, in the unit of [CallCost].
const shrinkBudget = 1500

// Shrink looks for a smaller generated input that fails by itself, and with the same kind of
// fault. It returns the attempt on the smallest input found, which may be a itself.
func (j Judge) Shrink(a Attempt, cost CallCost) Attempt {
	c := a.subject
	if !a.canMinimize() || c.Generated == nil || a.leaksState {
		return a
	}
	if len(a.round) > 1 {
		alone := j.runWithSeeds(c, round{a.lastStep()})
		if alone.Passed() || alone.outcome.Fault != a.outcome.Fault {
			return a
		}
		a = alone
	}
	s := shrinker{judge: j, subject: c, best: a, choices: a.lastStep().choices, budget: shrinkBudget, callCost: cost}
	s.shrink()
	s.best.shrunk = true
	return s.best
}

// A shrinker is one search for a smaller failing input.
type shrinker struct {
	judge    Judge
	subject  *course.Case
	best     Attempt // the smallest failure so far
	choices  choices // those of best
	budget   int     // what is left of shrinkBudget
	callCost CallCost
}

// shrink reduces the size, and then the random numbers, until nothing helps or the budget is spent.
func (s *shrinker) shrink() {
	s.bisectSize(s.trySmallSizes())
	// Numbers that can only fall together would get stuck if they were lowered one at a time.
	s.try(choices{size: s.choices.size}, nil)
	for s.budget > 0 {
		before := s.choices.numbers
		s.dropNumbers()
		s.lowerNumbers()
		if slices.Equal(before, s.choices.numbers) {
			return
		}
	}
}

// try runs the input made from candidate, and reports whether it fails in the same way as the
// best so far. If it does, it becomes the best. source is as for [choices.generate].
func (s *shrinker) try(candidate choices, source *rand.PCG) bool {
	if s.budget <= 0 {
		return false
	}
	input := candidate.generate(s.subject, source, s.best.lastStep().seed)
	a := s.judge.runWithSeeds(s.subject, round{input})
	s.budget -= int(s.callCost) + value.Size(input.example.Args...)>>8 + a.outcome.Steps>>15
	if a.outcome.Fault.Fatal() {
		s.budget -= shrinkBudget / 3
	}
	if a.Passed() || a.outcome.Fault != s.best.outcome.Fault {
		return false
	}
	s.best = a
	s.choices = input.choices
	return true
}

// trySmallSizes tries several inputs of each size from 1 up, until one fails or half the
// budget is spent. It returns the last size that it tried.
func (s *shrinker) trySmallSizes() (lastSize int) {
	const inputsPerSize = 20
	for size := 1; size < s.choices.size && s.budget > shrinkBudget/2; size++ {
		lastSize = size
		if s.try(choices{size: size}, nil) {
			return size
		}
		for i := range inputsPerSize {
			if s.try(choices{size: size}, rand.NewPCG(s.subject.Generated.Seed, uint64(size<<16+i))) {
				return size
			}
		}
	}
	return lastSize
}

// bisectSize makes a binary search for the smallest failing input size above low, and keeps each
// failure that it finds as the best. It is for failures that only large inputs show.
func (s *shrinker) bisectSize(low int) {
	for low+1 < s.choices.size && s.budget > 0 {
		middle := (low + s.choices.size) / 2
		if !s.try(choices{middle, s.choices.numbers}, nil) {
			low = middle
		}
	}
}

// dropNumbers tries to remove items from the best input. For each of the random numbers from which that
// input was generated, it tries an input whose size is one less and which lacks that number. Each input that
// still fails becomes the best, and the search goes on from it. The search stops after the last number, at
// the size 1, or when only a third of shrinkBudget is left, which is kept for lowerNumbers.
func (s *shrinker) dropNumbers() {
	for i := 0; i < len(s.choices.numbers) && s.choices.size > 1 && s.budget > shrinkBudget/3; i++ {
		s.try(choices{s.choices.size - 1, slices.Delete(slices.Clone(s.choices.numbers), i, i+1)}, nil)
	}
}

// lowerNumbers tries 0 for each number, and then searches for its lowest value that still fails.
func (s *shrinker) lowerNumbers() {
	for i := 0; i < len(s.choices.numbers) && s.budget > 0; i++ {
		low, guess := 0, 0
		for i < len(s.choices.numbers) && low < s.choices.numbers[i] && s.budget > 0 {
			numbers := slices.Clone(s.choices.numbers)
			numbers[i] = guess
			if !s.try(choices{s.choices.size, numbers}, nil) {
				low = guess + 1
			}
			if i < len(s.choices.numbers) {
				guess = min(2*low, low+(s.choices.numbers[i]-low)/2)
			}
		}
	}
}
