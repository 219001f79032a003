package console

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/sync/errgroup"
)

// Each calls task with every number below n, on all processors and under a
// progress bar. It stops at the first error.
func (c Console) Each(ctx context.Context, label string, n int, task func(ctx context.Context, i int) error) error {
	advance, finish := c.start(label, n)
	defer finish()
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < n && inner.Err() == nil; i++ {
		group.Go(func() error {
			defer advance()
			return task(inner, i)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func (c Console) start(label string, n int) (advance, finish func()) {
	if c.Err == nil || n == 0 {
		return func() {}, func() {}
	}
	if c.Terminal {
		bar := progressbar.NewOptions(n, progressbar.OptionSetWriter(c.Err), progressbar.OptionSetDescription(label),
			progressbar.OptionShowCount(), progressbar.OptionSetWidth(24), progressbar.OptionClearOnFinish(),
			progressbar.OptionSetRenderBlankState(true), progressbar.OptionThrottle(50*time.Millisecond))
		return func() { _ = bar.Add(1) }, func() { _ = bar.Clear() }
	}
	var mu sync.Mutex
	done, last := 0, time.Now()
	return func() {
		mu.Lock()
		defer mu.Unlock()
		done++
		if time.Since(last) > 10*time.Second {
			last = time.Now()
			_, _ = fmt.Fprintf(c.Err, "%s %d/%d\n", label, done, n)
		}
	}, func() {}
}

// WhileSlow shows that the grader is alive, if it takes long to call done.
func (c Console) WhileSlow() (done func()) {
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for said := "Compiling Go's standard library, which happens only once "; ; said = "." {
			select {
			case <-time.After(time.Second):
				_, _ = io.WriteString(c.Err, said)
			case <-stop:
				if said == "." {
					_, _ = io.WriteString(c.Err, " done\r\n")
				}
				return
			}
		}
	}()
	return func() { close(stop); <-stopped }
}
