package course

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/kit"
)

// caseNames returns the names of the cases of the exercise decode.
func caseNames(c *Course) []string {
	return namesOf(c.Exercise("decode").Cases, func(c *Case) string { return c.Name })
}

// fileWithCase returns a case file for the exercise decode that has one valid case with this name.
func fileWithCase(name string) string {
	return fileHeader + "- {name: " + name + ", " + decodeCall + ", want: [A, B]}"
}

func TestCasesAreOrderedMainThenVisibleThenExtraThenHidden(t *testing.T) {
	t.Parallel()
	extra := filepath.Join(t.TempDir(), "extra.yaml")
	require.NoError(t, os.WriteFile(extra, []byte(fileWithCase("extra")), 0o666))
	files := []string{"a.yaml", fileWithCase("visible"), "hidden/a.yaml", fileWithCase("hidden"), ".junk.yaml", "["}

	c, err := loadSmall(t, Options{Hidden: true, Extra: []string{extra, extra}}, files...)
	require.NoError(t, err)
	assert.Equal(t, []string{"own", "visible", "extra", "hidden"}, caseNames(c))
	assert.Equal(t, []string{"cases/a.yaml", "cases/own.yaml", "cases/hidden/a.yaml"}, c.Files)

	c, err = loadSmall(t, Options{}, files...)
	require.NoError(t, err)
	assert.Equal(t, []string{"own", "visible"}, caseNames(c))
	assert.True(t, c.HasHidden)
}

func TestAMistakeInTheFileOfAnUnselectedExerciseIsIgnored(t *testing.T) {
	t.Parallel()
	c, err := loadSmall(t, Options{Only: []string{"decode"}}, "hax.yaml", "exercise: hax\nwrong: 1")
	require.NoError(t, err)
	assert.Empty(t, c.Exercise("hax").Cases)

	_, err = loadSmall(t, Options{Only: []string{"hax"}}, "hax.yaml", "exercise: hax\nwrong: 1")
	assert.ErrorContains(t, err, `unknown key "wrong"`)
}

func TestChooseOnlySkipsAFileOnlyIfItIsPlainlyForAnotherExercise(t *testing.T) {
	t.Parallel()
	options := Options{ChooseOnly: func(*Course) ([]string, error) { return []string{"decode"}, nil }}
	const haxFile = "exercise: hax\ntitle: Not about decode\n"

	c, err := loadSmall(t, options, "hax.yaml", haxFile)
	require.NoError(t, err)
	assert.NotEqual(t, "Not about decode", c.Exercise("hax").Title)

	c, err = loadSmall(t, options, "hax.yaml", haxFile+"---\n"+fileWithCase("in another file"))
	require.NoError(t, err)
	assert.Equal(t, []string{"own", "in another file"}, caseNames(c))
}

func TestASeriesNamesItsResults(t *testing.T) {
	t.Parallel()
	found, err := casesIn(t, oneCase("hint: general, calls: ["+
		"{let: [s, rest], call: DecodeOne, args: [{A: 1}, 00]}, "+
		"{let: tree, call: ChooseBranch, args: [[A: 1, B: 1], 0], hint: specific}, "+
		"{call: Decode, args: [$tree, $rest], want: [$s]}]"))
	require.NoError(t, err)
	require.Len(t, found, 1)
	calls := found[0].Calls
	require.Len(t, calls, 3)
	assert.Equal(t, "decode.Decode", found[0].Func.ID())
	assert.Equal(t, []string{"s", "rest"}, calls[0].Let)
	assert.Equal(t, value.Value{Kind: value.Ref, Text: "rest"}, calls[2].Args[1])
	assert.True(t, calls[0].ResultsReused, "$s is in a want")
	assert.False(t, calls[1].ResultsReused, "$tree is only passed on")
	assert.Equal(t, []string{"general", "specific", "general"}, namesOf(calls, func(c *Case) string { return c.Hint }))
}

