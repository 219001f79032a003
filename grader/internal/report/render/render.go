// Package render writes reports and replays in each output format. No other package of
// the grader prints results.
//
// Any text in a report may have been written by a student, so every format escapes it.
package render

import (
	"encoding/json"
	"io"

	"example.com/huffgrade/grader/internal/report"
)

// Options are the settings of the formats that write text. The other formats ignore them.
type Options struct {
	// Color allows ANSI color codes.
	Color bool
	// Verbose shows every case of a report, or every step of a replay.
	Verbose bool
	// Columns and Rows are the size of the terminal, or 0 if there is no terminal.
	Columns, Rows int
	// Command returns the command line that the user would type to run the grader with
	// args. If Command is nil, the output suggests no commands.
	Command func(args ...string) string
}

// A Format writes a report in one output format.
type Format func(io.Writer, *report.Report, Options) error

// Formats maps each name that --format accepts for a report to its format.
var Formats = map[string]Format{
	"text":       Text,
	"json":       JSON,
	"junit":      JUnit,
	"html":       HTML,
	"github":     GitHub,
	"gradescope": Gradescope,
}

// A ReplayFormat writes a replay in one output format.
type ReplayFormat func(io.Writer, *report.Replay, Options) error

// ReplayFormats maps each name that --format accepts for a replay to its format.
var ReplayFormats = map[string]ReplayFormat{
	"text": ReplayText,
	"html": replayHTML,
	"json": replayJSON,
}

// JSON writes a report as indented JSON.
func JSON(w io.Writer, r *report.Report, _ Options) error { return writeJSON(w, r) }

// replayJSON writes a replay as indented JSON.
func replayJSON(w io.Writer, r *report.Replay, _ Options) error { return writeJSON(w, r) }

// writeJSON writes value as indented JSON, followed by a line break.
func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
