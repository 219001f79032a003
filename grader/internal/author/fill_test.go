package author

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

func TestMain(m *testing.M) { gradingtest.Main(m) }

func TestFillKeepsEncodingAndLineEndings(t *testing.T) {
	t.Parallel()
	const unanswered = "exercise: textcodec # café\r\n" +
		"cases:\r\n" +
		"  - name: é\r\n" +
		"    call: Decode\r\n" +
		"    args: [[é: 1, b: 1], 01]"
	const answered = unanswered + "\r\n" + `    want: "é b"`
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(filepath.Join(dir, "cases"), cases.Files))
	file := filepath.Join(dir, "cases", "mine.yaml")
	grader := gradingtest.Grader(t, gradingtest.Course(t))
	solutions := gradingtest.Solutions(t, grader.Course)
	for _, charset := range []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF8BOM,
		charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		encode := func(text string) []byte {
			data, err := charset.NewEncoder().Bytes([]byte(text))
			require.NoError(t, err)
			return data
		}
		require.NoError(t, os.WriteFile(file, encode(unanswered), 0o666))
		source, err := course.Open(dir)
		require.NoError(t, err)
		options := course.Options{AllowUnanswered: true, Only: []string{"textcodec"}}
		grader.Course, err = course.Load(source, huffman.Kit(), options)
		require.NoError(t, err)

		answers, err := computeAnswers(t.Context(), grader, solutions)
		require.NoError(t, err)
		require.NoError(t, writeAnswers(source, answers))

		got, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.Equal(t, encode(answered), got, charset)
	}
}

func TestInsertAnswers(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ before, after string }{
		"as the last key, above the comment on the next case": {
			"cases:\n- call: F\n  args:\n  - 1\n\n# next\n- call: G\n",
			"cases:\n- call: F\n  args:\n  - 1\n  want: 7\n\n# next\n- call: G\n",
		},
		"inside brackets": {
			"cases: [{name: \"}\", call: F }] # end\n",
			"cases: [{name: \"}\", call: F, want: 7 }] # end\n",
		},
		"after a trailing comma": {
			"cases: [{call: F,}]\n",
			"cases: [{call: F, want: 7}]\n",
		},
		"after a key that was left blank": {
			"cases:\n- Want:  # here\n  call: F\n",
			"cases:\n- Want: 7  # here\n  call: F\n",
		},
		"as the first key, when a last key would cut a block of text short": {
			"cases:\n- call: F\n  name: |+\n    text\n\n- call: G\n",
			"cases:\n- want: 7\n  call: F\n  name: |+\n    text\n\n- call: G\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			documents, valid := parseYAML(test.before)
			require.True(t, valid)
			seven := answer{mapping: documents[0].Items[0].Items[0], key: wantKey, value: yamlnode.Bare("7")}
			editor := editorOf(t, test.before)
			require.NoError(t, insertAnswers(editor, []answer{seven}))
			assert.Equal(t, test.after, editor.edited())
		})
	}
}

func TestAllValidUTF8LooksInsideValues(t *testing.T) {
	t.Parallel()
	assert.True(t, allValidUTF8([]value.Value{value.Items(value.Value{Text: "é"})}))
	assert.False(t, allValidUTF8([]value.Value{value.Items(value.Value{Text: "\xc3"})}))
}

// countKit has the generator count, whose only argument is the size.
var countKit = kit.Kit{Package: "example.com/count", Generators: []kit.Generator{{
	Name: "count",
	Make: func(_ string, size int, _ kit.Rand) (kit.Example, bool) {
		return kit.Example{Args: []kit.Value{kit.ValueOf(size)}, Want: []kit.Value{kit.ValueOf(size)}}, true
	},
}}}

