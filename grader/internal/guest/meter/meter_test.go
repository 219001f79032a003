package meter

import (
	"maps"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/guest/call"
)

// The meter's state belongs to the whole process, so these tests cannot run in parallel.

// start begins a call with a budget of maxSteps and no limit on allocation.
// If the meter stops the call, it panics with the fault.
func start(maxSteps int) {
	StopCall = func(fault call.Fault) { panic(fault) }
	Measuring = false
	ExemptExercises = nil
	SetSeed(0)
	StartCall(maxSteps, math.MaxInt)
}

// loop does what an instrumented loop does, with body as the loop's body.
func loop(iterations int, body func()) {
	loopStart := Steps
	for i := range iterations {
		Steps++
		if Steps >= NextCheck {
			CheckLoop(loopStart, i+1)
		}
		body()
	}
}

func TestStepsAndWorkAreCountedDifferently(t *testing.T) {
	start(1000)
	Step()
	Charge(6)
	assert.Equal(t, 20, ChargeCopy(20))
	assert.Equal(t, "12345678", ChargeAppend("12345678"))
	assert.Len(t, ChargeAppend(make([]int, 16, 99)), 16)
	assert.Equal(t, 1+6+2+1+2, Steps)
	assert.Equal(t, 1+20+8+16, GrowthWork())

	StartCall(1000, math.MaxInt)
	assert.Zero(t, Steps)
	assert.Zero(t, GrowthWork())
}

func TestPausedWorkCountsOnlyTowardsTheBudget(t *testing.T) {
	start(1000)
	ExemptExercises = []string{"leaf"}
	assert.False(t, PauseIfExempt("merge"))
	Step()
	assert.True(t, PauseIfExempt("leaf"))
	Step()
	PauseIfExempt("leaf")
	ChargeCopy(10)
	Resume()
	Step()
	Resume()
	Step()

	assert.Equal(t, 4+1, Steps)
	assert.Equal(t, 2, GrowthWork())
}

func TestAnEndlessLoopStopsJustPastTheBudget(t *testing.T) {
	start(1000)
	assert.PanicsWithValue(t, call.Steps, func() { loop(math.MaxInt, func() {}) })
	assert.Equal(t, 1001, Steps)
	assert.Equal(t, call.Overrun{LoopIterations: 1001}, Evidence())
}

func TestTheOuterLoopIsBlamedRatherThanAShortLoopWithinIt(t *testing.T) {
	start(1000)
	assert.PanicsWithValue(t, call.Steps, func() {
		loop(math.MaxInt, func() { loop(29, func() {}) })
	})
	// The outer loop takes the steps 1, 31, 61 and so on.
	assert.Equal(t, 1021, Steps)
	assert.Equal(t, 35, Evidence().LoopIterations)
}

func TestACallWithNoLoopToBlameStopsAfterItsGracePeriod(t *testing.T) {
	start(16_000)
	for range 16_001 {
		assert.Equal(t, call.None, ExceededLimit())
		Step()
	}
	assert.Equal(t, call.Steps, ExceededLimit())
	assert.PanicsWithValue(t, call.Steps, func() {
		for {
			Step()
		}
	})
	// The grace period ends at step 17,001. It is checked at step 16,002 and every 256 steps from there.
	assert.Equal(t, 16_002+4*256, Steps)
	assert.Zero(t, Evidence())
}

// allocated keeps a test's allocation on the heap.
var allocated []byte

func TestAllocationUsesUpTheBudget(t *testing.T) {
	start(1000)
	StartCall(1000, 1<<20)
	allocated = make([]byte, 2<<20)
	CheckLimits()
	assert.NotEqual(t, call.None, ExceededLimit(), "after allocating %d bytes", len(allocated))
}

func TestWhichLimitIsBlamed(t *testing.T) {
	const mib = 1 << 20
	start(1000)
	StartCall(1000, 64*mib)
	allocated = make([]byte, 16*mib)
	defer func() { allocated = nil }()

	MemoryLimit = 16 * mib
	assert.Equal(t, call.Memory, overrunAfter(16*mib).fault)
	assert.Equal(t, call.Steps, overrunAfter(7*mib).fault, "the call has allocated little")
	MemoryLimit = 64 * mib
	assert.Equal(t, call.Steps, overrunAfter(16*mib).fault, "most of the memory is free")

	MemoryLimit = 16 * mib
	budget.earlier.allocated = 15 * mib
	assert.Equal(t, call.Steps, overrunAfter(16*mib).fault, "the call has stopped allocating")
	output.prints = 10_001
	assert.Equal(t, call.Output, overrunAfter(0).fault)
}

