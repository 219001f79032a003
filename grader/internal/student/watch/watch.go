// Package watch checks a student's work whenever a file is saved, and shows the result
// on a screen that single keys control.
package watch

import (
	"context"
	"io"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"
	"unicode"

	"github.com/fsnotify/fsnotify"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
)

// A Config says what [Run] watches, and provides the work that it starts.
type Config struct {
	// CourseDir is the folder of the course or workspace.
	CourseDir string
	// StartExercise is the exercise to show until it passes. It may be empty.
	StartExercise string
	// Out receives the screens.
	Out io.Writer
	// Style says how to render a report. Its size is replaced with the terminal's current size.
	Style render.Options
	// Check grades every exercise. It may call onFirstFailure once, while it is still grading.
	Check func(ctx context.Context, onFirstFailure func(report.Exercise)) (*report.Report, error)
	// Explain returns the text that replays an exercise's failure.
	Explain func(ctx context.Context, exercise string) (string, error)
	// Hint returns the text of an exercise's next hint.
	Hint func(exercise string) (string, error)
}

// earlyFailureDelay is how long a check may go on after its first failure before that
// failure is shown on its own.
const earlyFailureDelay = 200 * time.Millisecond

// Run checks the work now and after every change, until the user quits or ctx ends. It reads
// keys from standard input, and returns an error only if a screen cannot be written.
func Run(ctx context.Context, config Config) error {
	// These signals would otherwise end the program with the terminal still in raw mode.
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGQUIT, syscall.SIGPIPE)
	defer stop()
	watcher, err := fsnotify.NewWatcher()
	if err == nil {
		defer watcher.Close()
	}
	changed := notifyChanges(ctx, watcher,
		filepath.Join(config.CourseDir, layout.Root), filepath.Join(config.CourseDir, casesDir))
	t := openTerminal(config.Out)
	defer t.restore()
	// After a signal, the program may exit without waiting for this function to return.
	defer context.AfterFunc(ctx, t.restore)()
	return newSession(config).loop(ctx, t, changed)
}

// loop runs a check, and a new one after each value from changed. It shows their results
// on t and answers the keys from t, until the user quits or ctx ends.
func (s *session) loop(ctx context.Context, t *terminal, changed <-chan struct{}) error {
	check := s.startCheck(ctx)
	defer func() { check.stop() }()
	var earlyFailure report.Exercise
	var earlyFailureDue <-chan time.Time // nil unless earlyFailure is waiting to be shown

	err := t.show(checkingScreen)
	for err == nil {
		select {
		case <-ctx.Done():
			return nil
		case <-changed:
			check.stop()
			check = s.startCheck(ctx)
			earlyFailureDue = nil
			err = t.show(checkingScreen)
		case event := <-check.events:
			earlyFailureDue = nil
			if event.earlyFailure != nil {
				earlyFailure = *event.earlyFailure
				earlyFailureDue = time.After(earlyFailureDelay)
			} else if ctx.Err() == nil {
				s.update(event.report, event.err)
				err = t.show(s.screen(ctx, keyBack))
			}
		case <-earlyFailureDue:
			err = t.show(render.EarlyFailure(earlyFailure, s.style()))
		case typed := <-t.keys:
			switch pressed := key(unicode.ToLower(rune(typed))); pressed {
			case keyQuit, keyCtrlC, keyCtrlD, keyCtrlBackslash:
				return nil
			case keyExplain, keyHint, keyList, keyCheckAll, keyBack:
				if s.report != nil {
					err = t.show(s.screen(ctx, pressed))
				}
			}
		}
	}
	return err
}

// A backgroundCheck is one call of [Config.Check] in its own goroutine.
type backgroundCheck struct {
	// events delivers the first failure, if the check reports one early, and then the result.
	events <-chan checkEvent
	// stop cancels the check and waits until it has returned.
	stop func()
}

// A checkEvent is either the first failure of a check that is still running, or the
// results of a check that has ended.
type checkEvent struct {
	earlyFailure *report.Exercise // nil if the check has ended
	report       *report.Report
	err          error
}

// startCheck starts a check and returns without waiting for it.
func (s *session) startCheck(ctx context.Context) backgroundCheck {
	ctx, cancel := context.WithCancel(ctx)
	events := make(chan checkEvent, 2) // room for both events, so that a stopped check never blocks
	done := make(chan struct{})
	go func() {
		defer close(done)
		r, err := s.Check(ctx, func(e report.Exercise) { events <- checkEvent{earlyFailure: &e} })
		events <- checkEvent{report: r, err: err}
	}()
	stop := func() {
		cancel()
		<-done
	}
	return backgroundCheck{events: events, stop: stop}
}
