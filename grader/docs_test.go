package grader_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gopkg.in/yaml.v3"
)

// coursesPage is the page whose examples, taken together, are a whole course.
const coursesPage = "../docs/courses.md"

// codeBlocks returns the text of each fenced block in a Markdown page that is in one of the languages.
func codeBlocks(t *testing.T, page string, languages ...string) []string {
	fence := regexp.MustCompile("(?s)```(?:" + strings.Join(languages, "|") + ")\n(.*?)```")
	var blocks []string
	for _, match := range fence.FindAllStringSubmatch(readFile(t, page), -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

func TestEveryYAMLExampleInTheDocsRuns(t *testing.T) {
	t.Parallel()
	pages, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	exerciseKey := regexp.MustCompile(`(?m)^exercise: (\w+)`)
	for _, page := range append(pages, "../README.md") {
		if filepath.ToSlash(page) == coursesPage {
			continue // TestTheCourseInTheDocs runs these examples.
		}
		for _, block := range codeBlocks(t, page, "yaml") {
			exercise := exerciseKey.FindStringSubmatch(block)
			switch {
			case exercise != nil:
				checkCaseFile(t, exercise[1], block)
			case strings.Contains(block, "survivors:"):
				assert.Contains(t, readFile(t, "../solutions/testdata/survivors.yaml"), block)
			case strings.Contains(block, "runs-on:"):
				checkWorkflow(t, block)
			default:
				t.Errorf("%s has an example that no test runs:\n%s", page, block)
			}
		}
	}
}

// checkCaseFile requires that the solution of an exercise passes the cases in text.
func checkCaseFile(t *testing.T, exercise, text string) {
	dir := t.TempDir()
	writeFile(t, dir+"/example.yaml", text)
	shell(t, dir)(0, "grader check "+exercise+" --solutions --cases example.yaml")
}

// checkWorkflow runs the grading step of a GitHub Actions workflow in a new workspace. It checks
// that a failure becomes an annotation, and that what a student prints cannot forge an annotation.
func checkWorkflow(t *testing.T, text string) {
	var workflow struct {
		Jobs map[string]struct{ Steps []struct{ Run string } }
	}
	require.NoError(t, yaml.Unmarshal([]byte(text), &workflow))
	dir := t.TempDir()
	run := shell(t, dir)
	run(0, "grader init .")
	forgery := `println("::error::forged"); panic("100%")`
	require.NoError(t, edit(dir+"/exercises/hax/hax.go", `panic("TODO: Hax")`, forgery))

	const (
		forgeryIsInert = `^::remove-matcher owner=go::\n::stop-commands::\w+\n.*::error::forged.*\n::\w+::\n`
		annotation     = `::error file=exercises/hax/hax.go,line=\d+,title=hax%3A [^\n]*100%25`
	)
	assert.Regexp(t, "(?s)"+forgeryIsInert+annotation, run(1, workflow.Jobs["grade"].Steps[2].Run))
}

// writeExampleFiles writes code blocks as files below dir. The first line of each block is a
// comment that gives the file's path.
func writeExampleFiles(t *testing.T, dir string, blocks []string) {
	for _, block := range blocks {
		comment, content, _ := strings.Cut(block, "\n")
		writeFile(t, filepath.Join(dir, strings.Fields(comment)[1]), strings.TrimLeft(content, "\n"))
	}
}

// The first three examples on the page are a course without a kit. The others add a kit to it.
func TestTheCourseInTheDocs(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "numbers")
	blocks := codeBlocks(t, coursesPage, "yaml", "go")

	writeExampleFiles(t, dir, blocks[:3])
	writeFile(t, dir+"/exercises/factor/README.md", "Split a number.")
	checkCourseWithoutKit(t, dir)

	writeExampleFiles(t, dir, blocks[3:])
	checkCourseWithKit(t, dir)
}

// checkCourseWithoutKit fills in, verifies and hands out the course in dir, as its author would.
func checkCourseWithoutKit(t *testing.T, dir string) {
	run := shell(t, dir)
	run(0, "go mod init example.com/numbers")
	run(0, "grader stubs")
	assert.Contains(t, run(2, "grader verify"), "checks nothing")
	filled := run(0, "grader fill")
	assert.Contains(t, filled, `"another square": want: [2, 2]`)
	assert.Contains(t, filled, `"zero": error: ErrNotPositive`)
	run(0, "grader verify")
	assert.Contains(t, run(0, "grader check-all --solutions"), "10/10 points")
	assert.Contains(t, run(1, "grader check-all"), "not started")

	run(0, "grader init ../handout")
	assert.Contains(t, run(1, "go -C ../handout test ./exercises/..."), "not written yet: Split")
	assert.Contains(t, run(1, "go -C ../handout run ./cmd/grader check-all"), "0/10 points")
}

// checkCourseWithKit builds the course's own grader from the kit in dir, and uses it to verify
// the course, to hand it out and to judge a wrong answer.
func checkCourseWithKit(t *testing.T, dir string) {
	run := shell(t, dir)
	require.NoError(t, edit(dir+"/cases/course.yaml", "title:", "kit: example.com/numbers/judges\ntitle:"))
	assert.Contains(t, run(2, "grader verify"), "use the course's own")

	repository, err := filepath.Abs("..")
	require.NoError(t, err)
	// A handout requires the engine at this version too, so the two share their compiled packages.
	engine := "require example.com/huffgrade v0.0.0\nreplace example.com/huffgrade => " + strconv.Quote(repository)
	require.NoError(t, edit(dir+"/go.mod", "\ngo ", "\n"+engine+"\n\ngo "))
	writeFile(t, dir+"/go.sum", readFile(t, "../go.sum"))
	// A course that starts with a judge has no tests yet.
	require.NoError(t, os.Remove(dir+"/exercises/factor/factor_test.go"))
	run(0, "go mod tidy")
	run(0, "go build -o own.exe ./cmd/grader")
	run(0, "./own.exe stubs")
	run(0, "./own.exe verify")

	run(0, "./own.exe init ../judged")
	assert.NoDirExists(t, dir+"/../judged/engine/grader/huffman")
	assert.NotContains(t, readFile(t, dir+"/../judged/go.mod"), repository)
	assert.Contains(t, run(1, "go -C ../judged test ./exercises/..."), "not written yet: Split")
	assert.Contains(t, run(1, "go -C ../judged run ./cmd/grader check-all"), "0/10 points")

	require.NoError(t, edit(dir+"/judges/judges.go", `"fmt"`, `"fmt"; _ "example.com/numbers/solutions/factor"`))
	assert.Contains(t, run(2, "./own.exe init ../judged"), "judges/judges.go:5:9: the kit is handed out")

	require.NoError(t, edit(dir+"/solutions/factor/factor.go", "return a, n / a", "return a, a"))
	assert.Contains(t, run(1, "./own.exe check factor --solutions"), "2 and 2 are not two proper factors of 12")
}

// The README's first console block holds commands, each followed by some lines of its output.
func TestTheREADMEShowsARealFailure(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run := shell(t, dir)
	run(0, "grader init .")
	require.NoError(t, solve(dir+"/exercises", "leaf", "decode"))
	require.NoError(t, edit(dir+"/exercises/decode/decode.go", "return DecodeOne(next,", "return DecodeOne(tree,"))

	var output string
	for line := range strings.Lines(codeBlocks(t, "../README.md", "console")[0]) {
		commandLine, isCommand := strings.CutPrefix(line, "$ ")
		switch {
		case !isCommand:
			assert.Contains(t, output, line)
		case strings.Contains(commandLine, "check"):
			output = run(1, commandLine)
		default:
			output = run(0, commandLine)
		}
	}
}
