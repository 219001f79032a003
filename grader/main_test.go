package grader_test

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/solutions"
)

// programs holds the main function of each program that is put on the tests' PATH.
// Each program is a copy of the test binary, so nothing has to be built.
var programs = map[string]func(){
	"grader": func() {
		grader.Main(grader.Config{Kit: huffman.Kit(), Cases: cases.Files, Solutions: solutions.Files})
	},
}

func TestMain(m *testing.M) {
	// Some tests mostly wait, so run more tests than there are processors. The -parallel flag overrides this.
	if err := flag.Set("test.parallel", strconv.Itoa(runtime.GOMAXPROCS(0)+2)); err != nil {
		log.Fatal(err)
	}
	testscript.Main(m, programs)
}

// Tests that wait for another process look every pollInterval, and give up after waitLimit.
const (
	pollInterval = 10 * time.Millisecond
	waitLimit    = time.Minute
)

// goFlags saves work in the go commands that tests run. With -trimpath, copies of the engine in
// different folders share their compiled packages. The other flags make each link and test quicker.
const goFlags = "GOFLAGS=-buildvcs=false -trimpath -ldflags=-s -vet=off"

// commonEnv returns the environment variables that are set for every command that a test runs.
// GOGC makes the go command, the compiler and the linker spend less time collecting garbage.
func commonEnv() []string {
	return []string{"HUFFGRADE_CACHE=" + gradingtest.SharedCache(), goFlags, "GOGC=400"}
}

// emptyCache returns the environment variable that gives the grader a new, empty cache.
func emptyCache(t *testing.T) string { return "HUFFGRADE_CACHE=" + t.TempDir() }

// runSlowTests reports whether the tests that take minutes were asked for, with SLOW=1.
func runSlowTests() bool { return os.Getenv("SLOW") != "" }

// command returns a command that runs in dir, and is killed if it outlives the test.
// A variable that the caller appends to the command's Env overrides the one in [commonEnv].
func command(t *testing.T, dir, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	cmd.Env = slices.Concat(os.Environ(), commonEnv(), []string{"GOWORK=off"})
	return cmd
}

// outputOf runs cmd, requires that it exits with wantCode, and returns its standard output and error together.
func outputOf(t *testing.T, cmd *exec.Cmd, wantCode int) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		require.NoError(t, err)
	}
	require.Equal(t, wantCode, cmd.ProcessState.ExitCode(), "%s\n%s", cmd, out)
	return string(out)
}

// shell returns a function that runs a command line in dir, as [outputOf] does, with the extra
// environment variables in env. The line is split at spaces, and has no quoting.
func shell(t *testing.T, dir string, env ...string) func(wantCode int, line string) string {
	return func(wantCode int, line string) string {
		t.Helper()
		words := strings.Fields(line)
		cmd := command(t, dir, words[0], words[1:]...)
		cmd.Env = append(cmd.Env, env...)
		return outputOf(t, cmd, wantCode)
	}
}

// readFile returns the text of a file, which must exist.
func readFile(t *testing.T, file string) string {
	t.Helper()
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	return string(data)
}

// writeFile writes text to a file, and creates the file's folder if necessary.
func writeFile(t *testing.T, file, text string) {
	t.Helper()
	require.NoError(t, textfile.Write(file, []byte(text)))
}

// copyCourse copies the built-in course into dir: its cases, its solutions, and its exercises
// as they are handed out. The grader can work on the copy, but the go command needs a [checkout].
func copyCourse(dir string) error {
	archive, err := txtar.ParseFile("../cases/exercises.txtar")
	if err != nil {
		return err
	}
	handout, err := txtar.FS(archive)
	if err != nil {
		return err
	}
	return errors.Join(os.CopyFS(dir, handout), copyFolders(dir, "cases", "solutions"))
}

// checkout copies the built-in course and the grader's source into dir, like a fresh clone of the repository.
func checkout(dir string) error {
	return errors.Join(copyCourse(dir), copyFolders(dir, "cmd", "grader"))
}

// copyFolders copies top-level folders of the repository into dir.
func copyFolders(dir string, folders ...string) error {
	for _, folder := range folders {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS("../"+folder)); err != nil {
			return err
		}
	}
	return nil
}

// solve writes the solutions of the named exercises, or of all if none is named, into a folder each below dir.
func solve(dir string, exercises ...string) error {
	files, err := fs.Glob(solutions.Files, "*/*.go")
	if err != nil {
		return err
	}
	for _, file := range files {
		if len(exercises) > 0 && !slices.Contains(exercises, path.Dir(file)) {
			continue
		}
		source, err := solutions.Files.ReadFile(file)
		if err != nil {
			return err
		}
		if err := textfile.Write(filepath.Join(dir, file), source); err != nil {
			return err
		}
	}
	return nil
}

// edit replaces the first occurrence of old in a file. It returns an error if there is none.
func edit(file, old, replacement string) error {
	source, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if !strings.Contains(string(source), old) {
		return fmt.Errorf("%s does not hold %q", file, old)
	}
	return textfile.Write(file, []byte(strings.Replace(string(source), old, replacement, 1)))
}