func TestAnExerciseMaySetItsOwnLimits(t *testing.T) {
	t.Parallel()
	c, err := loadSmall(t, Options{}, "x.yaml", "exercise: hax\nlimits: {steps: 1000, seconds: 2, stack_mib: 1}")
	require.NoError(t, err)
	assert.Equal(t, defaultLimits, c.LimitsOf("decode"))
	scaled := c.LimitsOf("hax").Scaled(9)
	assert.Equal(t, 9000, scaled.Steps)
	assert.Equal(t, 10*time.Second, scaled.Time)
	assert.Equal(t, 4<<20, scaled.Stack)
	assert.Equal(t, 256<<20, scaled.Memory)
}

func TestGrowthOfAGenericFunctionWithNoGeneratorIsReported(t *testing.T) {
	t.Parallel()
	const archive = HandoutHeader + "-- go.mod --\nmodule m\n-- exercises/p/p.go --\npackage p\nfunc F[T any](T)\n"
	const text = "exercise: p\nrules: [{name: a, call: F, growth: {from: 1}}]"
	_, err := Load(Source{FS: fstest.MapFS{
		ManifestFile:   {Data: []byte("{version: 1, exercises: [p]}")},
		HandoutArchive: {Data: []byte(archive)},
		"cases/p.yaml": {Data: []byte(text)},
	}}, kit.Kit{}, Options{})
	requireProblems(t, err, "cases/p.yaml", text, "2: growth is incomplete")
}

func TestResolveNames(t *testing.T) {
	t.Parallel()
	m := Manifest{Order: []string{"decode", "hax"}}
	names, err := m.ResolveNames("Hax", "./exercises/decode/", "exercises/hax/hax.go")
	require.NoError(t, err)
	assert.Equal(t, []string{"hax", "decode", "hax"}, names)
	_, err = m.ResolveNames("hex")
	assert.EqualError(t, err, `unknown exercise "hex"; did you mean hax?`)
}

func TestAnExercisesDigestChangesWithItsOwnCasesOnly(t *testing.T) {
	t.Parallel()
	const file = fileHeader + "- {name: a, call: Decode, args: [[A: 1, B: 1], !file texts/bits.txt], want: [A, B]}"
	digestOf := func(namesAndTexts ...string) string {
		c, err := loadSmall(t, Options{Hidden: true}, namesAndTexts...)
		require.NoError(t, err)
		return c.Exercise("decode").Digest
	}
	original := digestOf("x.yaml", file)
	assert.Equal(t, original, digestOf("x.yaml", "# A comment.\n\n"+file))
	assert.Equal(t, original, digestOf("x.yaml", file, "y.yaml", "exercise: hax\nlimits: {steps: 5000}"))

	assert.NotEqual(t, original, digestOf("x.yaml", strings.Replace(file, "[A, B]", "[B, A]", 1)), "another answer")
	assert.NotEqual(t, original, digestOf("x.yaml", file, "y.yaml", fileWithCase("b")), "another case")
	assert.NotEqual(t, original, digestOf("x.yaml", file, "texts/bits.txt", "10"), "another included text")
	assert.NotEqual(t, digestOf("x.yaml", fileWithCase("b")), digestOf("hidden/x.yaml", fileWithCase("b")))
}

func TestOnlyFillAcceptsAGrowthRuleWithoutMaxWork(t *testing.T) {
	t.Parallel()
	const file = "exercise: decode\nrules: [{name: a, call: Decode, growth: {generator: ties, size: 8}}]"
	_, err := loadSmall(t, Options{}, "x.yaml", file)
	assert.ErrorContains(t, err, "x.yaml:2: growth does not say how much work is allowed")

	c, err := loadSmall(t, Options{AllowUnanswered: true}, "x.yaml", file)
	require.NoError(t, err)
	assert.NotNil(t, c.Exercise("decode").Rules[0].Growth.UnansweredNode)
}
