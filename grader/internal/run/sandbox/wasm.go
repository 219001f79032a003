package sandbox

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// A WebAssembly worker runs in a process of this same program, its host. So it is
// watched and ended like any other, and no two students share a process.
const hostKey = "HUFFGRADE_WASM_HOST"

// hasWasm is false in a workspace.
var hasWasm bool

// WasmSlowness is how many times as long code may take in WebAssembly.
const WasmSlowness = 10

// Overslept is the host's fatal error for a call that sleeps past its limit.
const Overslept = "asleep for too long"

// IsWasm reports whether workers must be built for WebAssembly.
func (s Sandbox) IsWasm() bool { return s.wasm }

// Stretch returns how long to wait for what natively may take limit.
func (s Sandbox) Stretch(limit time.Duration) time.Duration {
	if s.wasm {
		return WasmSlowness * limit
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
	self, err := os.Executable()
	cmd := exec.CommandContext(ctx, self)
	cmd.Env = []string{fmt.Sprintf("%s=%d %s", hostKey, memoryBytes, program)}
	return cmd, err
}

// Translate leaves the machine code of a WebAssembly program in a folder beside it.
func Translate(ctx context.Context, program string) error {
	cmd, err := host(ctx, program, 0)
	if err != nil {
		return err
	}
	Tether(cmd)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("cannot prepare the WebAssembly sandbox: %w: %.500s", err, out)
	}
	return nil
}
