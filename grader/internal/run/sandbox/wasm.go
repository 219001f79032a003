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
// The grader in a student's workspace is built without it.
var WasmHost = &child.Program{Name: "wasm-host"}

// WasmSlowdown is how many times as long code may take in WebAssembly as it may natively.
const WasmSlowdown = 10

// SleepLimitMessage is the fatal error that [WasmHost] prints when a call sleeps past its time limit.
const SleepLimitMessage = "asleep for too long"

// compileOnly, given as the memory limit, makes [WasmHost] compile a program without running it.
const compileOnly = 0

// IsWasm reports whether workers must be built for WebAssembly.
func (s Sandbox) IsWasm() bool { return s.wasm }

// ScaleTimeout returns how long to wait, in this sandbox, for work that may take limit natively.
func (s Sandbox) ScaleTimeout(limit time.Duration) time.Duration {
	if s.wasm {
		return WasmSlowdown * limit
	}
	return limit
}

// Command returns a command that runs the worker at the path program, with an empty environment.
// memoryBytes limits a WebAssembly worker only; for a native worker, see [LimitMemory].
func (s Sandbox) Command(program string, memoryBytes int) (*exec.Cmd, error) {
	if s.wasm {
		return hostCommand(context.Background(), program, memoryBytes)
	}
	cmd := exec.Command(program)
	cmd.Env = []string{}
	return cmd, nil
}

// hostCommand returns a command that runs a WebAssembly program in [WasmHost], with a limit on its memory.
func hostCommand(ctx context.Context, program string, memoryBytes int) (*exec.Cmd, error) {
	return WasmHost.Command(ctx, program, strconv.Itoa(memoryBytes))
}

// Precompile compiles a WebAssembly program to machine code, and leaves that code in a folder
// beside the program, so that each worker that runs the program starts quickly.
func Precompile(ctx context.Context, program string) error {
	cmd, err := hostCommand(ctx, program, compileOnly)
	if err != nil {
		return err
	}
	KillWithParent(cmd)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("cannot prepare the WebAssembly sandbox: %w: %.500s", err, out)
	}
	return nil
}
