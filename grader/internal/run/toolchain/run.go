package toolchain

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/run/sandbox"
)

// Limits bound one run of the compiler, the linker or vet.
type Limits struct {
	Time   time.Duration
	Memory int // in bytes; enforced on Linux only
}

// OutOfTime returns the rejection of input that took longer than the limits allow.
func (l Limits) OutOfTime() *Rejection {
	return &Rejection{Output: fmt.Sprintf("building it took more than %v", l.Time), AtLimit: true}
}

// OutOfMemory returns the rejection of input that took more memory than the limits allow.
func (l Limits) OutOfMemory() *Rejection {
	return &Rejection{Output: fmt.Sprintf("building it took more than %d MiB of memory", l.Memory>>20), AtLimit: true}
}

// A Rejection is the error for a tool that refused its input, such as a compile error.
// Any other error from a tool is a fault of the machine, and not of the student's code.
type Rejection struct {
	// Output is what the tool printed, or a sentence about the limit if AtLimit is true.
	Output string
	// AtLimit is true if the tool ran out of time or memory.
	AtLimit bool
}

// Error returns r.Output.
func (r *Rejection) Error() string { return r.Output }

// Run runs the tool "compile", "link" or "vet" in dir, within limits. It returns a [*Rejection]
// if the input is to blame for a failure, and the context's error if ctx is done.
func (t *Toolchain) Run(ctx context.Context, limits Limits, dir, tool string, args ...string) error {
	var printed prefixBuffer
	cmd := exec.CommandContext(ctx, t.toolPath(tool), args...)
	cmd.Dir = dir
	cmd.Stdout = &printed
	cmd.Stderr = &printed
	// A short run is quicker with one thread, and with no garbage collection until memory is short.
	tuning := []string{"GOMAXPROCS=1", "GOGC=off", fmt.Sprintf("GOMEMLIMIT=%d", limits.Memory/2)}
	cmd.Env = slices.Concat(t.goCommand.env, tuning)
	sandbox.KillWithParent(cmd)
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("cannot run Go's %s tool: %w", tool, err)
	}
	sandbox.LimitMemory(cmd.Process.Pid, limits.Memory)
	stopTiming := sandbox.KillAfter(cmd.Process, limits.Time)
	err := cmd.Wait()
	timedOut := stopTiming()

	output := strings.TrimSpace(string(printed))
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case timedOut:
		return limits.OutOfTime()
	case RanOutOfMemory(output):
		return limits.OutOfMemory()
	case !cmd.ProcessState.Exited() || isMachineFault(output):
		return fmt.Errorf("cannot build: %s: %w: %s", tool, err, output)
	}
	return &Rejection{Output: output}
}

// These patterns classify what a failed tool printed. The compiler quotes source in its messages,
// so they are anchored where no message about a student's file can put the student's text.
var (
	outOfMemoryPattern = regexp.MustCompile(
		`(?m)^(fatal error|runtime): .*(out of memory|cannot allocate|stack overflow)`)
	// crashPattern also matches if the tool printed nothing.
	crashPattern     = regexp.MustCompile(`(?m)^(goroutine \d+ |SIG[A-Z]+: |fatal error: |runtime: )|\A\z`)
	fileErrorPattern = regexp.MustCompile("(?mi)^[^\"'`\\n]*: " +
		`(no space left on device|disk quota exceeded|file too large|input/output error|too many open files|` +
		`there is not enough space on the disk\.)$`)
)

// RanOutOfMemory reports whether the output of a Go program shows that it crashed for lack of memory or stack.
func RanOutOfMemory(output string) bool { return outOfMemoryPattern.MatchString(output) }

// isMachineFault reports whether the output of a failed tool shows that its input was not to
// blame: the disk or the system failed, or the tool crashed. An internal compiler error does
// not count as a crash, because the input causes it.
func isMachineFault(output string) bool {
	crashed := crashPattern.MatchString(output) && !strings.Contains(output, "internal compiler error")
	return crashed || fileErrorPattern.MatchString(output)
}

// maxOutputBytes is how much of a tool's output is kept.
const maxOutputBytes = 16 << 10

// A prefixBuffer is an io.Writer that keeps only the first maxOutputBytes written to it.
type prefixBuffer []byte

// Write keeps as much of p as there is room for, and always reports that it wrote all of p.
func (b *prefixBuffer) Write(p []byte) (int, error) {
	room := maxOutputBytes - len(*b)
	*b = append(*b, p[:min(len(p), room)]...)
	return len(p), nil
}
