package grading_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
)

// leakChannels holds the ways in which code can try to reveal the variable secret, whose value is MARKER. Code that
// has guessed the value can also reveal it by where it stops, so some names and lines in the source hold MARKER too.
var leakChannels = []struct{ name, code string }{
	{"result", `return secret, nil`},
	{"error", `return "", errors.New(secret)`},
	{"panic", `panic(secret)`},
	{"panic with an error", `panic(errors.New(secret))`},
	{"panic in a goroutine", `go func() { panic(secret) }(); select {}`},
	{"panic like a stub", `panic("TODO: " + secret)`},
	{"panic like a stub of another exercise", `helper.Fail("TODO: " + secret)`},
	{"standard output", `fmt.Println(secret)`},
	{"standard error", `println(secret)`},
	{"log.Fatal", `log.Fatal(secret)`},
	{"exit", `fmt.Println(secret); os.Exit(3)`},
	{"forged crash", `println("panic: " + secret + "\n\ngoroutine 1 [running]:\n" +
		"example.com/small/exercises/spy." + secret + "()\n\t/spy/" + secret + ".go:1 +0x1"); os.Exit(2)`},
	{"forged crash of a stub", `println("panic: TODO: " + secret + "\n\ngoroutine 1 [running]:\n" +
		"example.com/small/exercises/spy.Echo()\n\t/spy/spy.go:1 +0x1"); os.Exit(2)`},
	{"name of a function", `helper.CrashMARKER()`},
	{"line of a panic", `panic(0) // MARKER`},
	{"line of a loop", `for {} // MARKER`},
	{"line of a recursion", `var f func() int; f = func() int { return f() + 1 }; f() // MARKER`},
}

// spyCourse lacks its hidden cases, which are to be appended.
const spyCourse = `
-- solutions/helper/helper.go --
package helper

func One() int { return 1 }
-- cases/helper.yaml --
{exercise: helper, points: 1, cases: [{name: one, call: One, args: [], want: 1}]}
-- solutions/spy/spy.go --
package spy

func Echo(channel int, secret string) (string, error) { return "right", nil }
-- cases/spy.yaml --
{exercise: spy, points: 1, cases: [{name: visible, call: Echo, args: [-1, public], want: right}]}
-- cases/hidden/spy.yaml --
exercise: spy
cases:
`

// spyCode returns an answer to spy that uses the leak channel whose index it is given. Its first statement is first.
func spyCode(first string) string {
	code := `import ("errors"; "fmt"; "log"; "os"; "example.com/small/exercises/helper")
		func Echo(channel int, secret string) (string, error) { ` + first + "\nswitch channel {\n"
	for i, channel := range leakChannels {
		code += fmt.Sprintf("case %d: %s\n", i, channel.code)
	}
	return code + `}; return "wrong", nil }`
}

// renderAll returns a report in every format, by the name of the format.
func renderAll(t *testing.T, r *report.Report) map[string]string {
	t.Helper()
	texts := map[string]string{}
	options := render.Options{Verbose: true, Command: func(args ...string) string { return strings.Join(args, " ") }}
	for name, format := range render.Formats {
		var text strings.Builder
		require.NoError(t, format(&text, r, options))
		texts[name] = text.String()
	}
	return texts
}

func TestNothingFromAHiddenCaseReachesARedactedReport(t *testing.T) {
	t.Parallel()
	for seed, spy := range []struct{ name, first, declarations string }{
		{"without state", "", ""},
		{"saving secrets for the visible case", "saved += secret; if channel < 0 { panic(saved) }", "var saved string"},
	} {
		t.Run(spy.name, func(t *testing.T) {
			t.Parallel()
			// No format escapes letters or digits, so the marker would appear as it is.
			marker := fmt.Sprintf("Z%08x", rand.New(rand.NewPCG(uint64(seed), 0)).Uint32())
			mark := strings.NewReplacer("MARKER", marker).Replace
			archive := spyCourse
			for i, channel := range leakChannels {
				archive += fmt.Sprintf("- {name: %s, call: Echo, args: [%d, MARKER], want: right}\n", channel.name, i)
			}
			c := gradingtest.SmallCourse(t, mark(archive))
			c.Limits.Time = ampleTime
			c.Limits.Steps = 1_000_000
			c.Limits.Stack = 1 << 20
			s := gradingtest.Rewrite(gradingtest.Solutions(t, c), "spy", mark(spyCode(spy.first)))
			s = gradingtest.Add(s, "spy", spy.declarations)
			const helpers = "func Fail(text string) { panic(text) }; func CrashMARKER() { panic(0) }"
			s = gradingtest.Add(s, "helper", mark(helpers))

			g := gradingtest.Grader(t, c)
			options := grading.Options{Memory: &mapMemory{}, OnFirstFailure: func(e report.Exercise) {
				assert.False(t, e.Cases[0].Hidden)
			}}
			for _, run := range []string{"first run", "remembered"} {
				r, err := g.Grade(t.Context(), s, options)
				require.NoError(t, err)
				hidden := r.Exercise("spy").Cases[1:]
				require.Len(t, hidden, len(leakChannels))
				for _, verdict := range hidden {
					// Each channel really carries the marker as far as the report that the staff see.
					assert.Contains(t, fmt.Sprint(verdict.Message, verdict.Printed, verdict.At), marker, verdict.Name)
				}
				r.Redact()
				for format, text := range renderAll(t, r) {
					assert.NotContains(t, text, marker, "%s, %s", run, format)
				}
			}
		})
	}
}
