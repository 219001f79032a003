package course

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/kit"
)

const (
	// smallManifest is the course.yaml of the course that these tests use.
	smallManifest = "version: 1\nkit: example.com/huffgrade/grader/huffman\nexercises:\n  - decode\n  - hax\n"
	// mainDocuments gives each exercise of that course its points and one case.
	mainDocuments = `{exercise: decode, points: 1, cases: [{name: own, call: Decode, generator: ties}]}
---
{exercise: hax, points: 1, cases: [{name: own, call: Hax, args: [1, 1], judge: same-ink}]}`
	// fileHeader is the first two lines of a file of cases for the exercise decode.
	fileHeader = "exercise: decode\ncases:\n"
	// decodeCall is the keys of a valid call that has no answer.
	decodeCall = "call: Decode, args: [[A: 1, B: 1], 01]"
)

// handoutArchive returns the stubs of the built-in course.
var handoutArchive = sync.OnceValues(func() ([]byte, error) { return fs.ReadFile(cases.Files, "exercises.txtar") })

// smallCourse returns a course of two exercises. namesAndTexts adds or replaces
// files in its cases folder, and holds the name of each file followed by its text.
func smallCourse(namesAndTexts ...string) Source {
	archive, _ := handoutArchive()
	files := fstest.MapFS{HandoutArchive: {Data: archive}}
	standard := []string{"course.yaml", smallManifest, "own.yaml", mainDocuments, "texts/bits.txt", "01"}
	for pair := range slices.Chunk(append(standard, namesAndTexts...), 2) {
		files["cases/"+pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	return Source{FS: files}
}

// smallOutline type-checks the stubs once for all the tests.
var smallOutline = sync.OnceValues(func() (*Course, error) { return Outline(smallCourse(), huffman.Kit()) })

// loadSmall is a quicker Load of smallCourse(namesAndTexts...), for tests that do not replace course.yaml.
func loadSmall(tb testing.TB, options Options, namesAndTexts ...string) (*Course, error) {
	tb.Helper()
	shared, err := smallOutline()
	require.NoError(tb, err)
	c := *shared
	c.Source = smallCourse(namesAndTexts...)
	c.Exercises = nil
	for _, e := range shared.Exercises {
		c.Exercises = append(c.Exercises, &Exercise{Name: e.Name, Package: e.Package})
	}
	return &c, c.readCases(options)
}

// casesIn adds text to the small course as cases/x.yaml, beside any other files, and returns the cases in text.
func casesIn(tb testing.TB, text string, otherFiles ...string) (found []*Case, _ error) {
	tb.Helper()
	c, err := loadSmall(tb, Options{}, append([]string{"x.yaml", text}, otherFiles...)...)
	for _, e := range c.Exercises {
		found = append(found, slices.DeleteFunc(e.Cases, func(c *Case) bool { return c.File != "cases/x.yaml" })...)
	}
	return found, err
}

// comparableCases returns the cases in text, which must have no mistakes, without
// their places and their judges' functions, so that cases can be compared for equality.
func comparableCases(t *testing.T, text string) []*Case {
	t.Helper()
	found, err := casesIn(t, text)
	require.NoError(t, err)
	require.NotEmpty(t, found)
	for _, c := range found {
		c.Place = Place{}
		if c.Judge != nil {
			c.Judge = &kit.Judge{Name: c.Judge.Name}
		}
	}
	return found
}

// requireProblems checks that err holds exactly the wanted problems in a file that has
// this text. Each is written as "LINE: part of the message".
func requireProblems(t *testing.T, err error, file, text string, want ...string) {
	t.Helper()
	var problems Problems
	require.ErrorAs(t, err, &problems)
	require.Len(t, problems, len(want), "%v", err)
	for i, p := range problems {
		line, part, _ := strings.Cut(want[i], ": ")
		assert.Equal(t, file+":"+line, fmt.Sprintf("%s:%d", p.File, p.Line), p.Message)
		assert.Contains(t, p.Message, part)
		assert.Contains(t, p.Message, "; ", "the message must say how to fix the mistake")
		assert.Equal(t, strings.Split(text, "\n")[p.Line-1], p.Text)
	}
}

const plainFile = fileHeader + `  - name: café €
    call: Decode
    args: {tree: [no: 1, [null: 1, 007: 1]], bits: 001011}
    want: [no, no, null, 007]
`

func TestTextStaysAsTyped(t *testing.T) {
	t.Parallel()
	c := comparableCases(t, plainFile)[0]
	assert.Equal(t, "café €", c.Name)
	assert.Equal(t, "001011", c.Args[1].Text)
	assert.Equal(t, []string{"no", "no", "null", "007"}, kit.As[[]string](kitbridge.Wrap(c.Want[0])))
}

// equivalentFiles returns other ways to write plainFile, by a description of each.
func equivalentFiles() map[string]string {
	encode := func(e encoding.Encoding) string {
		text, _ := e.NewEncoder().String(strings.ReplaceAll(plainFile, "\n", "\r\n"))
		return text
	}
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plainFile) }
	return map[string]string{
		"CRLF":            encode(unicode.UTF8),
		"CR":              edit("\n", "\r"),
		"UTF-8, BOM":      encode(unicode.UTF8BOM),
		"UTF-16LE":        encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE":        encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-16LE, BOM":   encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE, BOM":   encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"Windows-1252":    encode(charmap.Windows1252),
		"letter case":     edit("exercise", "Exercise", "cases", "CASES", "want", "Want", "tree", "TREE"),
		"documents":       "---\nexercise: hax\n---\n\ufeff" + plainFile + "---\n",
		"empty items":     edit("  - name", "  -\n  - # later\n  - name") + "  -\n",
		"empty keys":      "version:\n" + plainFile + "    hint:\n    error:\n",
		"quotes and tags": edit("001011", `"001011"`, "007]", "!!str 007]"),
		"args in order":   edit("{tree: ", "[", "bits: 001011}", "001011]"),
		"anchors":         edit("[no, no,", "[&n no, *n,"),
		"merge keys":      edit("call: Decode", "<<: [{call: Decode, NAME: other}, {call: Other}]"),
		"error: no":       plainFile + "    error: no\n",
		"inherited error": plainFile + "    <<: {error: ErrBadBit}\n",
		"inherited judge": plainFile + "    <<: {judge: same-ink, params: {ink: 1}}\n",
		"inherited nearer": edit("want: [no, no, null, 007]",
			"<<: {<<: {error: true}, error: false, want: [no, no, null, 007]}"),
	}
}

