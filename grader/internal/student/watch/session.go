package watch

import (
	"context"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/render"
)

// A key is a character that the user typed, in lower case.
type key rune

// The keys that do something.
const (
	keyExplain  key = 'e'
	keyHint     key = 'h'
	keyList     key = 'l'
	keyCheckAll key = 'c'
	keyBack     key = '\r' // Enter
	keyQuit     key = 'q'

	// A terminal in raw mode sends these as characters, instead of as signals or an end of file.
	keyCtrlC         key = 3
	keyCtrlD         key = 4
	keyCtrlBackslash key = 28
)

const (
	// checkingScreen is shown while a check runs.
	checkingScreen = "Checking…\n"
	// keyHelp is the last line of a screen.
	keyHelp = "e explain · h hint · l list · c check all · q quit\n"
	// keyHelpRows is the height of keyHelp and of the line below it, where the cursor is.
	keyHelpRows = 2
)

// A session is the state of one run of "grader watch".
type session struct {
	Config
	report   *report.Report // from the latest check that gave a report, or nil
	checkErr error          // why the latest check gave no report, or nil
	pinned   string         // the StartExercise until it passes, and then empty
	current  string         // the exercise being worked on; empty if none is left to do
	banner   string         // announces the exercise that the latest check saw pass, if any
}

// newSession returns a session in which no check has ended yet.
func newSession(config Config) *session {
	return &session{Config: config, pinned: config.StartExercise}
}

// update records the results of a check, and chooses the exercise to work on: the pinned exercise, or else
// the first required exercise that does not pass. If the exercise that was being worked on now passes, update
// sets the banner to say so. If err is not nil, the session keeps its last report and its exercise.
func (s *session) update(r *report.Report, err error) {
	s.checkErr = err
	s.banner = ""
	if err != nil {
		return
	}
	s.report = r
	if e := r.Exercise(s.pinned); e == nil || e.Status == report.Passed {
		s.pinned = ""
	}
	if e := r.Exercise(s.current); e != nil && e.Status == report.Passed {
		s.banner = e.Name + " passes."
	}
	s.current = s.pinned
	if next := r.Next(); s.current == "" && next != nil {
		s.current = next.Name
	}
}

// style returns the configured style with the terminal's current size, so that screens
// follow a terminal that is resized.
func (s *session) style() render.Options {
	style := s.Style
	style.Columns, style.Rows = console.TerminalSize()
	return style
}

// screen returns what to show after a key, once a check has ended. For keyBack that is the main screen, which
// shows the current exercise. keyHint uses up the next hint, and keyExplain runs the student's code. If the
// latest check ended with an error, every key shows that error.
func (s *session) screen(ctx context.Context, pressed key) string {
	if s.checkErr != nil {
		return plain.Escape(s.checkErr.Error()) + "\n\nFix that, then save the file again · q quit\n"
	}
	style := s.style()
	var out strings.Builder
	switch {
	case pressed == keyList:
		_ = render.List(&out, s.report, style)
	case pressed == keyCheckAll:
		_ = render.Text(&out, s.report, style)
	case pressed == keyHint && s.current != "":
		out.WriteString(textOrError(s.Hint(s.current)))
	case pressed == keyExplain && s.current != "":
		out.WriteString(textOrError(s.Explain(ctx, s.current)))
	default:
		return render.WatchScreen(s.report, s.current, s.banner, style.Rows-keyHelpRows, style) + keyHelp
	}
	return out.String() + "\n↵ back · " + keyHelp
}

// textOrError returns text if err is nil, and otherwise err as a line that is safe to show.
func textOrError(text string, err error) string {
	if err != nil {
		return plain.Escape(err.Error()) + "\n"
	}
	return text
}
