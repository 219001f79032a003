// Package watch rechecks a student's work whenever it is saved.
package watch

import (
	"context"
	"io"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/fsnotify/fsnotify"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/render"
)

// A Session is one run of "grader watch".
type Session struct {
	Dir     string // the course
	Pinned  string // the exercise to stay on until it passes, if any
	Out     io.Writer
	Options render.Options
	Check   func(context.Context) (*report.Report, error)
	Hint    func(exercise string) (string, error)

	report  *report.Report
	trouble error  // why the last check gave no report
	current string // the exercise being worked on
	news    string
}

type checked struct {
	report *report.Report
	err    error
}

// Run watches until the user quits or ctx ends.
func (s *Session) Run(ctx context.Context) error {
	// These would otherwise end the program with the terminal still raw.
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGQUIT, syscall.SIGPIPE)
	defer stop()
	events, err := fsnotify.NewWatcher()
	if err == nil {
		defer events.Close()
	}
	changed := changes(ctx, events, filepath.Join(s.Dir, "exercises"), filepath.Join(s.Dir, "cases"))
	t := openTerminal(s.Out)
	defer t.restore()
	// After a signal, the program may end without waiting for a check.
	defer context.AfterFunc(ctx, t.restore)()

	results, abandon := s.start(ctx)
	defer func() { abandon() }()
	for screen := "Checking…\n"; ; {
		if screen != "" {
			if err := t.show(screen); err != nil {
				return err
			}
		}
		screen = ""
		select {
		case <-ctx.Done():
			return nil
		case <-changed:
			abandon()
			results, abandon = s.start(ctx)
			t.status("Checking…")
		case result := <-results:
			if ctx.Err() == nil {
				s.update(result)
				screen = s.screen(t.rows(), 0)
			}
		case key := <-t.keys:
			const ctrlC, ctrlD, ctrlBackslash = 3, 4, 28
			if slices.Contains([]byte{'q', 'Q', ctrlC, ctrlD, ctrlBackslash}, key) {
				return nil
			}
			key = strings.ToLower(string(rune(key)))[0]
			if s.report != nil && strings.ContainsRune("hlc\r", rune(key)) {
				screen = s.screen(t.rows(), key)
			}
		}
	}
}

// start checks in the background. abandon waits until it has stopped.
func (s *Session) start(ctx context.Context) (results <-chan checked, abandon func()) {
	ctx, cancel := context.WithCancel(ctx)
	result, done := make(chan checked, 1), make(chan struct{})
	go func() {
		defer close(done)
		r, err := s.Check(ctx)
		result <- checked{r, err}
	}()
	return result, func() { cancel(); <-done }
}

func (s *Session) update(result checked) {
	s.trouble, s.news = result.err, ""
	if s.trouble != nil {
		return
	}
	s.report = result.report
	if e := s.report.Exercise(s.Pinned); e == nil || e.Status == report.Passed {
		s.Pinned = ""
	}
	if e := s.report.Exercise(s.current); e != nil && e.Status == report.Passed {
		s.news = e.Name + " passes."
	}
	s.current = s.Pinned
	if next := s.report.Next(); s.current == "" && next != nil {
		s.current = next.Name
	}
}

// screen is what to show after a key, or after a check if key is 0.
func (s *Session) screen(rows int, key byte) string {
	var out strings.Builder
	switch {
	case s.trouble != nil:
		return plain.Safe(s.trouble.Error()) + "\n\nSave again when that is mended · q quit\n"
	case key == 'l':
		_ = render.List(&out, s.report, s.Options)
	case key == 'c':
		_ = render.Text(&out, s.report, s.Options)
	case key == 'h' && s.current != "":
		hint, err := s.Hint(s.current)
		if err != nil {
			hint = plain.Safe(err.Error()) + "\n"
		}
		out.WriteString(hint)
	default:
		return render.Focus(s.report, s.current, s.news, rows-2, s.Options) + "h hint · l list · c check all · q quit\n"
	}
	return out.String() + "\nEnter back · h hint · l list · c check all · q quit\n"
}