func TestCopiesThatAllocateCountOnlyAsGrowthWork(t *testing.T) {
	copyAll := func() {
		ChargeIfFull(make([]int, 3))
		ChargeIfFull(make([]int, 50, 51))
		ChargeLength("12345")
		ChargeMap(map[int]int{1: 1, 2: 2})
	}
	start(1000)
	copyAll()
	assert.Zero(t, GrowthWork())
	Measuring = true
	copyAll()
	assert.Equal(t, 3+5+2, GrowthWork())
	assert.Zero(t, Steps)
}

func TestInterruptRunsAtTheNextStep(t *testing.T) {
	start(1000)
	InterruptNextStep(func() { panic("interrupted") })
	assert.PanicsWithValue(t, "interrupted", Step)

	StartCall(1000, math.MaxInt)
	assert.NotPanics(t, CheckLimits)
}

func TestPrintsAreSkippedOnceAReportIsFull(t *testing.T) {
	stderr := os.Stderr
	defer func() { os.Stderr = stderr }()
	os.Stderr = os.Stdout // as in a worker

	start(1000)
	RecordPrint(call.MaxShownOutput, nil)
	assert.True(t, ShouldPrint())
	RecordPrint(1, nil)
	assert.False(t, ShouldPrint())

	os.Stderr = new(os.File)
	assert.True(t, ShouldPrint(), "redirected output is never skipped")
}

func TestPrintsHaveTheirOwnBudget(t *testing.T) {
	for maxSteps, maxPrints := range map[int]int{1000: 10_000, 320_000: 20_000} {
		start(maxSteps)
		for range maxPrints {
			ShouldPrint()
		}
		assert.PanicsWithValue(t, call.Output, func() { ShouldPrint() })
	}
}

func TestRandomNumbersFollowTheSeed(t *testing.T) {
	const firstOfSplitMix64 uint64 = 0xe220a8397b1dcdaf // from a state of zero
	SetSeed(0)
	assert.False(t, UsedRandomness)
	assert.Equal(t, firstOfSplitMix64, RandSource{}.Uint64())
	assert.True(t, UsedRandomness)
	SetSeed(1)
	assert.Equal(t, ^firstOfSplitMix64, RandSource{}.Uint64())
	SetSeed(0)
	assert.Equal(t, 0xf, N(16))
	assert.Panics(t, func() { N(0) })
}

func TestMapOrderRepeatsAndIsReversedByTheMirrorSeed(t *testing.T) {
	start(1000)
	m := map[string]int{"a": 1, "b": 2, "c": 3, "d": 4, "e": 5}
	keysWith := func(seed int) []string {
		SetSeed(seed)
		return slices.Collect(Keys(m))
	}
	keys := keysWith(2)
	assert.Equal(t, 16*(1+5), Steps)
	assert.ElementsMatch(t, []string{"a", "b", "c", "d", "e"}, keys)
	assert.Equal(t, keys, keysWith(2))
	slices.Reverse(keys)
	assert.Equal(t, keys, keysWith(3))
}

func TestPointerKeysAreOrderedByWhatTheyPointTo(t *testing.T) {
	order := func() []int {
		start(1000)
		m := map[*int]int{}
		for i := range 10 {
			m[new(i)] = i
		}
		return slices.Collect(Values(m))
	}
	first := order()
	assert.Equal(t, first, order())
}

func TestAMapWithOneKeyUsesNoRandomness(t *testing.T) {
	start(1000)
	assert.Equal(t, map[int]int{1: 2}, maps.Collect(All(map[int]int{1: 2})))
	assert.False(t, UsedRandomness)
}

func TestAllSkipsDeletedKeysAndKeepsNaN(t *testing.T) {
	start(1000)
	m := map[int]bool{1: true, 2: true, 3: true}
	iterations := 0
	for range All(m) {
		iterations++
		clear(m)
	}
	assert.Equal(t, 1, iterations)
	assert.Equal(t, []string{"x"}, slices.Collect(Values(map[float64]string{math.NaN(): "x"})))
}