// fillSmall fills in the case file of a course whose only exercise is called small. It returns the
// course's source, and the error that stopped the filling, if any. code follows the package clause.
func fillSmall(t *testing.T, code, caseFile string) (course.Source, error) {
	t.Helper()
	const manifest = "{version: 1, title: Small, kit: example.com/count, exercises: [small]}\n"
	source := gradingtest.SmallSource(t, "-- cases/course.yaml --\n"+manifest+
		"-- solutions/small/small.go --\npackage small\n"+code+"\n-- cases/small.yaml --\n"+caseFile)
	c, err := course.Load(source, countKit, course.Options{AllowUnanswered: true})
	require.NoError(t, err)
	answers, err := computeAnswers(t.Context(), gradingtest.Grader(t, c), gradingtest.Solutions(t, c))
	if err != nil {
		return source, err
	}
	return source, writeAnswers(source, answers)
}

func TestFillWritesAMaxWorkThatOnlyAQuickAnswerMeets(t *testing.T) {
	t.Parallel()
	const linear = "func Count(n int) (total int) { for range n { total++ }; return total }"
	const quadratic = "func Count(n int) (total int) { for range n { for range n { total++ } }; return total / n }"
	const caseFile = `exercise: small
points: 1
cases: [{name: two, call: Count, args: [2], want: 2}]
rules:
  - {name: flow, call: Count, growth: {generator: count, size: 1000%s}}
  - name: block
    call: Count
    growth:
      generator: count
      size: 500%s
  - {name: set by hand, call: Count, growth: {generator: count, size: 10, max_work: 777}}
`
	source, err := fillSmall(t, linear, fmt.Sprintf(caseFile, "", ""))
	require.NoError(t, err)
	filled, err := fs.ReadFile(source.FS, "cases/small.yaml")
	require.NoError(t, err)
	// The solution takes a step for each turn of its loop, and one for the call. 24 × 1001 rounds up to 25000.
	assert.Equal(t, fmt.Sprintf(caseFile, ", max_work: 25000", "\n      max_work: 13000"), string(filled))

	c, err := course.Load(source, countKit, course.Options{})
	require.NoError(t, err)
	grader := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	assert.Equal(t, report.Passed, gradingtest.GradeOne(t, grader, solutions, "small").Status)
	slow := gradingtest.GradeOne(t, grader, gradingtest.Rewrite(solutions, "small", quadratic), "small")
	assert.Equal(t, report.Growth, gradingtest.FirstNotPassed(t, slow).Reason)
}

func TestFillRefusesARuleOnWhichTheSolutionFails(t *testing.T) {
	t.Parallel()
	_, err := fillSmall(t, "func Count(n int) int { return []int{0, 1, 2}[n] }", `exercise: small
points: 1
cases: [{name: two, call: Count, args: [2], want: 2}]
rules: [{name: quick, call: Count, growth: {generator: count, size: 1000}}]
`)
	assert.ErrorContains(t, err, `cases/small.yaml:4: the solution cannot be measured for the rule "quick"`)
}

func TestFillRefusesASolutionThatWritesAFile(t *testing.T) {
	t.Parallel()
	if !sandbox.Detect().Isolates() {
		t.Skip("this system has no sandbox")
	}
	file := filepath.Join(t.TempDir(), "saved.txt")
	_, err := fillSmall(t, "import \"os\"\nfunc Save(name string) error { return os.WriteFile(name, nil, 0o666) }",
		fmt.Sprintf("{exercise: small, points: 1, cases: [{name: saves, call: Save, args: [%q]}]}", file))
	assert.ErrorContains(t, err, `cases/small.yaml:1: the solution tries to open a file or a socket for "saves"`)
	assert.NoFileExists(t, file)
}

func TestFillAcceptsAnErrorThatOnlySoundsLikeTheSandbox(t *testing.T) {
	t.Parallel()
	const code = `import "errors"
func Enter(user string) error { return errors.New(user + ": permission denied; operation not permitted") }`
	const caseFile = "{exercise: small, points: 1, cases: [{name: guest, call: Enter, args: [guest]}]}"
	source, err := fillSmall(t, code, caseFile)
	require.NoError(t, err)
	filled, err := fs.ReadFile(source.FS, "cases/small.yaml")
	require.NoError(t, err)
	assert.Contains(t, string(filled), "args: [guest], error: true}")
}
