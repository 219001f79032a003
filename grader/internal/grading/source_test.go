package grading_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

func TestRefusedCodeFailsOnlyItsExercise(t *testing.T) {
	t.Parallel()
	c := gradingtest.QuickCourse(t)
	wordfreq := c.Exercise("wordfreq")
	wordfreq.Cases = wordfreq.Cases[:1]
	g := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	withAssembly := append(slices.Clone(solutions.Packages["hax"]), inspect.File{Path: "hax/f.s", Refused: "assembly"})
	refused := map[string]*submission.Submission{
		"assembly": solutions.With(map[string][]inspect.File{"hax": withAssembly}),
		"linkname": gradingtest.Add(solutions, "hax", "\n//go:linkname now runtime.nanotime\nfunc now() int64"),
		"embed":    gradingtest.Add(solutions, "hax", "import _ \"embed\"\n//go:embed hax.go\nvar text string"),
	}
	for _, imported := range []string{
		"C", "unsafe", "syscall", "plugin", "internal/abi", "vendor/golang.org/x/net/idna",
		"std", "all", "fmtt", "-x", "../hax", "net/...", "go", "golang.org/x/sys/unix",
		"example.com/huffgrade/solutions/hax", "example.com/huffgrade/grader/huffman",
		"example.com/huffgrade/grader/internal/guest/serve", "example.com/huffgrade/exercises/internal/adapter",
	} {
		refused[imported] = gradingtest.Add(solutions, "hax", fmt.Sprintf("import _ %q", imported))
	}
	for name, s := range refused {
		results := gradingtest.Grade(t, g, s, "hax", "wordfreq")
		assert.Equal(t, report.Rule, results["hax"].Cases[0].Reason, name)
		assert.Regexp(t, `^hax/\w+\.\w+:\d+: `, results["hax"].Cases[0].Message, name)
		assert.Zero(t, results["hax"].Score, name)
		assert.Equal(t, report.Passed, results["wordfreq"].Status, name)
	}
}

func TestALineDirectiveQuotesNoOtherFile(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	g := gradingtest.Grader(t, c)
	for _, code := range []string{`panic("here")`, `undefined()`} {
		directives := "\n//line /secret/file.go:1\n/*line other.go:7:1*/"
		s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "apart", "return 1", directives+code+"; return 1")
		at := gradingtest.GradeOne(t, g, s, "apart").Cases[0].At
		require.NotNil(t, at)
		assert.Equal(t, "solutions/apart/apart.go", at.File)
		assert.Equal(t, 5, at.Line)
		assert.Contains(t, at.Code, code)
	}
}

func TestHelpersMayHavePackagesOfTheirOwn(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	c.Limits.Steps = 100_000
	g := gradingtest.Grader(t, c)
	gradeWith := func(helper string) report.Exercise {
		s := gradingtest.Upload(t, c, map[string]string{
			"hw/apart/apart.go": `package apart; import "renamed/apart/util/base2"
				func One() int { return base2.Len(1) }`,
			"hw/apart/util/base2/a.go": "package base2\n" + helper,
		})
		return gradingtest.GradeOne(t, g, s, "apart")
	}
	assert.Equal(t, report.Passed, gradeWith(`import "math/bits"; func Len(n uint) int { return bits.Len(n) }`).Status)
	for helper, want := range map[string]string{
		`func Len(uint) int { for {} }`:                "hw/apart/util/base2/a.go:2: this ran out of steps",
		`func Len(uint) int { return "" }`:             "hw/apart/util/base2/a.go:2:29: cannot use",
		`import _ "unsafe"`:                            "hw/apart/util/base2/a.go:2: the package unsafe",
		`import _ "example.com/small/exercises/apart"`: "import cycle",
	} {
		assert.Contains(t, gradingtest.FirstNotPassed(t, gradeWith(helper)).Message, want)
	}
}

func TestSourceTooDenseToCompileFailsOnlyItsExercise(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	files := map[string]string{"top/deep.go": "package top; var _ = " + strings.Repeat("(", 2000)}
	for i := range 15 {
		files[fmt.Sprintf("apart/f%c.go", 'a'+i)] = "package apart; func _() {" + strings.Repeat("a;", 60_000) + "}"
	}
	s := gradingtest.Solutions(t, c).With(gradingtest.Upload(t, c, files).Packages)
	results := gradingtest.Grade(t, gradingtest.Grader(t, c), s)
	assert.Contains(t, results["apart"].Cases[0].Message, "more code than can be compiled")
	assert.Contains(t, results["top"].Cases[0].Message, "top/deep.go:1: this is more code")
	assert.Equal(t, report.Passed, results["base"].Status)
}

func TestAnOversizedFileFailsOnlyItsExercise(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	book := strings.Repeat(" ", 1<<20+1)
	s := gradingtest.Upload(t, c, map[string]string{"apart/book.go": book, "scratch/book.go": book})
	assert.Len(t, s.Notes, 2)
	s = gradingtest.Solutions(t, c).With(s.Packages)
	results := gradingtest.Grade(t, gradingtest.Grader(t, c), s, "apart", "base")
	assert.Contains(t, results["apart"].Cases[0].Message, "apart/book.go:1: the file is larger than the limit of 1 MiB")
	assert.Equal(t, report.Passed, results["base"].Status)
}
