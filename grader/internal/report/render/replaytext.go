package render

import (
	"cmp"
	"io"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/transcript"
	"example.com/huffgrade/grader/kit"
)

const (
	// defaultRows is the height of the screen when there is no terminal.
	defaultRows = 48
	// reservedRows is the number of rows at the edges of the screen that are left for the shell's prompts.
	reservedRows = 2
	// minTranscriptRows is the room that the lines of a run get, however small the screen is.
	minTranscriptRows = 8
	// earlierCallsPerEnd is the number of calls shown at each end of a long list of earlier calls.
	earlierCallsPerEnd = 2
)

// ReplayText writes a replay for a person at a terminal: the call, the lines that ran and the
// outcome. The lines are folded to fit one screen, unless options.Verbose is set.
func ReplayText(w io.Writer, r *report.Replay, options Options) error {
	// The outcome is written first, to a screen of its own, because the lines get the rows that are left.
	outcome := &screen{options: options}
	outcome.writeReplayOutcome(r)
	s := &screen{options: options}
	s.writeReplayInput(r)
	room := max(minTranscriptRows, cmp.Or(options.Rows, defaultRows)-reservedRows-s.height()-outcome.height())

	var rows []transcript.Row
	var folded bool
	if options.Verbose {
		rows = transcript.Full(r, s.columns())
	} else {
		rows, folded = transcript.Fold(r, s.columns(), room-1) // One row is kept for the note about folding.
	}
	for _, row := range rows {
		text := s.styled(row.Margin, color.Faint) + row.Code + s.styled(row.Effect, color.FgCyan)
		s.writeLine(0, strings.TrimRight(text, " "))
	}
	s.text.WriteString(outcome.String())

	pictures := plain.Pictures(replayPictures(r), s.columns())
	if options.Verbose || len(rows) == 0 || len(rows)+len(pictures) < room {
		s.writeStyledLines(0, pictures)
	}
	if folded && options.Command != nil {
		s.writeWrapped(0, "Add -v for all steps, or --format html for a web page.", color.Faint)
	}
	return s.writeTo(w)
}

// replayPictures returns the pictures of a replay's verdict, or else the pictures of its
// arguments and result.
func replayPictures(r *report.Replay) []kit.Picture {
	if r.Verdict != nil && r.Verdict.Pictures != nil {
		return r.Verdict.Pictures
	}
	return r.Pictures
}

// writeReplayInput writes the top of a replay: any exercise to fix first, the earlier calls,
// and the call that is replayed. If a trace follows, a long list of earlier calls loses its middle.
func (s *screen) writeReplayInput(r *report.Replay) {
	if r.FixFirst != "" {
		s.writeWrapped(0, fixFirstNote(r.FixFirst), color.FgYellow)
	}
	for i, call := range r.Earlier {
		inMiddle := earlierCallsPerEnd <= i && i < len(r.Earlier)-earlierCallsPerEnd
		switch {
		case !inMiddle || len(r.Trace) == 0:
			s.writeWrapped(0, call, color.Faint)
		case i == earlierCallsPerEnd:
			s.writeWrapped(0, "…", color.Faint)
		}
	}
	s.writeWrapped(0, r.Input, color.Bold)
}

// writeReplayOutcome writes what the replayed call returned or why it failed, then what it
// printed, and then the findings. It leaves out what the other parts of the replay show.
func (s *screen) writeReplayOutcome(r *report.Replay) {
	traced := len(r.Trace) > 0
	outcome := report.Detail{Printed: r.Printed}
	if verdict := r.Verdict; verdict != nil && verdict.Status != report.Passed {
		outcome.Message = verdict.Message
		outcome.Diff = verdict.Diff
		outcome.Driver = verdict.Driver
		outcome.Diagnosis = verdict.Diagnosis
		if !verdict.GeneralHint { // The run itself says more than a general hint does.
			outcome.Hint = verdict.Hint
		}
		if !traced {
			outcome.At = verdict.At
		}
	} else {
		outcome.Message = "returns " + r.Result
		if traced && !s.options.Verbose {
			outcome.Message = plain.Truncate(outcome.Message, 2*s.columns())
		}
	}
	s.writeStyledLines(0, plain.FailureLines(report.Case{Detail: outcome}, s.columns()))
	s.writeStyledLines(0, plain.Findings(r.Findings, s.columns()))
}