func TestEquivalentFilesGiveTheSameCases(t *testing.T) {
	t.Parallel()
	for name, text := range equivalentFiles() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			assert.Equal(t, comparableCases(t, plainFile), comparableCases(t, text))
		})
	}
}

func TestShorthands(t *testing.T) {
	t.Parallel()
	const decode = fileHeader + "- {name: a, call: Decode, "
	const hax = "exercise: hax\ncases:\n- {name: a, call: Hax, args: [1, 1], "
	for text, same := range map[string]string{
		"args: [A: 1, !file texts/bits.txt], error: yes}":              "args: [A: 1, 01], error: true}",
		`args: [A: 1, !file cases\texts\bits.txt], error: x.ErrEmpty}`: "args: [A: 1, 01], error: ErrEmpty}",
		"<<: {want: [A], bits: 1}, args: [A: 1, 2], error: ErrBadBit}": "args: [A: 1, 2], error: ErrBadBit}",
		"<<: [{error: true}, {want: [A]}], args: [A: 1, 2]}":           "args: [A: 1, 2], error: true}",
	} {
		assert.Equal(t, comparableCases(t, decode+same), comparableCases(t, decode+text), text)
	}
	judged := comparableCases(t, hax+"judge: same-ink}")
	assert.Equal(t, judged, comparableCases(t, hax+"judge: same-ink, <<: {want: []}}"))
}

