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

// Limits bound one run of the compiler or the linker.
type Limits struct {
	Time   time.Duration
	Memory int
}

// A Rejection is a tool's refusal of its input. Any other error is the machine's.
type Rejection struct {
	Output  string
	AtLimit bool // it ran out of time or memory
}

func (r *Rejection) Error() string { return r.Output }

// Run runs "compile", "link" or "vet" in dir.
func (t *Toolchain) Run(ctx context.Context, limits Limits, dir, tool string, args ...string) error {
	limited, cancel := context.WithTimeout(ctx, limits.Time)
	defer cancel()
	cmd := exec.CommandContext(limited, t.tool(tool), args...)
	var output firstBytes
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &output, &output
	// A short run is quicker with one thread, and without collecting until it must.
	cmd.Env = slices.Concat(t.env, []string{"GOMAXPROCS=1", "GOGC=off", fmt.Sprintf("GOMEMLIMIT=%d", limits.Memory/2)})
	sandbox.KillWithParent(cmd)
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("cannot run Go's %s tool: %w", tool, err)
	}
	sandbox.LimitMemory(cmd.Process.Pid, limits.Memory)
	err := cmd.Wait()
	text := strings.TrimSpace(string(output))
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case limited.Err() != nil:
		return &Rejection{fmt.Sprintf("building it took more than %v", limits.Time), true}
	case outOfMemory.MatchString(text):
		return &Rejection{fmt.Sprintf("building it took more than %d MiB of memory", limits.Memory>>20), true}
	case !cmd.ProcessState.Exited() || machineFault.MatchString(text) || crashed.MatchString(text) && !strings.Contains(text, "internal compiler error"):
		return fmt.Errorf("cannot build: %s: %w: %s", tool, err, text)
	}
	return &Rejection{Output: text}
}

// The compiler quotes source in its messages, so these are anchored where no
// message about a student's file can put their text.
var (
	outOfMemory  = regexp.MustCompile(`(?m)^(fatal error|runtime): .*(out of memory|cannot allocate|stack overflow)`)
	crashed      = regexp.MustCompile(`(?m)^(goroutine \d+ |SIG[A-Z]+: |fatal error: |runtime: )|\A\z`)
	machineFault = regexp.MustCompile(`(?mi)^[^"'` + "`" + `\n]*: (no space left on device|disk quota exceeded|file too large|input/output error|too many open files|there is not enough space on the disk\.)$`)
)

// firstBytes keeps the start of what is written to it.
type firstBytes []byte

func (b *firstBytes) Write(p []byte) (int, error) {
	*b = append(*b, p[:min(len(p), 16<<10-len(*b))]...)
	return len(p), nil
}
