package gradertest

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
)

// Go cannot stop a goroutine, so a call that never ends is abandoned. That is harmless unless
// the call also keeps allocating. Then the test starts itself again, and this environment
// variable tells the new process which calls not to make, and what their faults were.
const runawaysVariable = "HUFFGRADE_RUNAWAYS"

const (
	// tick is how often a call in progress is checked.
	tick = 10 * time.Millisecond
	// stepTime is about how long one of the grader's steps takes.
	stepTime = 5 * time.Nanosecond
)

// A caller makes calls in this process, and gives up on those that do not end.
type caller struct {
	t      *testing.T
	table  *call.Table
	limits course.Limits
	// runaways gives the fault of each call that is known not to end, by a key for its case and position.
	runaways map[string]call.Fault
	// hitLimit holds true for each function whose last call ran into a limit.
	hitLimit map[string]bool
	// abandonedCall means that the goroutine of some earlier call is still running.
	abandonedCall bool
}

// newCaller returns a caller of the functions in table, which knows the runaways of earlier processes.
func newCaller(t *testing.T, table *call.Table, limits course.Limits) *caller {
	c := &caller{t: t, table: table, limits: limits, runaways: map[string]call.Fault{}, hitLimit: map[string]bool{}}
	for entry := range strings.FieldsSeq(os.Getenv(runawaysVariable)) {
		key, fault, _ := strings.Cut(entry, "=")
		n, _ := strconv.Atoi(fault)
		c.runaways[key] = call.Fault(n)
	}
	// The race detector makes code several times slower.
	race := debug.BuildSetting{Key: "-race", Value: "true"}
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, race) {
		c.limits.Time *= 10
	}
	// The runtime's own limit on a stack is fatal, so it must be out of reach.
	previous := debug.SetMaxStack(8 * min(limits.Memory, math.MaxInt32/8))
	t.Cleanup(func() { debug.SetMaxStack(previous) })
	return c
}

// forCase returns the function that makes the calls of one case.
func (c *caller) forCase(cs *course.Case) judge.Caller {
	count := 0
	return func(in judge.Invocation) call.Outcome {
		count++
		key := fmt.Sprintf("%s/%x/%d", in.Request.Func, cs.Name, count)
		fault, isRunaway := c.runaways[key]
		outcome := call.Outcome{Fault: fault}
		if !isRunaway {
			outcome = c.callWithLimits(key, in)
		}
		c.hitLimit[in.Request.Func] = outcome.Fault.HitLimit()
		return outcome
	}
}

// callWithLimits makes a call in a new goroutine, and abandons it if it takes too long.
func (c *caller) callWithLimits(key string, in judge.Invocation) call.Outcome {
	// Time is counted in ticks, so that a pause at a breakpoint uses none of it.
	limits := c.limits.Scaled(in.Scale)
	ticksLeft := int(limits.Time / tick)
	if c.hitLimit[in.Request.Func] {
		ticksLeft = int(c.limits.Time/tick) / 10
	}
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	start := time.Now()
	done := make(chan call.Outcome, 1)
	go c.table.Run(in.Request, limits.Answer, func(outcome call.Outcome) { done <- outcome })
	for lastTick := time.Now(); ticksLeft >= 0; {
		select {
		case outcome := <-done:
			// No steps are counted under go test, so an adaptive case goes by the time.
			outcome.Steps = int(time.Since(start) / stepTime)
			return outcome
		case now := <-ticker.C:
			if now.Sub(lastTick) < time.Second {
				ticksLeft--
			}
			lastTick = now
			if fault := c.memoryFault(limits); fault != call.None {
				c.restartWithout(key, fault)
			}
		}
	}
	c.runaways[key] = call.Clock
	c.abandonedCall = true
	return call.Outcome{Fault: call.Clock}
}

// memoryFault returns the fault if the process's stacks or its live heap are over their limit, or call.None.
func (c *caller) memoryFault(limits course.Limits) call.Fault {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	heap, stacks := samples[0].Value.Uint64(), samples[1].Value.Uint64()
	switch {
	case stacks > 4*uint64(limits.Stack):
		return call.Stack
	case heap >= uint64(limits.Memory):
		return call.Memory
	}
	return call.None
}

// restartWithout replaces this process with a new run of the test, which takes fault as the outcome
// of the call with this key. Where a process cannot be replaced, it ends the test with a message.
func (c *caller) restartWithout(key string, fault call.Fault) {
	// If an abandoned call may be the one that is growing, this call gets another try.
	if !c.abandonedCall {
		c.runaways[key] = fault
	}
	var entries []string
	for key, fault := range c.runaways {
		entries = append(entries, fmt.Sprintf("%s=%d", key, fault))
	}
	c.t.Setenv(runawaysVariable, strings.Join(entries, " "))
	program, err := os.Executable()
	if err == nil {
		err = syscall.Exec(program, os.Args, os.Environ())
	}
	fmt.Fprintf(os.Stderr, "FAIL: the code keeps using more memory, in an endless loop or recursion, "+
		"and the test cannot go on (%v).\nThe grader can say where: go run ./cmd/grader check-all\n", err)
	os.Exit(1)
}
