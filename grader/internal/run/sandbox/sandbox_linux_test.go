package sandbox_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/worker"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// probe is a submission that attempts what its argument says, and answers with
// one pair if it succeeded.
const probe = `package wordfreq

import (
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"example.com/huffgrade/exercises/support"
)

var early = func() error { _, err := os.ReadFile(os.Args[0]); return err }()

func WordFrequencies(text string) []support.Pair {
	action, target, _ := strings.Cut(text, " ")
	var err error
	switch action {
	case "read-in-init":
		err = early
	case "read":
		_, err = os.ReadFile(target)
	case "list":
		_, err = os.ReadDir(target)
	case "write":
		err = os.WriteFile(target, nil, 0o666)
	case "remove":
		err = os.Remove(target)
	case "chmod":
		err = os.Chmod(target, 0o600)
	case "tcp", "udp", "unix":
		_, err = net.Dial(action, target)
	case "listen":
		_, err = net.Listen("tcp", target)
	case "run":
		err = exec.Command(target).Start()
	case "trace":
		_, err = os.Open("/proc/" + target + "/mem")
	case "signal":
		pid, _ := strconv.Atoi(target)
		p, _ := os.FindProcess(pid)
		err = p.Kill()
	case "environment":
		if len(os.Environ()) == 0 {
			return nil
		}
	}
	if err != nil {
		return nil
	}
	return make([]support.Pair, 1)
}
`

// Each attempt is also made with no sandbox, which shows that it is the sandbox that stops it.
func TestConfinement(t *testing.T) {
	t.Parallel()
	var none sandbox.Sandbox
	full := sandbox.Detect()
	if !full.Isolates() {
		t.Skip("this kernel offers", full)
	}
	program := os.Getenv("PROBE") // set by rerunAsNobody
	if program == "" {
		program = buildProbe(t)
	}
	for _, s := range []sandbox.Sandbox{none, full.OnlySeccomp(), full} {
		t.Run(s.String(), func(t *testing.T) {
			for _, attempt := range append(landlockAttempts(t, program), otherAttempts(t, program)...) {
				assert.Equal(t, s == none, succeeds(t, program, s, attempt), attempt)
			}
			assert.False(t, succeeds(t, program, s, "environment"))
		})
	}
	if landlock := full.OnlyLandlock(); landlock != none {
		for _, attempt := range landlockAttempts(t, program) {
			assert.False(t, succeeds(t, program, landlock, attempt), "Landlock alone: %s", attempt)
		}
	}
	if os.Getuid() == 0 {
		t.Run("as an ordinary user", func(t *testing.T) { rerunAsNobody(t, program) })
	}
}

// buildProbe builds a worker for the probe, and returns its path.
func buildProbe(t *testing.T) string {
	c := gradingtest.Course(t)
	p := inspect.Parse(c, "wordfreq", []inspect.File{{Name: "wordfreq.go", Source: []byte(probe)}})
	packages := map[string]*inspect.Package{"wordfreq": p}
	options := build.Options{}
	targets, err := gradingtest.Grader(t, c).Builder.Build(t.Context(), packages, options)
	require.NoError(t, err)
	require.Nil(t, targets["wordfreq"].Failure)
	return targets["wordfreq"].Program
}

// newFile makes a file in a new temporary folder, and returns its path.
func newFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, []byte("x"), 0o666))
	return path
}

// landlockAttempts returns arguments for the probe that even Landlock alone stops, with new files to use.
func landlockAttempts(t *testing.T, program string) []string {
	return []string{
		"read-in-init",
		"read " + newFile(t),
		"list " + t.TempDir(),
		"write " + filepath.Join(t.TempDir(), "new"),
		"remove " + newFile(t),
		"run " + program,
	}
}

// otherAttempts returns the rest of the arguments for the probe, with a new file, new listeners
// and a new process to use.
func otherAttempts(t *testing.T, program string) []string {
	tcp, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	udp, err := net.ListenPacket("udp", "127.0.0.1:0")
	require.NoError(t, err)
	unix, err := net.Listen("unix", fmt.Sprintf("@huffgrade-test-%d", os.Getpid()))
	require.NoError(t, err)
	bystander := exec.CommandContext(t.Context(), "sleep", "60")
	require.NoError(t, bystander.Start())
	t.Cleanup(func() {
		_ = tcp.Close()
		_ = udp.Close()
		_ = unix.Close()
		_ = bystander.Wait()
	})
	attempts := []string{
		"chmod " + newFile(t),
		"tcp " + tcp.Addr().String(),
		"udp " + udp.LocalAddr().String(),
		"unix " + unix.Addr().String(),
		"listen 127.0.0.1:0",
	}
	// Some kernels forbid tracing a sibling whatever the sandbox does.
	pid := strconv.Itoa(bystander.Process.Pid)
	if succeeds(t, program, sandbox.Sandbox{}, "trace "+pid) {
		attempts = append(attempts, "trace "+pid)
	}
	return append(attempts, "signal "+pid)
}

// succeeds runs the probe in the sandbox s, and reports whether its attempt worked.
func succeeds(t *testing.T, program string, s sandbox.Sandbox, attempt string) bool {
	limits := course.Limits{
		Steps: 1e6, Time: 10 * time.Second, Memory: 64 << 20, Stack: 1 << 20, Output: 1 << 20, Answer: 1 << 20,
	}
	w := worker.Worker{Program: program, Limits: limits, Sandbox: s}
	defer w.Stop()
	outcome, err := w.Call(t.Context(), call.Request{
		Func:   "wordfreq.WordFrequencies",
		Args:   []value.Value{value.Text(attempt)},
		Limits: call.Limits{Steps: 1e6, Time: limits.Time},
	})
	require.NoError(t, err)
	require.Equal(t, call.None, outcome.Fault, "%s: %+v", attempt, outcome)
	return len(outcome.Decoded(limits.Answer).Results[0].Items) == 1
}

// rerunAsNobody runs TestConfinement again as an ordinary user, from copies of the test and the probe.
func rerunAsNobody(t *testing.T, program string) {
	dir := t.TempDir()
	require.NoError(t, os.Chmod(filepath.Dir(dir), 0o755))
	require.NoError(t, os.Chmod(dir, 0o777))
	for from, to := range map[string]string{program: "probe", "/proc/self/exe": "test"} {
		data, err := os.ReadFile(from)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, to), data, 0o755))
	}
	cmd := exec.CommandContext(t.Context(), filepath.Join(dir, "test"), "-test.run=^TestConfinement$", "-test.v")
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "PROBE="+filepath.Join(dir, "probe"), "TMPDIR="+dir)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Contains(t, string(out), "--- PASS: TestConfinement ")
}
