package grader_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
)

// The scripts in testdata/script are transcripts of the command line.
// UPDATE=1 rewrites the expected output that is stored beneath them.
func TestScripts(t *testing.T) {
	t.Parallel()
	env := append(goEnv(t), commonEnv()...)
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("UPDATE") != "",
		Setup: func(e *testscript.Env) error {
			e.Vars = append(e.Vars, env...)
			return nil
		},
		Cmds: map[string]func(ts *testscript.TestScript, negated bool, args []string){
			"backdate":   cmdBackdate,
			"checkout":   cmdCheckout,
			"copycourse": cmdCopyCourse,
			"edit":       cmdEdit,
			"exits":      cmdExits,
			"solve":      cmdSolve,
			"statuses":   cmdStatuses,
		},
	})
}

// goEnv returns the environment variables that let a go command use this user's caches and proxy
// when it has another home folder, as it has in a script. The first variable is GOCACHE.
func goEnv(tb testing.TB) []string {
	names := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB", "GOTOOLCHAIN"}
	out, err := exec.CommandContext(tb.Context(), "go", append([]string{"env"}, names...)...).Output()
	require.NoError(tb, err)
	var env []string
	for i, value := range strings.Split(strings.TrimSpace(string(out)), "\n") {
		env = append(env, names[i]+"="+value)
	}
	return env
}

// cmdBackdate implements "backdate DIR...", which makes every file below the folders an hour old.
// The go command does not cache the result of a test that reads a file written moments ago.
func cmdBackdate(ts *testscript.TestScript, _ bool, args []string) {
	anHourAgo := time.Now().Add(-time.Hour)
	for _, dir := range args {
		ts.Check(filepath.WalkDir(ts.MkAbs(dir), func(file string, _ fs.DirEntry, err error) error {
			return errors.Join(err, os.Chtimes(file, anHourAgo, anHourAgo))
		}))
	}
}

// cmdCheckout implements "checkout DIR", which calls [checkout].
func cmdCheckout(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(checkout(ts.MkAbs(args[0])))
}

// cmdCopyCourse implements "copycourse DIR", which calls [copyCourse].
func cmdCopyCourse(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(copyCourse(ts.MkAbs(args[0])))
}

// cmdEdit implements "edit FILE OLD NEW", which calls [edit].
// In OLD and NEW, \n stands for a line break, and \\n for the two characters \n.
func cmdEdit(ts *testscript.TestScript, _ bool, args []string) {
	unescape := strings.NewReplacer(`\\n`, `\n`, `\n`, "\n").Replace
	ts.Check(edit(ts.MkAbs(args[0]), unescape(args[1]), unescape(args[2])))
}

// cmdExits implements "exits CODE PROGRAM ARG...", which is like exec but requires one exit code.
func cmdExits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// cmdSolve implements "solve DIR [EXERCISE...]", which calls [solve].
func cmdSolve(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(solve(ts.MkAbs(args[0]), args[1:]...))
}

// cmdStatuses implements "statuses", which summarizes the JSON report that the last command printed.
// It prints a line for each exercise, such as "encode failed [compile passed]".
func cmdStatuses(ts *testscript.TestScript, _ bool, _ []string) {
	var r report.Report
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &r))
	for _, e := range r.Exercises {
		_, _ = fmt.Fprintln(ts.Stdout(), e.Name, e.Status, distinctOutcomes(e))
	}
}

// distinctOutcomes returns the outcomes of an exercise's cases, sorted and without repeats.
// The outcome of a case is the reason why it failed, or else its status.
func distinctOutcomes(e report.Exercise) []string {
	var outcomes []string
	for _, c := range e.Cases {
		outcomes = append(outcomes, cmp.Or(string(c.Reason), string(c.Status)))
	}
	slices.Sort(outcomes)
	return slices.Compact(outcomes)
}
