package console

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"
)

// ForEach calls task for each i from 0 to n-1, in parallel on all processors, and shows the
// progress on Err with the given label. If a task fails or ctx is cancelled, ForEach stops
// starting tasks, waits for the running ones, and returns the first error.
func (c Console) ForEach(ctx context.Context, label string, n int, task func(ctx context.Context, i int) error) error {
	return c.ForEachYielding(ctx, label, n, func(ctx context.Context, i int, _ func()) error { return task(ctx, i) })
}

// maxYielded is how many tasks may be running besides those that have a processor.
const maxYielded = 32

// ForEachYielding is like ForEach, but a task that is only waiting may call yield. It
// then no longer counts against the processors, so that another task can start.
func (c Console) ForEachYielding(
	ctx context.Context, label string, n int, task func(ctx context.Context, i int, yield func()) error,
) error {
	bar := c.startProgressBar(label, n)
	defer bar.erase()
	processors := semaphore.NewWeighted(int64(runtime.GOMAXPROCS(0)))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0) + maxYielded)
	for i := 0; i < n && processors.Acquire(groupCtx, 1) == nil; i++ {
		yield := sync.OnceFunc(func() { processors.Release(1) })
		group.Go(func() error {
			defer bar.advance()
			err := task(groupCtx, i, yield)
			// After a failure the processor is kept, so that no task starts before the group is cancelled.
			if err == nil {
				yield()
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

const (
	// progressBarWidth is the number of columns between the brackets of a progress bar.
	progressBarWidth = 24
	// progressLogInterval is the shortest time between two lines of progress in a file or a pipe.
	progressLogInterval = 10 * time.Second
)

// A progressBar shows how many tasks have finished. On a terminal it redraws one line.
// Anywhere else it writes a new line now and then. It is safe for concurrent use.
type progressBar struct {
	out      io.Writer
	terminal bool // out is a terminal
	label    string
	total    int

	mu         sync.Mutex // guards the fields below, and writes to out
	finished   int
	lastLogged time.Time
}

// startProgressBar draws an empty progress bar for total tasks and returns it. The bar
// shows nothing if there are no tasks or the console has no Err.
func (c Console) startProgressBar(label string, total int) *progressBar {
	if c.Err == nil || total == 0 {
		return &progressBar{out: io.Discard}
	}
	bar := &progressBar{out: c.Err, terminal: c.ErrIsTerminal, label: label, total: total, lastLogged: time.Now()}
	bar.draw()
	return bar
}

// advance counts one more task as finished, and shows the new count.
func (b *progressBar) advance() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.finished++
	b.draw()
}

// draw shows the current count. The caller must hold b.mu if any task is running.
func (b *progressBar) draw() {
	switch {
	case b.terminal:
		filled := strings.Repeat("█", progressBarWidth*b.finished/b.total)
		_, _ = fmt.Fprintf(b.out, "\r%s [%-*s] %d/%d", b.label, progressBarWidth, filled, b.finished, b.total)
	case time.Since(b.lastLogged) > progressLogInterval:
		b.lastLogged = time.Now()
		_, _ = fmt.Fprintf(b.out, "%s %d/%d\n", b.label, b.finished, b.total)
	}
}

// erase removes the bar from a terminal. It does nothing anywhere else.
func (b *progressBar) erase() {
	if b.terminal {
		_, _ = io.WriteString(b.out, "\r\x1b[K")
	}
}
