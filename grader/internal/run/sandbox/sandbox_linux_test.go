package sandbox_test

import (
	"math"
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
	case "multipath":
		var dialer net.Dialer
		dialer.SetMultipathTCP(true)
		_, err = dialer.Dial("tcp", target)
	case "listen":
		_, err = net.Listen("tcp", target)
	case "listen-udp":
		_, err = net.ListenPacket("udp", target)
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
			for _, a := range newAttempts(t, program) {
				assert.Equal(t, s == none, succeeds(t, program, s, a.argument), a.argument)
			}
			assert.False(t, succeeds(t, program, s, "environment"))
		})
	}
	if landlock := full.OnlyLandlock(); landlock != none {
		for _, a := range newAttempts(t, program) {
			succeeded := succeeds(t, program, landlock, a.argument)
			if landlock.LandlockABI() >= a.landlockABI {
				assert.False(t, succeeded, "Landlock alone: %s", a.argument)
			} else {
				t.Logf("Landlock alone need not stop %q; it succeeded: %t", a.argument, succeeded)
			}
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

// An attempt is something for the probe to try.
type attempt struct {
	argument    string
	landlockABI int // the first version of Landlock that stops the attempt without seccomp
}

// never is the landlockABI of an attempt that only seccomp is known to stop.
const never = math.MaxInt

// listen starts a listener that lasts until the end of the test, and returns its address.
func listen(t *testing.T, network, address string) string {
	listener, err := net.Listen(network, address)
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener.Addr().String()
}

// newAttempts returns the attempts, with new files, new listeners and a new process for them to use.
func newAttempts(t *testing.T, program string) []attempt {
	udp, err := net.ListenPacket("udp", "127.0.0.1:0")
	require.NoError(t, err)
	// The path of a socket may have only about 100 bytes, and t.TempDir holds the name of the test.
	socketDir, err := os.MkdirTemp("", "socket-") //nolint:usetesting // see above
	require.NoError(t, err)
	bystander := exec.CommandContext(t.Context(), "sleep", "60")
	require.NoError(t, bystander.Start())
	t.Cleanup(func() {
		_ = udp.Close()
		_ = os.RemoveAll(socketDir)
		_ = bystander.Wait()
	})
	tcp := listen(t, "tcp", "127.0.0.1:0")
	pid := strconv.Itoa(bystander.Process.Pid)
	attempts := []attempt{
		{"read-in-init", 1},
		{"read " + newFile(t), 1},
		{"list " + t.TempDir(), 1},
		{"write " + filepath.Join(t.TempDir(), "new"), 1},
		{"remove " + newFile(t), 1},
		{"run " + program, 1},
		{"chmod " + newFile(t), never},
		{"tcp " + tcp, 4},
		{"unix " + listen(t, "unix", "@huffgrade-test-"+pid), 6},
		{"unix " + listen(t, "unix", filepath.Join(socketDir, "s")), 9},
		{"udp " + udp.LocalAddr().String(), 10},
		{"listen-udp 127.0.0.1:0", 10},
		{"multipath " + tcp, never},
		{"listen 127.0.0.1:0", never}, // Go's listeners use Multipath TCP
	}
	// Some kernels forbid tracing a sibling whatever the sandbox does.
	if succeeds(t, program, sandbox.Sandbox{}, "trace "+pid) {
		attempts = append(attempts, attempt{"trace " + pid, 1})
	}
	return append(attempts, attempt{"signal " + pid, 6})
}

// succeeds runs the probe in the sandbox s, and reports whether its attempt worked.
func succeeds(t *testing.T, program string, s sandbox.Sandbox, argument string) bool {
	limits := course.Limits{
		Steps: 1e6, Time: 10 * time.Second, Memory: 64 << 20, Stack: 1 << 20, Output: 1 << 20, Answer: 1 << 20,
	}
	w := worker.Worker{Program: program, Limits: limits, Sandbox: s}
	defer w.Stop()
	outcome, err := w.Call(t.Context(), call.Request{
		Func:   "wordfreq.WordFrequencies",
		Args:   []value.Value{value.Text(argument)},
		Limits: call.Limits{Steps: 1e6, Time: limits.Time},
	})
	require.NoError(t, err)
	require.Equal(t, call.None, outcome.Fault, "%s: %+v", argument, outcome)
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