// oneCase returns a file whose only case is on line 3.
func oneCase(keys string) string { return fileHeader + "  - {name: a, " + keys + "}\n" }

// mistakenFiles maps the text of a case file to its problems, in the form that requireProblems takes.
var mistakenFiles = map[string][]string{
	oneCase(decodeCall + ", wnat: [A]"):                         {`3: unknown key "wnat"; did you mean want?`},
	oneCase(decodeCall + ", want: [A], want: [B]"):              {`3: "want" is given twice`},
	oneCase(decodeCall + ", want: [A], WANT: [B]"):              {"3: want is given twice"},
	oneCase(decodeCall):                                         {"3: checks nothing"},
	oneCase(decodeCall + ", error: false"):                      {"3: checks nothing"},
	oneCase(decodeCall + ", want: [A], error: true"):            {"3: both want and error"},
	oneCase(decodeCall + ", error: ErrBadBits"):                 {"3: did you mean ErrBadBit?"},
	oneCase(decodeCall + `, error: ""`):                         {`3: unknown error ""`},
	oneCase(decodeCall + ", judge: same-inc, params: {ink: 1}"): {"3: did you mean same-ink?"},
	oneCase(decodeCall + ", judge: same-ink"):                   {"3: which Decode is not"},
	oneCase(decodeCall + ", want: A"):                           {"3: write a list in [brackets]"},
	oneCase(decodeCall + ", want: [A], params: {ink: 1}"):       {"3: params are for a judge"},
	oneCase(decodeCall + ", want: [A], bits: -1"):               {"3: out of range"},
	oneCase(decodeCall + ", want: [A], points: lots"):           {"3: a number is needed"},
	oneCase(decodeCall + ", want: [A], seed: 1"):                {"3: belongs to a generated case"},
	oneCase(decodeCall + ", want: !fiel x"):                     {"3: unknown tag !fiel"},
	oneCase(decodeCall + ", want: [!!binary aGk=]"):             {"3: unknown tag !!binary"},
	oneCase(decodeCall + ", want: [A, ! , B]"):                  {"3: lone !"},
	oneCase(decodeCall + ", want: [A], <<: 1"):                  {"3: << merges a mapping"},
	oneCase(decodeCall + ", generator: ties"):                   {"3: remove args"},
	oneCase("want: [A]"):                                        {"3: calls nothing"},
	oneCase("call: Decod"):                                      {"3: did you mean Decode?"},
	oneCase(`call: ""`):                                         {`3: unknown function ""`},
	oneCase("call: Decode, want: [A]"):                          {"3: has no args"},
	oneCase(`call: Decode, generator: ""`):                      {`3: unknown generator ""`},
	oneCase("call: Decode, generator: ties, size: 4097"):        {"3: from 1 to 4096"},
	oneCase("call: Decode, want: [], args: [A: 1]"):             {"3: write a list of 2"},
	oneCase("call: Decode, want: [], args: [A: 1, [0]]"):        {"3: text is needed"},
	oneCase("call: Decode, want: [], args: {bits: 0}"):          {"3: tree is missing"},
	oneCase("call: Decode, want: [], args: {tre: {A: 1}}"):      {"3: did you mean tree?"},

	oneCase("call: Decode, want: [], args: [[A: 1, B: 1, C: 1], 0]"): {
		"3: two subtrees, not 3",
	},
	oneCase("call: Decode, want: [], args: [!file no.txt, 0]"): {
		"3: cannot read the file no.txt",
	},
	oneCase("call: Decode, want: [], args: [!file ../../a, !file /b]"): {
		"3: outside the course", "3: outside the course",
	},
	fileHeader + "- {name: own, want: [A], " + decodeCall + "}": {
		"3: first at cases/own.yaml:1",
	},
	fileHeader + "- {name: [a], want: [A], " + decodeCall + "}": {
		"3: text is needed",
	},
	fileHeader + "- {want: [A], " + decodeCall + "}": {
		"3: has no name",
	},
	fileHeader + "- name: a\n  call: Decode\n  args:\n\t- A: 1\n\t- 0": {
		"6: a tab", "7: a tab",
	},
	fileHeader + "- hint: |\n    a\n    \tb\n  call: a: b": {
		"6: holds a colon",
	},
	fileHeader + "- name: a\n  call: \"Decode\n- {cal: b}": {
		"4: close each quote", "5: did you mean call?",
	},
	fileHeader + "- {hint: \"a\u2028b\u0085\", x: 1}\n- {cal: b}": {
		`3: "\u2028"`, "3: unknown key", "4: did you mean call?",
	},
	fileHeader + "  - &a {name: a, b: [}\n  - {<<: *a}\n  - *b\n  - {x: 1}": {
		"3: close each bracket", "5: define it", "6: unknown key",
	},
	fileHeader + "  - {x: 1}\n  - name: a\n\tcall: b\n  - {y: 1}": {
		"3: unknown key", "5: a tab", "6: unknown key",
	},

	// An anchor's mistake is listed once; a misplaced alias, where it stands.
	oneCase("call: Decode, want: [], args: [&t [A: 1], 0]") +
		"  - {name: b, call: Decode, want: [], args: [*t, 0]}": {
		"3: two subtrees",
	},
	oneCase("call: Decode, want: [], args: [&t {A: 1}, 0]") +
		"  - {name: b, call: Decode, want: [], args: [*t, *t]}": {
		"4: text is needed",
	},
	fileHeader + "- &a {name: a, want: [A], " + decodeCall + "}\n- *a": {
		"4: given twice",
	},

	"exercise: decod":                           {"1: did you mean decode?"},
	`exercise: ""`:                              {`1: unknown exercise ""`},
	"exercise:\u00a0decode\ncases: []":          {"1: no-break space"},
	"cases: []":                                 {"1: which exercise"},
	"- name: a":                                 {"1: a case file is a mapping"},
	"novel: 1\nversion: 2":                      {"2: install a newer grader"},
	"exercise: decode\ncases: {}":               {"2: start each item with a dash"},
	"exercise: decode\nhints:\n- !":             {"3: lone !"},
	"exercise: decode\npoints: 2":               {"1: set already, in cases/own.yaml"},
	"exercise: decode\nrules: [{name: a}]":      {"2: one thing to check"},
	"exercise: hax\ntitle: a: b\ncases: []":     {"2: holds a colon"},
	"exercise: a\n---\nexercise: b\n---\nc: [,": {"1: unknown exercise", "3: unknown exercise", "5: not valid YAML"},

	"exercise: decode\nrules: [{name: a, forbid: sort}]": {
		"2: forbid is a list",
	},
	"exercise: decode\nrules: [{name: a, growth: {from: 1}}]": {
		"2: growth is incomplete",
	},
	"exercise: hax\nfunctions: {Hax: {judge: same}}\ncases: [{name: a, call: Hax, args: [1, 1]}]": {
		"2: did you mean same-ink?",
	},
}

