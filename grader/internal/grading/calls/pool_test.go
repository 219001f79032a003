package calls

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/worker"
)

func TestThePoolLendsAWorkerOnceAndOnlyInPlaceOfItsLike(t *testing.T) {
	t.Parallel()
	const visible, hidden = false, true
	var pool workerPool
	idle := &worker.Worker{Program: "a"}
	pool.put(idle, visible)

	fresh := &worker.Worker{Program: "a"}
	otherProgram := &worker.Worker{Program: "b"}
	otherLimits := &worker.Worker{Program: "a", Limits: course.Limits{Steps: 1}}
	assert.Same(t, otherProgram, pool.take(otherProgram, visible))
	assert.Same(t, otherLimits, pool.take(otherLimits, visible))
	assert.Same(t, fresh, pool.take(fresh, hidden))
	assert.Same(t, idle, pool.take(fresh, visible))
	assert.Same(t, fresh, pool.take(fresh, visible))
}

func TestAClosedPoolIsEmpty(t *testing.T) {
	t.Parallel()
	var pool workerPool
	pool.put(&worker.Worker{}, false)
	pool.close()
	fresh := &worker.Worker{}
	assert.Same(t, fresh, pool.take(fresh, false))
}
