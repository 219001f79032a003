package console

import (
	"context"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestATaskThatYieldsLetsAnotherStart(t *testing.T) {
	t.Parallel()
	last := runtime.GOMAXPROCS(0)
	lastHasRun := make(chan struct{})
	var finished atomic.Int32
	err := Console{}.ForEachYielding(t.Context(), "", last+1, func(_ context.Context, i int, yield func()) error {
		if i == last {
			close(lastHasRun)
		}
		yield()
		yield() // A second call does nothing.
		<-lastHasRun
		finished.Add(1)
		return nil
	})
	assert.NoError(t, err)
	assert.EqualValues(t, last+1, finished.Load())
}