func TestMistakes(t *testing.T) {
	t.Parallel()
	for text, want := range mistakenFiles {
		t.Run(want[0], func(t *testing.T) {
			t.Parallel()
			_, err := casesIn(t, text)
			requireProblems(t, err, "cases/x.yaml", text, want...)
		})
	}
}

func TestMistakesInTheManifest(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]string{
		"":                       {"1: one document"},
		"exercises: [hax]":       {"1: version is missing"},
		"version: 2\nnovel: 1":   {"1: install a newer grader"},
		"version: 1":             {"1: lists no exercises"},
		"version: 1\nkit: other": {"2: needs the kit other"},
		smallManifest + "  - hax\n  - A\n  - [b]": {"6: listed twice", "7: cannot be an exercise", "8: text is needed"},
		smallManifest + "  - laef\n  - mrege":     {"6: laef has no stub", "7: mrege has no stub"},
		smallManifest + "  - leaf":                {"6: leaf has no points"},

		smallManifest + "version: 1\nlimits:\n  second: 1\n  seconds: 0": {
			"6: given twice", "8: did you mean seconds?", "9: more than 0",
		},
	} {
		t.Run(want[0], func(t *testing.T) {
			t.Parallel()
			_, err := Load(smallCourse("course.yaml", text), huffman.Kit(), Options{})
			requireProblems(t, err, ManifestFile, text, want...)
		})
	}
}

