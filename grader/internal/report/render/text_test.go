package render

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

func TestText(t *testing.T) {
	t.Parallel()
	assert.Equal(t, `✓ encode      1/1  84 bits · fixed-length 112 · saves 25%
✗ decode      1/3
    ✗ short                              cases/decode.yaml:7
      Decode(1)
      got  ab
      want ac
            ^
    rerun: grader check decode --case short
    line by line: grader explain decode
    … and 1 more: grader check decode -v
! merge       0/1  blocked by leaf
    this needs the exercise leaf
· extra  optional  not started

2/6 points · 1 of 3 exercises
next: exercises/decode/decode.go
`, rendered(t, Text, sampleReport(), Options{Columns: 60, Command: graderCommand}))
}

func TestVerboseTextDescribesEachProblemOnce(t *testing.T) {
	t.Parallel()
	broken := sourceFailure(report.Rule, nil)
	r := newReport(newExercise("leaf", passedCase("empty"), broken, broken, todoCase("F", "F"), todoCase("F", "F")))
	assert.Equal(t, `✗ leaf      1/5
    ✓ empty
    ✗ breaks a rule
      the source has a fault
    ✗ any
    · later         F is not written yet
    · later

sandbox: strict
1/5 points · 1 of 5 cases
next: exercises/leaf/leaf.go
`, rendered(t, Text, r, Options{Columns: 40, Verbose: true}))
}

func TestTextUsesColorOnlyIfAsked(t *testing.T) {
	t.Parallel()
	assert.NotContains(t, rendered(t, Text, sampleReport(), Options{}), "\x1b")
	assert.Contains(t, rendered(t, Text, sampleReport(), Options{Color: true}), "\x1b[31m✗\x1b[0m")
}

func TestTextDefersFailuresOnlyIfTheirCauseIsInTheReport(t *testing.T) {
	t.Parallel()
	decode := newExercise("decode", wrongCase("short", "Decode(1)"))
	decode.FixFirst = "leaf"
	leaf := newExercise("leaf", sourceFailure(report.Rule, nil))
	const note = "    Fix leaf first: it fails too, and this exercise uses it.\n"

	both := rendered(t, Text, newReport(leaf, decode), Options{Command: graderCommand})
	assert.Contains(t, both, note+"    to see what fails here: grader check decode\n")
	assert.NotContains(t, both, "Decode(1)")
	assert.Contains(t, rendered(t, Text, newReport(decode), Options{}), note+"    ✗ short")
}

func TestTextPrefersADiagnosisAndAddsASmallerInput(t *testing.T) {
	t.Parallel()
	diagnosed := wrongCase("diagnosed", "Decode(12345)")
	diagnosed.Diagnosis = "The last symbol is lost."
	diagnosed.Hint = "This input is long."
	diagnosed.GeneralHint = true
	shrunk := wrongCase("random", "Decode(0)")
	shrunk.Shrunk = true
	r := newReport(newExercise("decode", wrongCase("first", "Decode(12)"), diagnosed, shrunk))
	out := rendered(t, Text, r, Options{})
	assert.Contains(t, out, "      The last symbol is lost.\n      smallest failing input: Decode(0)\n")
	assert.NotContains(t, out, "Decode(12)")
	assert.NotContains(t, out, "This input is long.")
}

func TestTextOfAPartlyWrittenExercise(t *testing.T) {
	t.Parallel()
	e := newExercise("leaf", todoCase("MakeLeaf", "IsLeaf"), todoCase("Tree.IsLeaf", "Tree.IsLeaf"))
	e.Written = []string{"MakeLeaf"}
	assert.Contains(t, rendered(t, Text, newReport(e), Options{}), ""+
		"· leaf      0/2  still to write: IsLeaf\n"+
		"    MakeLeaf is written. To check it, the cases need IsLeaf next.\n")
}

