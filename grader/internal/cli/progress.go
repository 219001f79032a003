package cli

import (
	"io"
	"os"
	"time"

	"example.com/huffgrade/grader/internal/report/console"
)

func (a *app) progress() console.Display {
	return console.Display{To: a.stderr, Terminal: isTerminal(os.Stderr)}
}

// whileSlow shows that the grader is alive, if it takes long to call done.
func (a *app) whileSlow() (done func()) {
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for said := "Compiling Go's standard library, which happens only once "; ; said = "." {
			select {
			case <-time.After(time.Second):
				_, _ = io.WriteString(a.stderr, said)
			case <-stop:
				if said == "." {
					_, _ = io.WriteString(a.stderr, " done\r\n")
				}
				return
			}
		}
	}()
	return func() { close(stop); <-stopped }
}
