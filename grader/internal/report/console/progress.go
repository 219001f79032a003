// Package console runs many tasks on all processors, under a progress bar.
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

// A Display is where progress is shown. The zero value shows none.
type Display struct {
	To       io.Writer
	Terminal bool // otherwise a line is written now and then, in place of a bar
}

// Each calls task with every number below n, and stops at the first error.
func (d Display) Each(ctx context.Context, label string, n int, task func(ctx context.Context, i int) error) error {
	advance, finish := d.start(label, n)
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

func (d Display) start(label string, n int) (advance, finish func()) {
	if d.To == nil || n == 0 {
		return func() {}, func() {}
	}
	if d.Terminal {
		bar := progressbar.NewOptions(n, progressbar.OptionSetWriter(d.To), progressbar.OptionSetDescription(label),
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
			_, _ = fmt.Fprintf(d.To, "%s %d/%d\n", label, done, n)
		}
	}, func() {}
}
