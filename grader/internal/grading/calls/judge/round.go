package judge

import (
	"hash/crc32"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
)

// A step is one call of a case, and its input.
type step struct {
	*course.Case
	example course.Example
	recipe  recipe        // if it was generated
	seed    int           // of its luck
	made    *call.Outcome // of the call with its first luck, if that was made ahead
	// prelude means that it is not judged, and is there for what it leaves behind.
	prelude bool
}

// A round is calls that are made in one process, in order.
type round []step

// Try decides c.
func (j Judge) Try(c *course.Case) (a Attempt) {
	if c.Generated != nil && c.Generated.Adaptive {
		return j.climb(c)
	}
	all := j.rounds(c)
	j.callAhead(c, all)
	for _, r := range all {
		if a = j.decide(c, r); !a.Passed() {
			break
		}
	}
	return a
}

// seedOf gives each call of each case a seed of its own.
func seedOf(c *course.Case, call int) int { return int(crc32.ChecksumIEEE([]byte(c.Name))>>8) + call }

// thorough is how many times as many inputs an unchanged case gives to code that has state.
const thorough = 4

func (j Judge) rounds(c *course.Case) (all []round) {
	var r round
	if c.Generated == nil {
		for i, call := range c.Series() {
			r = append(r, step{Case: call, example: call.Example, seed: seedOf(c, i)})
		}
		return []round{r}
	}
	count, times := c.Generated.Count, 1
	if c.Unchanged && !j.Stateless {
		count, times = thorough*count, 2
	}
	for _, o := range orders(c, count) {
		s := j.Pantry.take(o)
		all, r = append(all, round{s}), append(r, slices.Repeat(round{s}, times)...)
	}
	if c.Unchanged {
		// The first input comes again, so that every answer has a later call to outlast.
		return []round{append(r, r[0])}
	}
	return all
}

// callAhead makes all of a case's calls at once, if the judge has a way to.
func (j Judge) callAhead(c *course.Case, all []round) {
	var steps []*step
	var requests []call.Request
	for _, r := range all {
		for i := range r {
			steps, requests = append(steps, &r[i]), append(requests, r.request(c, i, 0))
		}
	}
	if j.CallAll != nil && len(requests) > 1 {
		for i, outcome := range j.CallAll(requests) {
			steps[i].made = &outcome
		}
	}
}

func (r round) request(c *course.Case, i, luck int) call.Request {
	request := Request(r[i].Case, i, len(r))
	watch := c.Unchanged && !r[0].prelude
	request.Args, request.Watch, request.Seed = r[i].example.Args, watch, r[i].seed<<2+luck
	request.Room = course.ScaleFor(r[i].Func, request.Args)
	if g := c.Generated; g != nil {
		request.Reuse, request.Weigh = watch, g.Adaptive
	}
	if request.Weigh {
		request.Room = course.MaxScale
	}
	return request
}

// dear is the work past which a pass is not repeated with other luck. Smaller inputs have been.
const dear = 20_000

// decide plays a round. If that drew on chance, it must pass with other luck too.
func (j Judge) decide(c *course.Case, r round) Attempt {
	a, lucks := j.play(c, r, 0), 2
	if c.Generated == nil && course.ScaleFor(r[0].Func, r[0].example.Args) == 1 {
		lucks = 4
	} else if a.Passed() && a.work > dear {
		lucks = 1
	}
	for luck := 1; a.chance && luck < lucks && !a.outcome.Fault.Fatal(); luck++ {
		b := j.play(c, r, luck)
		if a.Passed() && !b.Passed() {
			a, b = b, a
		}
		// A judge may have failed both for something else, and would accept either order.
		bothWrong := a.differs && b.differs && a.last().Case == b.last().Case && a.outcome.Err == nil && b.outcome.Err == nil
		if a.varies = !a.Passed() && (b.Passed() || bothWrong && !sameResults(a.outcome.Results, b.outcome.Results, a.last().Case)); a.varies {
			break
		}
	}
	return a
}

func (j Judge) play(c *course.Case, r round, luck int) (a Attempt) {
	chance, work, named := false, 0, map[string]value.Value{}
	for i, s := range r {
		outcome := s.made
		if outcome == nil || luck > 0 {
			outcome = new(j.Call(r.request(c, i, luck)))
		}
		if r[i].made = nil; s.prelude {
			continue
		}
		a = j.check(s, *outcome, named)
		chance, work = chance || a.outcome.UsedRandomness, max(work, a.outcome.Steps, a.outcome.Bytes/course.BytesPerStep)
		a.of, a.round, a.chance, a.luck, a.work = c, r[:i+1], chance, luck, work
		if !a.Passed() {
			break
		}
		for k, name := range s.Let {
			named[name] = a.outcome.Results[k]
		}
	}
	return a
}

// Request returns the request for c as call i of n.
func Request(c *course.Case, i, n int) call.Request {
	r := call.Request{Func: c.Func.ID(), Args: c.Args, Let: c.Let, After: c.After != nil, Follows: i > 0, More: i < n-1}
	// What is only passed on may be of any size, or hold a cycle.
	passedOn := r.More && c.ResultsUnchecked && c.Node == nil && !c.ResultsReused
	for k, result := range c.Func.Results {
		if !result.Type.Visible() || passedOn && result.Type.Kind == signature.Pointer {
			r.UnreadResults |= 1 << k
		}
	}
	for k, param := range c.Func.Params {
		if _, checked := c.After[k]; !param.Type.Visible() || r.After && !checked && param.Type.Kind == signature.Pointer {
			r.UnreadArgs |= 1 << k
		}
	}
	return r
}
