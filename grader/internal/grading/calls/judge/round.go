package judge

import (
	"hash/crc32"
	"math"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
)

// A step is one call of a case, with its input.
type step struct {
	*course.Case
	example course.Example
	choices choices // how the input was generated, if it was
	seed    int     // the base of the call's seeds for map order and random numbers
	scale   int     // see [course.ScaleFor]
	// encodedArgs and encodedWant, if set, stand in for the values of example.
	encodedArgs, encodedWant string
	// shared, if set, knows answers to this input that other submissions have passed with.
	shared *sharedInput
	// prefetched is the outcome with the first seed, if the call has been made as part of a batch.
	prefetched *call.Outcome
	// setupOnly means that the call is not judged, and is made for the state that it leaves behind.
	setupOnly bool
}

// encoded returns the step with the values of its example encoded.
func (s step) encoded() step {
	s.encodedArgs = call.EncodeValues(s.example.Args)
	if s.example.Want != nil {
		s.encodedWant = call.EncodeValues(s.example.Want)
	}
	s.example.Args = nil
	s.example.Want = nil
	return s
}

// decoded undoes encoded. It returns a step that is not encoded as it is.
func (s step) decoded() step {
	if s.encodedArgs != "" {
		s.example.Args, _ = call.DecodeValues(s.encodedArgs, math.MaxInt)
		s.example.Want, _ = call.DecodeValues(s.encodedWant, math.MaxInt)
		s.encodedArgs = ""
		s.encodedWant = ""
	}
	return s
}

// A round is a list of calls that are made in order, in one process.
type round []step

// Try makes the calls of c until one fails, and returns the attempt that decides it.
func (j Judge) Try(c *course.Case) (a Attempt) {
	if c.Generated != nil && c.Generated.Adaptive {
		return j.runAdaptive(c)
	}
	rounds := j.roundsOf(c)
	j.prefetch(c, rounds)
	for _, r := range rounds {
		if a = j.runWithSeeds(c, r); !a.Passed() {
			break
		}
	}
	return a
}

// seedOf returns the seed of a case's call with this index. It differs from call to call.
func seedOf(c *course.Case, index int) int { return int(crc32.ChecksumIEEE([]byte(c.Name))>>8) + index }

// statefulInputFactor is how many times as many inputs an "unchanged" case gives to code that has state.
const statefulInputFactor = 4

// roundsOf returns the rounds of a case that is not adaptive. Each generated input is a
// round of its own, unless the case checks that later calls leave earlier answers unchanged.
func (j Judge) roundsOf(c *course.Case) (rounds []round) {
	var all round
	if c.Generated == nil {
		for i, call := range c.Series() {
			all = append(all, step{
				Case: call, example: call.Example, seed: seedOf(c, i), scale: course.ScaleFor(call.Func, call.Args),
				shared: j.Memo.shared(inputKey{subject: call}),
			})
		}
		return []round{all}
	}
	count, repeats := c.Generated.Count, 1
	if c.Unchanged && !j.Stateless {
		count *= statefulInputFactor
		repeats = 2
	}
	for _, key := range inputKeys(c, count) {
		s := j.Memo.input(key)
		rounds = append(rounds, round{s})
		all = append(all, slices.Repeat(round{s}, repeats)...)
	}
	if c.Unchanged {
		// The first input comes again at the end, so that every answer is followed by another call.
		return []round{append(all, all[0])}
	}
	return rounds
}

// prefetch makes all the calls of a case in one batch, if the judge has a way to.
func (j Judge) prefetch(c *course.Case, rounds []round) {
	var steps []*step
	var invocations []Invocation
	for _, r := range rounds {
		for i := range r {
			steps = append(steps, &r[i])
			invocations = append(invocations, r.invocation(c, i, 0))
		}
	}
	if j.CallAll != nil && len(invocations) > 1 {
		for i, outcome := range j.CallAll(invocations) {
			steps[i].prefetched = &outcome
		}
	}
}

// invocation returns call i of a round of case c, with one of that call's four seeds.
func (r round) invocation(c *course.Case, i, seedVariant int) Invocation {
	in := NewInvocation(r[i].Case, i, len(r))
	in.Request.Args = r[i].example.Args
	in.Request.EncodedArgs = r[i].encodedArgs
	in.Request.Seed = r[i].seed<<2 + seedVariant
	in.Request.Arguments.DetectMutation = c.Unchanged && !r[0].setupOnly
	in.Request.Arguments.Reuse = c.Generated != nil && in.Request.Arguments.DetectMutation
	in.Scale = r[i].scale
	in.IsRerun = seedVariant > 0
	if c.Generated != nil && c.Generated.Adaptive {
		in.Request.Accounting = call.CountAllocs
		in.Scale = course.MaxScale
	}
	return in
}

// runWithSeeds runs a round. If the code used randomness, the round must pass with other seeds too. How
// many others depends on the input alone, so that no extra work can spare the code a seed.
func (j Judge) runWithSeeds(c *course.Case, r round) Attempt {
	a := j.runRound(c, r, 0)
	variants := 2
	if c.Generated == nil && r[0].scale == 1 {
		variants = 4
	} else if a.Passed() && r[0].scale == course.MaxScale {
		variants = 1 // Repeating the largest inputs is slow, and smaller ones have been repeated.
	}
	for variant := 1; a.usedRandomness && variant < variants && !a.outcome.Fault.Fatal(); variant++ {
		other := j.runRound(c, r, variant)
		if a.Passed() && !other.Passed() {
			a, other = other, a
		}
		a.variesWithSeed = !a.Passed() && (other.Passed() || differentWrongAnswers(a, other))
		if a.variesWithSeed {
			break
		}
	}
	return a
}

// differentWrongAnswers reports whether two attempts returned different wrong results for the same call. It
// leaves out failures that a judge found, since the judge may accept either answer's order.
func differentWrongAnswers(a, b Attempt) bool {
	c := a.lastStep().Case
	bothWrong := a.differs && b.differs && a.outcome.Err == nil && b.outcome.Err == nil
	return bothWrong && c == b.lastStep().Case && !sameResults(a.outcome.Results, b.outcome.Results, c)
}

// runRound makes a round's calls with one variant of their seeds, and stops at the first that fails.
func (j Judge) runRound(c *course.Case, r round, seedVariant int) (a Attempt) {
	named := map[string]value.Value{}
	for i, s := range r {
		outcome := s.prefetched
		if outcome == nil || seedVariant > 0 {
			outcome = new(j.Call(r.invocation(c, i, seedVariant)))
		}
		r[i].prefetched = nil
		if s.setupOnly {
			continue
		}
		previous := a
		if len(named) == 0 && s.Let == nil {
			a = j.checkAnswerOnce(s, *outcome)
		} else {
			a = j.checkAnswer(s, *outcome, named)
		}
		a.subject = c
		a.round = r[:i+1]
		a.seedVariant = seedVariant
		a.usedRandomness = previous.usedRandomness || a.outcome.UsedRandomness
		a.maxWork = max(previous.maxWork, a.outcome.Steps, a.outcome.Bytes/course.BytesPerStep)
		if !a.Passed() {
			break
		}
		for k, name := range s.Let {
			named[name] = a.outcome.Results[k]
		}
	}
	return a
}
