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

// Go cannot stop a goroutine. One that never ends is abandoned, which is
// harmless unless it also eats memory. Then the test starts itself again, and
// this variable tells the new process which calls not to make.
const runawaysVariable = "HUFFGRADE_RUNAWAYS"

const tick, stepTime = 10 * time.Millisecond, 5 * time.Nanosecond

// A caller makes calls in this process, and gives up on those that run away.
type caller struct {
	t        *testing.T
	table    *call.Table
	limits   course.Limits
	runaways map[string]call.Fault // by case, and the number of the call within it
	overran  map[string]bool
	stray    bool // an abandoned goroutine is still running
}

func newCaller(t *testing.T, table *call.Table, limits course.Limits) *caller {
	c := &caller{t: t, table: table, limits: limits, runaways: map[string]call.Fault{}, overran: map[string]bool{}}
	for entry := range strings.FieldsSeq(os.Getenv(runawaysVariable)) {
		key, fault, _ := strings.Cut(entry, "=")
		n, _ := strconv.Atoi(fault)
		c.runaways[key] = call.Fault(n)
	}
	// The race detector makes code several times slower.
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		c.limits.Time *= 10
	}
	// The runtime's own limit on a stack is fatal, so it must be out of reach.
	before := debug.SetMaxStack(8 * min(limits.Memory, math.MaxInt32/8))
	t.Cleanup(func() { debug.SetMaxStack(before) })
	return c
}

func (c *caller) forCase(cs *course.Case) judge.Caller {
	calls := 0
	return func(request call.Request) call.Outcome {
		calls++
		key := fmt.Sprintf("%s/%x/%d", request.Func, cs.Name, calls)
		fault, known := c.runaways[key]
		outcome := call.Outcome{Fault: fault}
		if !known {
			outcome = c.watch(key, request)
		}
		c.overran[request.Func] = outcome.Fault.HitLimit()
		return outcome
	}
}

func (c *caller) watch(key string, request call.Request) call.Outcome {
	// Time is counted in ticks, so a pause at a breakpoint uses none of it.
	limits := c.limits.Scaled(request.Room)
	ticks := int(limits.Time / tick)
	if c.overran[request.Func] {
		ticks = int(c.limits.Time/tick) / 10
	}
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	start := time.Now()
	done := make(chan call.Outcome, 1)
	go c.table.Run(request, limits.Answer, func(outcome call.Outcome) { done <- outcome })
	for last := time.Now(); ticks >= 0; {
		select {
		case outcome := <-done:
			// No steps are counted here, so an adaptive case goes by the time.
			outcome.Steps = int(time.Since(start) / stepTime)
			return outcome
		case now := <-ticker.C:
			if now.Sub(last) < time.Second {
				ticks--
			}
			last = now
			c.checkMemory(key, limits)
		}
	}
	c.runaways[key], c.stray = call.Clock, true
	return call.Outcome{Fault: call.Clock}
}

func (c *caller) checkMemory(key string, limits course.Limits) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	fault := call.Memory
	if samples[1].Value.Uint64() > 4*uint64(limits.Stack) {
		fault = call.Stack
	} else if samples[0].Value.Uint64() < uint64(c.limits.Memory) {
		return
	}
	// If an abandoned call may be the one that is growing, this one gets another try.
	if !c.stray {
		c.runaways[key] = fault
	}
	var entries []string
	for key, fault := range c.runaways {
		entries = append(entries, fmt.Sprintf("%s=%d", key, fault))
	}
	c.t.Setenv(runawaysVariable, strings.Join(entries, " "))
	fmt.Fprintf(os.Stderr, "FAIL: the code keeps using more memory, in an endless loop or recursion, and the test cannot go on (%v).\n"+
		"The grader can say where: go run ./cmd/grader check-all\n", restart())
	os.Exit(1)
}

func restart() error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	return syscall.Exec(program, os.Args, os.Environ())
}
