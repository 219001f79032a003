package render

import (
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// rendered returns what a format writes for a report or a replay.
func rendered[T any](t *testing.T, format func(io.Writer, T, Options) error, value T, options Options) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, format(&out, value, options))
	return out.String()
}

// graderCommand is an Options.Command that quotes nothing.
func graderCommand(args ...string) string { return "grader " + strings.Join(args, " ") }

// newBits returns bit counts whose optimal count is 84 and whose fixed-length count is 112.
func newBits(used int64) *kit.Bits {
	return &kit.Bits{Used: big.NewInt(used), Optimal: big.NewInt(84), Fixed: big.NewInt(112)}
}

// newExercise returns a tallied exercise in which every case is worth one point.
func newExercise(name string, cases ...report.Case) report.Exercise {
	for i := range cases {
		cases[i].MaxScore = 1
	}
	e := report.Exercise{Name: name, File: layout.Stub(name), Cases: cases}
	e.Tally()
	return e
}

// newReport returns a tallied report of code that ran confined.
func newReport(exercises ...report.Exercise) *report.Report {
	r := &report.Report{Version: 1, Course: "Huffman", Sandbox: "strict", Confined: true, Exercises: exercises}
	r.Tally()
	return r
}

// passedCase returns a case that passed.
func passedCase(name string) report.Case { return report.Case{Name: name, Status: report.Passed} }

// wrongCase returns a case in which a call returned "ab" in place of "ac".
func wrongCase(name, input string) report.Case {
	return report.Case{Name: name, Call: "Decode", Status: report.Failed, Reason: report.Wrong, Detail: report.Detail{
		Ran: true, File: "cases/decode.yaml", Line: 7, Input: input, Message: "wrong answer",
		Diff: &report.Diff{Got: "ab", Want: "ac", Same: 1},
	}}
}

// sourceFailure returns a case that failed without being run. at may be nil.
func sourceFailure(reason report.Reason, at *report.Location) report.Case {
	detail := report.Detail{Message: "the source has a fault", At: at}
	return report.Case{Name: "any", Status: report.Failed, Reason: reason, Detail: detail}
}

// todoCase returns a case of the function call that waits for a stub.
func todoCase(call, stub string) report.Case {
	detail := report.Detail{Message: stub + " is not written yet", Stub: stub}
	return report.Case{Name: "later", Call: call, Status: report.Todo, Detail: detail}
}

// blockedCase returns a case that waits for the exercise leaf.
func blockedCase() report.Case {
	detail := report.Detail{Message: "this needs the exercise leaf"}
	return report.Case{Name: "waits", Status: report.Blocked, Blocker: "leaf", Detail: detail}
}

// sampleReport returns a report with one exercise of each status. The unwritten one is optional.
func sampleReport() *report.Report {
	song := passedCase("song")
	song.Headline = true
	song.Bits = newBits(84)
	secret := wrongCase("secret", "Decode(42)")
	secret.Hidden = true
	extra := newExercise("extra", todoCase("F", "F"))
	extra.Optional = true
	r := newReport(
		newExercise("encode", song),
		newExercise("decode", passedCase("empty"), wrongCase("short", "Decode(1)"), secret),
		newExercise("merge", blockedCase()),
		extra,
	)
	r.Redact()
	return r
}

// sampleReplay returns the replay of a call that runs the given number of lines and returns 2.
func sampleReplay(lines int) *report.Replay {
	two := report.Vars{{Name: "n", Value: "2"}}
	trace := []report.Step{{File: "a.go", Line: 1, Func: "F", Event: report.Enter}}
	for range lines {
		trace = append(trace, report.Step{File: "a.go", Line: 2, Func: "F", Event: report.Line, Changed: two})
	}
	trace = append(trace, report.Step{File: "a.go", Line: 2, Func: "F", Event: report.Return, Returns: two})
	return &report.Replay{
		Version: 1, Exercise: "decode", Input: "F()", Result: "2", Trace: trace,
		Sources: map[string][]string{"a.go": {"func F() int {", "\tn := 2"}},
	}
}