func TestProblemsOfAllFilesComeTogether(t *testing.T) {
	t.Parallel()
	_, err := casesIn(t, "exercise: hex", "a.yml", "# \x1b[2J\nexercise: hax")
	assert.EqualError(t, err, `cases/a.yml:1: a control character; remove it, or write it in double quotes as "\u001b"
     1 | # �[2J
cases/x.yaml:1: unknown exercise "hex"; did you mean hax?
     1 | exercise: hex
the course has 2 mistakes`)
}

func TestALinkCannotLeaveTheCourse(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	text := oneCase("call: Decode, want: [], args: [A: 1, !file link]")
	require.NoError(t, os.CopyFS(filepath.Join(dir, "course"), smallCourse("x.yaml", text).FS))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "outside"), []byte("0"), 0o666))
	if err := os.Symlink("../../outside", filepath.Join(dir, "course/cases/link")); err != nil {
		t.Skip(err)
	}
	source, err := Open(filepath.Join(dir, "course"))
	require.NoError(t, err)
	_, err = Load(source, huffman.Kit(), Options{})
	requireProblems(t, err, "cases/x.yaml", text, "3: cannot read the file link")
}

// repeat returns n copies of format. The arguments of each copy are its number, from 1, and the number before.
func repeat(n int, format string) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, format, i+1, i)
	}
	return out.String()
}

func TestLimitsOnFiles(t *testing.T) {
	t.Parallel()
	nest := func(depth int, open, inside, end string) string {
		return strings.Repeat(open, depth) + inside + strings.Repeat(end, depth)
	}
	padded := func(size int) string { return plainFile + strings.Repeat("#", size-len(plainFile)) }
	includes := func(count int) string {
		first := oneCase("call: Decode, want: [], args: &a [A: 1, !file largest]")
		return first + repeat(count-1, "  - {name: n%[1]d, call: Decode, want: [], args: *a}\n")
	}
	zeros := strings.Repeat("0", maxIncludeMiB<<20+1)
	for name, test := range map[string]struct{ text, want string }{
		"largest file":  {padded(maxYAMLMiB << 20), ""},
		"larger file":   {padded(maxYAMLMiB<<20 + 1), "larger than 2 MiB"},
		"larger text":   {oneCase("call: Decode, want: [], args: [A: 1, !file too-large]"), "larger than 8 MiB"},
		"most texts":    {includes(8), ""},
		"more texts":    {includes(100), "more than 64 MiB"},
		"alias cycle":   {"a: &a [*a]", "inside its own anchor"},
		"merge cycle":   {"a: &a {<<: *a}", "inside its own anchor"},
		"alias bomb":    {"- &a0 x\n" + repeat(99, "- &a%d [*a%d, *a%[2]d]\n"), "1,000,000 values"},
		"merge bomb":    {"- &a0 {x: 1}\n" + repeat(99, "- &a%d {<<: [*a%d, *a%[2]d]}\n"), "1,000,000 values"},
		"nested merges": {nest(400, "{<<: ", "{"+repeat(3000, "k%d: %d, ")+"}", "}"), "1,000,000 values"},
		"text bomb":     {"- &a " + zeros[:100_000] + strings.Repeat("\n- *a", 200), "1,000,000 values"},
		"deep":          {nest(502, "[", "", "]"), "500 deep"},
		"very deep":     {nest(100_000, "[", "", "]"), "500 deep"},
		"deep by alias": {"- &a0 x\n" + repeat(600, "- &a%d [*a%d]\n"), "500 deep"},
		"long number":   {oneCase(decodeCall + ", want: [A], bits: 1" + zeros[:100_000]), "out of range"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var included []string // Copying these files is slow, so only the tests that name them get them.
			for name, text := range map[string]string{"largest": zeros[1:], "too-large": zeros} {
				if strings.Contains(test.text, "!file "+name) {
					included = append(included, name, text)
				}
			}
			_, err := casesIn(t, test.text, included...)
			if test.want == "" {
				require.NoError(t, err)
				return
			}
			require.ErrorContains(t, err, test.want)
			assert.Len(t, err, 1)
		})
	}
}

