package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report/plain"
)

// help returns what the command with the given path prints for --help.
func (a *testApp) help(t *testing.T, path ...string) string {
	t.Helper()
	require.Zero(t, a.run(t.Context(), slices.Concat(path, []string{"--help"})), a.stderr.String())
	return a.stdout.String()
}

// commandPaths returns the arguments that name each command, including those that cobra adds.
func commandPaths(t *testing.T) [][]string {
	root := newTestApp(0).rootCommand()
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	var paths [][]string
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		paths = append(paths, strings.Fields(cmd.CommandPath())[1:])
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(root)
	require.Contains(t, paths, []string{"completion", "zsh"})
	return paths
}

func TestNoLineOfAnyHelpIsTooWide(t *testing.T) {
	t.Parallel()
	for terminalWidth, limit := range map[int]int{0: 80, 50: 50, 63: 63, 80: 80, 132: 132} {
		for _, path := range commandPaths(t) {
			forStaff := newTestApp(terminalWidth).help(t, path...)
			forStudents := newTestApp(terminalWidth).inWorkspace(t).help(t, path...)
			for line := range strings.SplitSeq(forStaff+forStudents, "\n") {
				assert.LessOrEqual(t, plain.Width(line), limit, "grader %v: %s", path, line)
				assert.NotContains(t, line, "\t", "a tab has no fixed width")
			}
		}
	}
}

func TestWrappingKeepsEveryWordWhole(t *testing.T) {
	t.Parallel()
	words := func(columns int, path []string) []string {
		return strings.Fields(strings.ReplaceAll(newTestApp(columns).help(t, path...), " \\\n", " "))
	}
	for _, path := range commandPaths(t) {
		for _, columns := range []int{1, 40, 80} {
			assert.Equal(t, words(1000, path), words(columns, path), "grader %v in %d columns", path, columns)
		}
	}
}

func TestHelpOfOneCommand(t *testing.T) {
	t.Parallel()
	assert.Equal(t, `Put your answers in a zip file to hand in, and show their
score.

Usage:
  grader pack FILE.zip [flags]

Examples:
  grader pack answers.zip

Flags:
  -h, --help  show this help

Global Flags:
      --color WHEN  WHEN to use colour: auto, always or
                    never (default: auto)
      --course DIR  use the course in the folder DIR
                    (default: the course that you are in, or
                    else the built-in course)
`, newTestApp(60).help(t, "pack"))
}

func TestHelpInAWorkspaceLeavesOutWhatIsForStaff(t *testing.T) {
	t.Parallel()
	root := newTestApp(0).inWorkspace(t).help(t)
	assert.Contains(t, root, "\n  watch ")
	assert.NotRegexp(t, "verify|Grading a class", root)
	assert.Contains(t, root, `"grader --help --all" lists the rest`)

	checkAll := newTestApp(0).inWorkspace(t).help(t, "check-all")
	assert.Contains(t, checkAll, "grader check-all --submission ada.zip")
	assert.NotRegexp(t, "solutions|hidden", checkAll)

	assert.NotContains(t, newTestApp(0).inWorkspace(t).help(t, "list"), "lists the rest")
	everything := newTestApp(0).help(t)
	assert.Contains(t, everything, "\n  verify ")
	assert.Equal(t, everything, newTestApp(0).inWorkspace(t).help(t, "--all"))
}

func TestANarrowTablePutsDescriptionsBelowTheirTerms(t *testing.T) {
	t.Parallel()
	p := page{columns: 20}
	p.addTable("Flags:", []row{{term: "--case", description: "run only one case"}})
	assert.Equal(t, "Flags:\n  --case\n        run only one\n        case", p.String())
}

func TestACommandIsNotBrokenInsideQuotes(t *testing.T) {
	t.Parallel()
	const command = "grader check --case 'rock song' -v"
	assert.Equal(t, []string{"  " + command}, wrapCommand(command, 36))
	assert.Equal(t, []string{`  grader check --case \`, `    'rock song' -v`}, wrapCommand(command, 35))
}
