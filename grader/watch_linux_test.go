package grader_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/term"
)

// A watchTerminal is "grader watch" running in a pseudo-terminal of 24 rows and 80 columns.
type watchTerminal struct {
	t           *testing.T
	cmd         *exec.Cmd
	user        *os.File   // the user's end of the terminal, for pressing keys and reading the screen
	tty         *os.File   // the grader's end of the terminal
	initialMode term.State // the terminal's settings before the grader started

	mu     sync.Mutex
	output string // all that the grader has printed
}

// startWatch starts "grader watch" in dir with more arguments.
func startWatch(t *testing.T, dir string, args ...string) *watchTerminal {
	user, tty, err := pty.Open()
	require.NoError(t, err)
	t.Cleanup(func() {
		_ = user.Close()
		_ = tty.Close()
	})
	require.NoError(t, pty.Setsize(user, &pty.Winsize{Rows: 24, Cols: 80}))

	cmd := command(t, dir, "grader", append([]string{"watch"}, args...)...)
	cmd.Env = append(cmd.Env, "NO_COLOR=1")
	cmd.Stdin = tty
	cmd.Stdout = tty
	cmd.Stderr = tty
	w := &watchTerminal{t: t, cmd: cmd, user: user, tty: tty}
	w.initialMode = w.mode()
	require.NoError(t, cmd.Start())
	go w.collectOutput()
	return w
}

// mode returns the terminal's current settings.
func (w *watchTerminal) mode() term.State {
	state, err := term.GetState(int(w.tty.Fd()))
	require.NoError(w.t, err)
	return *state
}

// collectOutput appends what the grader prints to w.output, until the terminal is closed.
func (w *watchTerminal) collectOutput() {
	buffer := make([]byte, 4096)
	for {
		n, err := w.user.Read(buffer)
		if err != nil {
			return
		}
		w.mu.Lock()
		w.output += string(buffer[:n])
		w.mu.Unlock()
	}
}

// waitFor waits until the screen is completely drawn and shows text, and returns the screen.
func (w *watchTerminal) waitFor(text string) (screen string) {
	w.t.Helper()
	const clearScreen = "\x1b[2J"
	require.EventuallyWithT(w.t, func(t *assert.CollectT) {
		w.mu.Lock()
		defer w.mu.Unlock()
		screen = w.output[strings.LastIndex(w.output, clearScreen)+1:]
		assert.Contains(t, screen, text)
		assert.Contains(t, screen, "q quit")
	}, waitLimit, pollInterval)
	return screen
}

// press types a key.
func (w *watchTerminal) press(key string) {
	_, err := w.user.WriteString(key)
	require.NoError(w.t, err)
}

// requireCleanExit waits for the grader to succeed, and checks that it restored the terminal's settings.
func (w *watchTerminal) requireCleanExit() {
	w.t.Helper()
	require.NoError(w.t, w.cmd.Wait())
	assert.Equal(w.t, w.initialMode, w.mode())
}

func TestWatchInATerminal(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, copyCourse(dir))
	exercises := filepath.Join(dir, "exercises")
	w := startWatch(t, dir)
	w.waitFor("Edit exercises/leaf/leaf.go")
	assert.NotEqual(t, w.initialMode, w.mode(), "keys must be read without Enter")

	w.press("h")
	w.waitFor("Hint 1 of 3 for leaf")
	w.press("l")
	w.waitFor("← next")

	// solve and edit save by renaming, as many editors do.
	require.NoError(t, solve(exercises, "leaf"))
	assert.Contains(t, w.waitFor("leaf passes."), "Edit exercises/decode/decode.go")
	require.NoError(t, solve(exercises, "decode"))
	require.NoError(t, edit(filepath.Join(exercises, "decode/decode.go"), "tree.Right()", "tree.Left()"))
	assert.LessOrEqual(t, strings.Count(w.waitFor("✗ decode"), "\n"), 23)
	w.press("c")
	w.waitFor("· hax")

	mistyped := filepath.Join(dir, "cases/mine.yaml")
	require.NoError(t, os.WriteFile(mistyped, []byte("exercise: decod\n"), 0o666))
	w.waitFor("did you mean decode?")
	require.NoError(t, os.Remove(mistyped))
	w.waitFor("✗ decode")

	w.press("q")
	w.requireCleanExit()
}

func TestWatchRestoresTheTerminalWhenInterrupted(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, copyCourse(dir))
	start := func() *watchTerminal {
		w := startWatch(t, dir, "hax")
		w.waitFor("Edit exercises/hax/hax.go")
		return w
	}

	const controlC = "\x03"
	w := start()
	w.press(controlC)
	w.requireCleanExit()

	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		w := start()
		require.NoError(t, w.cmd.Process.Signal(signal))
		w.requireCleanExit()
	}
}
