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
	"time"

	"github.com/fsnotify/fsnotify"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/render"
)

// A Session is one run of "grader watch".
type Session struct {
	Dir     string // the course
	Pinned  string // the exercise to stay on until it passes, if any
	Out     io.Writer
	Options render.Options
	Check   func(ctx context.Context, sooner func(report.Exercise)) (*report.Report, error)
	Explain func(ctx context.Context, exercise string) (string, error)
	Hint    func(exercise string) (string, error)

	report  *report.Report
	trouble error  // why the last check gave no report
	current string // the exercise being worked on
	news    string
}

type checked struct {
	report *report.Report
	err    error
	sooner *report.Exercise // in place of those, while the check goes on
}

// moment is how long a failure waits for the rest of its check.
const moment = 200 * time.Millisecond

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
	var sooner report.Exercise
	var overdue <-chan time.Time
	for screen := checking; ; {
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
			screen, overdue = checking, nil
		case result := <-results:
			if overdue = nil; result.sooner != nil {
				sooner, overdue = *result.sooner, time.After(moment)
			} else if ctx.Err() == nil {
				s.update(result)
				screen = s.screen(ctx, 0)
			}
		case <-overdue:
			screen = render.EarlyFailure(sooner, s.style())
		case key := <-t.keys:
			const ctrlC, ctrlD, ctrlBackslash = 3, 4, 28
			if slices.Contains([]byte{'q', 'Q', ctrlC, ctrlD, ctrlBackslash}, key) {
				return nil
			}
			key = strings.ToLower(string(rune(key)))[0]
			if s.report != nil && strings.ContainsRune("ehlc\r", rune(key)) {
				screen = s.screen(ctx, key)
			}
		}
	}
}

const checking = "Checking…\n"

// style follows the terminal as it is resized.
func (s *Session) style() render.Options {
	options := s.Options
	options.Columns, options.Rows = console.Size()
	return options
}

// start checks in the background. abandon waits until it has stopped.
func (s *Session) start(ctx context.Context) (results <-chan checked, abandon func()) {
	ctx, cancel := context.WithCancel(ctx)
	result, done := make(chan checked, 2), make(chan struct{})
	go func() {
		defer close(done)
		r, err := s.Check(ctx, func(e report.Exercise) { result <- checked{sooner: &e} })
		result <- checked{report: r, err: err}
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
func (s *Session) screen(ctx context.Context, key byte) string {
	const keys = "e explain · h hint · l list · c check all · q quit\n"
	var out strings.Builder
	add := func(text string, err error) {
		if err != nil {
			text = plain.Escape(err.Error()) + "\n"
		}
		out.WriteString(text)
	}
	switch style := s.style(); {
	case s.trouble != nil:
		return plain.Escape(s.trouble.Error()) + "\n\nSave again when that is mended · q quit\n"
	case key == 'l':
		_ = render.List(&out, s.report, style)
	case key == 'c':
		_ = render.Text(&out, s.report, style)
	case key == 'h' && s.current != "":
		add(s.Hint(s.current))
	case key == 'e' && s.current != "":
		add(s.Explain(ctx, s.current))
	default:
		return render.WatchScreen(s.report, s.current, s.news, style.Rows-2, style) + keys
	}
	return out.String() + "\n↵ back · " + keys
}
