package grader_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gopkg.in/yaml.v3"

	"example.com/huffgrade/grader/internal/textfile"
)

// listings returns the fenced blocks of a page that are in one of the languages.
func listings(t *testing.T, page, languages string) (blocks []string) {
	text, err := os.ReadFile(page)
	require.NoError(t, err)
	for _, match := range regexp.MustCompile("(?s)```(?:"+languages+")\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

// shell returns a function that runs a command line in dir, and requires an exit code.
func shell(t *testing.T, dir string) func(code int, line string) string {
	cache := t.TempDir()
	return func(code int, line string) string {
		t.Helper()
		words := strings.Fields(line)
		cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "HUFFGRADE_CACHE="+cache, "GOWORK=off", goFlags)
		out, err := cmd.CombinedOutput()
		if _, exited := errors.AsType[*exec.ExitError](err); !exited {
			require.NoError(t, err)
		}
		require.Equal(t, code, cmd.ProcessState.ExitCode(), "%s\n%s", line, out)
		return string(out)
	}
}

func TestEveryYAMLExampleInTheDocsRuns(t *testing.T) {
	t.Parallel()
	pages, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	dir := t.TempDir()
	run := shell(t, dir)
	for _, page := range append(pages, "../README.md") {
		for _, block := range listings(t, page, "yaml") {
			exercise := regexp.MustCompile(`(?m)^exercise: (\w+)`).FindStringSubmatch(block)
			switch {
			case filepath.Base(page) == "courses.md": // TestAnotherCourse
			case exercise != nil:
				require.NoError(t, os.WriteFile(filepath.Join(dir, "example.yaml"), []byte(block), 0o666))
				run(0, "grader check "+exercise[1]+" --solutions --cases example.yaml")
			case strings.Contains(block, "survivors:"):
				listed, err := os.ReadFile("../solutions/testdata/survivors.yaml")
				require.NoError(t, err)
				assert.Contains(t, string(listed), block)
			case strings.Contains(block, "runs-on:"):
				var workflow struct {
					Jobs map[string]struct{ Steps []struct{ Run string } }
				}
				require.NoError(t, yaml.Unmarshal([]byte(block), &workflow))
				run(0, "grader init repository")
				hax := filepath.Join(dir, "repository/exercises/hax/hax.go")
				require.NoError(t, edit(hax, `panic("TODO: Hax")`, `println("::error::forged"); panic("100%")`))
				log := shell(t, filepath.Join(dir, "repository"))(1, workflow.Jobs["grade"].Steps[2].Run)
				assert.Regexp(t, `(?s)^::stop-commands::\w+\n.*::error::forged.*\n::\w+::\n::error file=exercises/hax/hax.go,line=\d+,title=hax%3A [^\n]*100%25`, log)
			default:
				t.Errorf("%s has an example that no test runs:\n%s", page, block)
			}
		}
	}
}

func TestAnotherCourse(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "numbers")
	run := shell(t, dir)
	write := func(blocks []string) {
		for _, block := range blocks {
			heading, content, _ := strings.Cut(block, "\n")
			require.NoError(t, textfile.Write(filepath.Join(dir, strings.Fields(heading)[1]), []byte(strings.TrimLeft(content, "\n"))))
		}
	}
	blocks := listings(t, "../docs/courses.md", "yaml|go")
	write(append(blocks[:3:3], "# exercises/factor/README.md\nSplit a number."))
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

	write(blocks[3:])
	require.NoError(t, edit(filepath.Join(dir, "cases/course.yaml"), "title:", "kit: example.com/numbers/judges\ntitle:"))
	assert.Contains(t, run(2, "grader verify"), "use the course's own")
	repository, err := filepath.Abs("..")
	require.NoError(t, err)
	require.NoError(t, edit(filepath.Join(dir, "go.mod"), "\ngo ", "\nreplace example.com/huffgrade => "+strconv.Quote(repository)+"\n\ngo "))
	sums, err := os.ReadFile("../go.sum")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o666))
	// A course that starts with a judge has no tests yet.
	require.NoError(t, os.Remove(dir+"/exercises/factor/factor_test.go"))
	run(0, "go mod tidy")
	run(0, "go build -o own.exe ./cmd/grader")
	run(0, "./own.exe stubs")
	run(0, "./own.exe verify")
	run(0, "./own.exe init ../judged")
	assert.NoDirExists(t, dir+"/../judged/engine/grader/huffman")
	gomod, err := os.ReadFile(dir + "/../judged/go.mod")
	require.NoError(t, err)
	assert.NotContains(t, string(gomod), repository)
	assert.Contains(t, run(1, "go -C ../judged test ./exercises/..."), "not written yet: Split")
	assert.Contains(t, run(1, "go -C ../judged run ./cmd/grader check-all"), "0/10 points")
	require.NoError(t, edit(dir+"/judges/judges.go", `"fmt"`, `"fmt"; _ "example.com/numbers/solutions/factor"`))
	assert.Contains(t, run(2, "./own.exe init ../judged"), "judges/judges.go:5:9: the kit is handed out")
	require.NoError(t, edit(filepath.Join(dir, "solutions/factor/factor.go"), "return a, n / a", "return a, a"))
	assert.Contains(t, run(1, "./own.exe check factor --solutions"), "2 and 2 are not two proper factors of 12")
}

func TestTheREADMEShowsARealFailure(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run := shell(t, dir)
	run(0, "grader init .")
	require.NoError(t, solve(dir+"/exercises", "leaf", "decode"))
	require.NoError(t, edit(dir+"/exercises/decode/decode.go", "return DecodeOne(next,", "return DecodeOne(tree,"))
	var output string
	for line := range strings.Lines(listings(t, "../README.md", "console")[0]) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			output = run(map[bool]int{true: 1}[strings.Contains(command, "check")], command)
		} else {
			assert.Contains(t, output, line)
		}
	}
}
