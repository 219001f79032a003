package sandbox

import (
	"context"
	"fmt"
	"os/exec"
	"strconv"
	"time"

	"example.com/huffgrade/grader/internal/child"
)

// WasmHost is the child process in which one WebAssembly worker runs. The worker is
// therefore watched and ended like any other, and no two students share a process.
// A workspace's grader leaves it out.
var WasmHost = &child.Program{Name: "wasm-host"}

// WasmSlowdown is how many times as long code may take in WebAssembly.
const WasmSlowdown = 10

// SleepLimitMessage is the host's fatal error for a call that sleeps past its limit.
const SleepLimitMessage = "asleep for too long"

// IsWasm reports whether workers must be built for WebAssembly.
func (s Sandbox) IsWasm() bool { return s.wasm }

// ScaleTimeout returns how long to wait for what natively may take limit.
func (s Sandbox) ScaleTimeout(limit time.Duration) time.Duration {
	if s.wasm {
		return WasmSlowdown * limit
	}
	return limit
}

// Command returns one that runs a worker, with an empty environment.
func (s Sandbox) Command(program string, memoryBytes int) (*exec.Cmd, error) {
	if s.wasm {
		return host(context.Background(), program, memoryBytes)
	}
	cmd := exec.Command(program)
	cmd.Env = []string{}
	return cmd, nil
}

func host(ctx context.Context, program string, memoryBytes int) (*exec.Cmd, error) {
	return WasmHost.Command(ctx, program, strconv.Itoa(memoryBytes))
}

// Precompile leaves the machine code of a WebAssembly program in a folder beside it.
func Precompile(ctx context.Context, program string) error {
	cmd, err := host(ctx, program, 0)
	if err != nil {
		return err
	}
	KillWithParent(cmd)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("cannot prepare the WebAssembly sandbox: %w: %.500s", err, out)
	}
	return nil
}