func TestTextOfAnUnreadUploadHasNoResults(t *testing.T) {
	t.Parallel()
	r := sampleReport()
	r.Unread = true
	r.Notes = []string{"the zip is damaged"}
	r.Final = &report.Final{Score: 4, Late: "1 day late", Penalty: 0.5, Bonus: 2.5, Comment: "See me."}
	assert.Equal(t, `Your final score is 4/6.
It was 1 day late: 0.5 points off.
The staff adjusted it by +2.5.
From the staff: See me.
The results below are for your code alone.

Your upload could not be read, so none of your work was graded. Ask the staff
  how to hand it in again.
note: the zip is damaged
`, rendered(t, Text, r, Options{}))
}

func TestWrongBitsOfTheOptimalLengthAreNotAHeadline(t *testing.T) {
	t.Parallel()
	for used, want := range map[int64]string{84: "", 87: "87 bits · optimal 84 · fixed-length 112"} {
		c := wrongCase("song", "Encode()")
		c.Headline = true
		c.Bits = newBits(used)
		e := newExercise("encode", c)
		assert.Equal(t, want, exerciseRemark(&e))
	}
}

func TestList(t *testing.T) {
	t.Parallel()
	r := sampleReport()
	r.Exercises[1].Title = "Turn a string of bits back into text"
	assert.Equal(t, `✓ encode      1/1  passed
✗ decode      1/3  failed       Turn a string of bi…  ← next
! merge       0/1  blocked
· extra  optional  not started

2/6 points · 1 of 3 exercises
next: exercises/decode/decode.go
`, rendered(t, List, r, Options{Columns: 60}))
}

func TestWatchScreenDropsPicturesToFit(t *testing.T) {
	t.Parallel()
	c := wrongCase("short", "Decode(1)")
	c.Pictures = []kit.Picture{{Caption: "your tree", Text: "a\nb"}}
	r := newReport(newExercise("decode", passedCase("empty"), c))
	options := Options{Columns: 70, Command: graderCommand}
	assert.Equal(t, `✓ leaf passes.

✗ decode      1/2
    ✗ short                                        cases/decode.yaml:7
      Decode(1)
      got  ab
      want ac
            ^

Edit exercises/decode/decode.go; read exercises/decode/README.md
███████████████░░░░░░░░░░░░░░░ 1/2 points · 1 of 2 cases
`, WatchScreen(r, "decode", "leaf passes.", 13, options))
	assert.Contains(t, WatchScreen(r, "decode", "leaf passes.", 14, options), "your tree:")
}

func TestWatchScreenWhenEverythingPasses(t *testing.T) {
	t.Parallel()
	r := newReport(newExercise("leaf", passedCase("empty")))
	assert.Equal(t, `Every required exercise passes. To hand them in:

    grader pack answers.zip

██████████████████████████████ 1/1 points · 1 of 1 case
`, WatchScreen(r, "", "", 0, Options{Command: graderCommand}))
}

func TestEarlyFailureShortensPrintedOutput(t *testing.T) {
	t.Parallel()
	c := wrongCase("short", "Decode(1)")
	c.Printed = "1\n2\n3\n4\n5\n"
	out := EarlyFailure(newExercise("decode", c), Options{})
	assert.Contains(t, out, "decode has a failure. The other cases are still running…\n    ✗ short")
	assert.Contains(t, out, "      │ 3\n      │ … and more\n")
}

func TestHints(t *testing.T) {
	t.Parallel()
	const (
		first  = "Hint 1 of 2 for leaf:\n  Look.\n"
		second = "Hint 2 of 2 for leaf:\n  Think.\n"
		noMore = "There are no more hints; exercises/leaf/README.md has a worked example.\n"
	)
	wants := map[int]string{1: first + "Ask again for the next.\n", 2: second + noMore, 3: first + second + noMore}
	for n, want := range wants {
		assert.Equal(t, want, Hints("leaf", []string{"Look.", "Think."}, n, Options{}))
	}
}

func TestClaim(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	require.NoError(t, Claim(&out, "the stubs compile", nil, false))
	require.NoError(t, Claim(&out, "the solutions pass", []string{"leaf fails:\n\x1b[2J"}, false))
	assert.Equal(t, `✓ the stubs compile
✗ not true: the solutions pass
    leaf fails:
      \x1b[2J
`, out.String())
}