func FuzzReader(f *testing.F) {
	for _, text := range equivalentFiles() {
		f.Add(text)
	}
	for text := range mistakenFiles {
		f.Add(text)
	}
	f.Add("a: &a {<<: [*a]}")
	f.Add(oneCase("unchanged: true, calls: [{let: [s, _], call: DecodeOne, args: [{A: 1}, 0]}, " +
		"{call: Decode, args: [{A: 1}, $s], want: [$s], after: {tree: {A: 1}}}]"))
	f.Add(smallManifest + "limits: {steps: 1_000, seconds: 0.5}")
	f.Fuzz(func(t *testing.T, text string) {
		found, err := casesIn(t, text)
		if err == nil {
			for _, c := range found {
				require.NotEmpty(t, c.Name)
				if c.Generated != nil {
					require.NotNil(t, c.Generated.Generator)
					continue
				}
				for _, call := range c.Series() {
					require.Len(t, call.Args, len(call.Func.Params))
				}
				hasAnswer := c.Want != nil || c.Error != "" || c.Judge != nil
				require.True(t, hasAnswer || c.After != nil || c.Calls != nil, "a case checks nothing")
			}
		}
		_, manifestErr := ReadManifest(smallCourse("course.yaml", text))
		for _, err := range []error{err, manifestErr} {
			if err == nil {
				continue
			}
			var problems Problems
			require.ErrorAs(t, err, &problems)
			for _, p := range problems {
				require.Positive(t, p.Line, p.Message)
				require.Contains(t, p.Message, "; ", "the message must say how to fix the mistake")
			}
		}
	})
}

// BenchmarkTenTimesTheCases reports how much longer 10,000 cases take than 1,000.
func BenchmarkTenTimesTheCases(b *testing.B) {
	for name, format := range map[string]string{
		"plain":    "  - {name: n%[1]d, " + decodeCall + ", want: [A, B]}\n",
		"merged":   "  - {<<: *a, name: n%[1]d}\n",
		"mistaken": "  - {name: n%[1]d, " + decodeCall + ", wnat: [A, B]}\n",
	} {
		b.Run(name, func(b *testing.B) {
			first := fileHeader + "  - &a {name: a, " + decodeCall + ", want: [A, B]}\n"
			texts := [2]string{first + repeat(1000, format), first + repeat(10_000, format)}
			var took [2]time.Duration
			for b.Loop() {
				for i, text := range texts {
					start := time.Now()
					found, _ := casesIn(b, text)
					took[i] += time.Since(start)
					require.GreaterOrEqual(b, len(found), 1000)
				}
			}
			b.ReportMetric(float64(took[1])/float64(took[0]), "ratio")
		})
	}
}

func TestAnIdenticalCopyOfACaseFileIsIgnored(t *testing.T) {
	t.Parallel()
	const text = "{exercise: decode, cases: [{name: a, call: Decode, args: [[a: 1, b: 1], '0'], want: [a]}]}"
	found, err := casesIn(t, text, "x - Kopie.yaml", text, "x-DESKTOP-4F2K9.yaml", text)
	require.NoError(t, err)
	assert.Len(t, found, 1)
}
