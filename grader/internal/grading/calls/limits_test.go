package calls

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
)

func TestWhichHistoriesShortenTheLimits(t *testing.T) {
	t.Parallel()
	for history, want := range map[callHistory]bool{
		{}:                               false,
		{overruns: 1}:                    true,
		{hasReturned: true}:              false,
		{hasReturned: true, overruns: 2}: false,
		{hasReturned: true, overruns: 3}: true,
	} {
		assert.Equal(t, want, history.shortensLimits(), "%+v", history)
	}
}

func TestShortenedLimitsKeepOnlyTheStack(t *testing.T) {
	t.Parallel()
	full := course.Limits{Steps: 2000, Memory: 40_000, Stack: 500, Time: 3 * time.Second}
	assert.Equal(t,
		call.Limits{Steps: 2000, AllocBytes: 40_000, StackBytes: 500, Time: 3 * time.Second}, callLimits(full))
	assert.Equal(t,
		call.Limits{Steps: 10, AllocBytes: 200, StackBytes: 500, Time: time.Second / 10}, callLimits(shortened(full)))
}

func TestCasesThatCallTheSameFunctionsShareAQueue(t *testing.T) {
	t.Parallel()
	push := &course.Case{Func: &signature.Func{Package: "stack", Name: "Push"}}
	pop := &course.Case{Func: &signature.Func{Package: "stack", Name: "Pop"}}
	keyOfSeries := func(calls ...*course.Case) string { return queueKey(&course.Case{Calls: calls}) }
	assert.Equal(t, queueKey(push), keyOfSeries(push, push))
	assert.Equal(t, keyOfSeries(push, pop), keyOfSeries(pop, push, pop))
	assert.NotEqual(t, queueKey(push), queueKey(pop))
	assert.NotEqual(t, queueKey(push), keyOfSeries(push, pop))
}
