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

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/solutions"
)

// programs are on the tests' PATH.
var programs = map[string]func(){"grader": func() {
	grader.Main(grader.Config{Kit: huffman.Kit(), Cases: cases.Files, Solutions: solutions.Files})
}}

func TestMain(m *testing.M) {
	testscript.Main(m, programs)
}

// The scripts in testdata/script are transcripts of the command line.
// UPDATE=1 rewrites the golden text beneath them.
func TestScripts(t *testing.T) {
	repository, err := filepath.Abs("..")
	require.NoError(t, err)
	env := append(goEnv(t), "HUFFGRADE_CACHE="+t.TempDir(), "REPOSITORY="+repository)
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("UPDATE") != "",
		Setup: func(e *testscript.Env) error {
			e.Vars = append(e.Vars, env...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// checkout DIR: a fresh clone
			"checkout": func(ts *testscript.TestScript, _ bool, args []string) { ts.Check(checkout(ts.MkAbs(args[0]))) },
			// solve DIR [EXERCISE...]: copy solutions into DIR
			"solve": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(solve(ts.MkAbs(args[0]), args[1:]...))
			},
			// edit FILE OLD NEW: replace text that must be there; \n is a line break
			"edit": func(ts *testscript.TestScript, _ bool, args []string) {
				lines := strings.NewReplacer(`\\n`, `\n`, `\n`, "\n")
				ts.Check(edit(ts.MkAbs(args[0]), lines.Replace(args[1]), lines.Replace(args[2])))
			},
			// exits CODE COMMAND...: like exec, for one exit code
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
					code = exit.ExitCode()
				}
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("exit code %d, want %s", code, args[0])
				}
			},
			// statuses: sum up the JSON report just printed, an exercise a line
			"statuses": func(ts *testscript.TestScript, _ bool, _ []string) {
				var r report.Report
				ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &r))
				for _, e := range r.Exercises {
					_, _ = fmt.Fprintln(ts.Stdout(), e.Name, e.Status, outcomes(e))
				}
			},
		},
	})
}

// outcomes lists the different statuses and reasons among an exercise's cases.
func outcomes(e report.Exercise) []string {
	var all []string
	for _, c := range e.Cases {
		all = append(all, cmp.Or(string(c.Reason), string(c.Status)))
	}
	return slices.Compact(slices.Sorted(slices.Values(all)))
}

// With -trimpath, every copy of the engine is compiled once and not once for each folder.
const goFlags = "GOFLAGS=-buildvcs=false -trimpath"

// goEnv lets a go command with another home use this one's caches.
func goEnv(tb testing.TB) []string {
	names := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB", "GOTOOLCHAIN"}
	out, err := exec.CommandContext(tb.Context(), "go", append([]string{"env"}, names...)...).Output()
	require.NoError(tb, err)
	for i, value := range strings.Split(strings.TrimSpace(string(out)), "\n") {
		names[i] += "=" + value
	}
	return append(names, goFlags)
}

// checkout copies the repository, with its exercises as they are handed out.
func checkout(dir string) error {
	archive, err := txtar.ParseFile("../cases/exercises.txtar")
	if err != nil {
		return err
	}
	pristine, err := txtar.FS(archive)
	if err != nil {
		return err
	}
	err = os.CopyFS(dir, pristine)
	for _, folder := range []string{"cases", "cmd", "grader", "solutions"} {
		err = errors.Join(err, os.CopyFS(filepath.Join(dir, folder), os.DirFS("../"+folder)))
	}
	return err
}

// solve writes the named solutions, or all of them, into dir.
func solve(dir string, names ...string) error {
	files, err := fs.Glob(solutions.Files, "*/*.go")
	for _, file := range files {
		if len(names) == 0 || slices.Contains(names, filepath.Dir(file)) {
			source, _ := solutions.Files.ReadFile(file)
			err = errors.Join(err, textfile.Write(filepath.Join(dir, file), source))
		}
	}
	return err
}

func edit(file, old, replacement string) error {
	source, err := os.ReadFile(file)
	if !strings.Contains(string(source), old) {
		return errors.Join(err, fmt.Errorf("%s does not hold %q", file, old))
	}
	return textfile.Write(file, []byte(strings.Replace(string(source), old, replacement, 1)))
}
