package console

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/huffgrade/grader/internal/report/plain"
)

// ForEach calls task with every number below n, on all processors and under a
// progress bar. It stops at the first error.
func (c Console) ForEach(ctx context.Context, label string, n int, task func(ctx context.Context, i int) error) error {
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
	var mu sync.Mutex
	done, last := 0, time.Now()
	show := func() {
		if c.Terminal {
			const width = 24
			_, _ = fmt.Fprintf(c.Err, "\r%s [%-*s] %d/%d", label, width, strings.Repeat("█", width*done/n), done, n)
		} else if time.Since(last) > 10*time.Second {
			last = time.Now()
			_, _ = fmt.Fprintf(c.Err, "%s %d/%d\n", label, done, n)
		}
	}
	show()
	advance = func() {
		mu.Lock()
		defer mu.Unlock()
		done++
		show()
	}
	return advance, func() {
		if c.Terminal {
			_, _ = io.WriteString(c.Err, "\r\x1b[K")
		}
	}
}

// ShowActivity shows that the grader is alive, if it takes long to call done.
func (c Console) ShowActivity() (done func()) {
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

// DelayedStatus returns a way to show a text if the work goes on for a moment longer.
// done takes it off a terminal again, and must be called before any other output.
func (c Console) DelayedStatus() (show func(text string), done func()) {
	var mu sync.Mutex
	shown, over := "", false
	show = func(text string) {
		time.AfterFunc(moment, func() {
			mu.Lock()
			defer mu.Unlock()
			if !over {
				shown = text
				_, _ = io.WriteString(c.Err, text)
			}
		})
	}
	return show, func() {
		mu.Lock()
		defer mu.Unlock()
		over = true
		columns, rows := Size()
		taken := 0
		for line := range strings.Lines(styles.ReplaceAllString(shown, "")) {
			taken += 1 + max(0, plain.Width(strings.TrimSuffix(line, "\n"))-1)/max(1, columns)
		}
		if c.Terminal && 0 < taken && taken < rows {
			_, _ = fmt.Fprintf(c.Err, "\x1b[%dA\x1b[J", taken)
		} else if shown != "" {
			_, _ = io.WriteString(c.Err, "\n")
		}
	}
}

// moment is longer than the rest of a check takes, unless something runs into a limit.
const moment = 400 * time.Millisecond

var styles = regexp.MustCompile(`\x1b\[[\d;]*m`)
