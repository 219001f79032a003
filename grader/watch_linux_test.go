package grader_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/term"
)

// A console is "grader watch" in a pseudo-terminal.
type console struct {
	*testing.T
	cmd      *exec.Cmd
	keys     *os.File
	restored func() bool
	mu       sync.Mutex
	output   string
}

func watchIn(t *testing.T, dir string, args ...string) *console {
	master, tty, err := pty.Open()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = master.Close(), tty.Close() })
	require.NoError(t, pty.Setsize(master, &pty.Winsize{Rows: 24, Cols: 80}))
	before, err := term.GetState(int(tty.Fd()))
	require.NoError(t, err)

	c := &console{T: t, keys: master, cmd: exec.CommandContext(t.Context(), "grader", append([]string{"watch"}, args...)...)}
	c.cmd.Dir, c.cmd.Stdin, c.cmd.Stdout, c.cmd.Stderr = dir, tty, tty, tty
	c.cmd.Env = append(os.Environ(), "NO_COLOR=1", "HUFFGRADE_CACHE="+filepath.Join(dir, ".cache"))
	c.restored = func() bool { now, err := term.GetState(int(tty.Fd())); return err == nil && *now == *before }
	require.NoError(t, c.cmd.Start())
	go func() {
		for buffer := make([]byte, 4096); ; {
			n, err := master.Read(buffer)
			if err != nil {
				return
			}
			c.mu.Lock()
			c.output += string(buffer[:n])
			c.mu.Unlock()
		}
	}()
	return c
}

// shows waits for text to be on the screen, and returns the screen.
func (c *console) shows(text string) (screen string) {
	c.Helper()
	require.EventuallyWithT(c, func(t *assert.CollectT) {
		c.mu.Lock()
		defer c.mu.Unlock()
		screen = c.output[strings.LastIndex(c.output, "\x1b[2J")+1:]
		assert.Contains(t, screen, text)
		assert.Contains(t, screen, "q quit")
	}, time.Minute, 10*time.Millisecond)
	return screen
}

func (c *console) press(key string) {
	_, err := c.keys.WriteString(key)
	require.NoError(c, err)
}

func TestWatchInATerminal(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, checkout(dir))
	exercises := filepath.Join(dir, "exercises")
	c := watchIn(t, dir)
	c.shows("Edit exercises/leaf/leaf.go")
	assert.False(t, c.restored(), "keys must be read without Enter")

	c.press("h")
	c.shows("Hint 1 of 3 for leaf")
	c.press("l")
	c.shows("← next")

	// solve and edit save by renaming, as many editors do.
	require.NoError(t, solve(exercises, "leaf"))
	assert.Contains(t, c.shows("leaf passes."), "Edit exercises/decode/decode.go")
	require.NoError(t, solve(exercises, "decode"))
	require.NoError(t, edit(filepath.Join(exercises, "decode/decode.go"), "tree.Right()", "tree.Left()"))
	assert.LessOrEqual(t, strings.Count(c.shows("✗ decode"), "\n"), 23)
	c.press("c")
	c.shows("· hax")

	mistyped := filepath.Join(dir, "cases/mine.yaml")
	require.NoError(t, os.WriteFile(mistyped, []byte("exercise: decod\n"), 0o666))
	c.shows("did you mean decode?")
	require.NoError(t, os.Remove(mistyped))
	c.shows("✗ decode")

	c.press("q")
	require.NoError(t, c.cmd.Wait())
	assert.True(t, c.restored())

	for _, leave := range []func(*console) error{
		func(c *console) error { c.press("\x03"); return nil },
		func(c *console) error { return c.cmd.Process.Signal(syscall.SIGTERM) },
		func(c *console) error { return c.cmd.Process.Signal(syscall.SIGHUP) },
		func(c *console) error { return c.cmd.Process.Signal(syscall.SIGQUIT) },
	} {
		c := watchIn(t, dir, "hax")
		c.shows("Edit exercises/hax/hax.go")
		require.NoError(t, leave(c))
		require.NoError(t, c.cmd.Wait())
		assert.True(t, c.restored())
	}
}
