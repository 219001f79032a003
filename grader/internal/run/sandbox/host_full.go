package sandbox

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
	"github.com/tetratelabs/wazero/sys"
)

func init() { WasmHost.Main = hostMain }

// wasmPageBytes is the unit in which WebAssembly measures memory.
const wasmPageBytes = 64 << 10

// hostMain is the main function of [WasmHost]. Its arguments are the path of a WebAssembly program and the
// program's memory limit in bytes. It returns the program's exit code. If the program cannot be loaded or
// traps, hostMain prints a fatal error and ends the process instead.
func hostMain(args []string) int {
	// The program's memory is one large object, and everything else is small or soon garbage.
	debug.SetGCPercent(400)
	memoryBytes, _ := strconv.Atoi(args[1])
	err := compileAndRun(args[0], memoryBytes)
	if exit, ok := errors.AsType[*sys.ExitError](err); ok {
		return int(exit.ExitCode())
	}
	if err != nil {
		// This includes a trap, such as an overflow of the host's own stack.
		firstLine, _, _ := strings.Cut(err.Error(), "\n")
		exitWithFatalError(firstLine)
	}
	return 0
}

// exitWithFatalError prints a message and ends the process as Go's runtime does for a fatal
// error, so that the grader reads it like the crash of a native worker.
func exitWithFatalError(message string) {
	fmt.Fprintf(os.Stderr, "fatal error: %s\n\n", message)
	os.Exit(2)
}

// compileAndRun compiles the WebAssembly program at a path, or loads the machine code that is
// cached beside it. Unless memoryBytes is compileOnly, it then runs the program to its end.
func compileAndRun(program string, memoryBytes int) error {
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	binary, err := os.ReadFile(program)
	if err != nil {
		return err
	}
	cache, err := wazero.NewCompilationCacheWithDir(program + ".code")
	if err != nil {
		return err
	}
	config := wazero.NewRuntimeConfig().
		WithCompilationCache(cache).
		WithDebugInfoEnabled(false).
		WithMemoryLimitPages(uint32((memoryBytes + runtimeOverheadBytes) / wasmPageBytes)).
		WithMemoryCapacityFromMax(true)
	wasmRuntime := wazero.NewRuntimeWithConfig(ctx, config)
	module, err := wasmRuntime.CompileModule(ctx, binary)
	if err != nil || memoryBytes == compileOnly {
		return err
	}
	return runModule(ctx, wasmRuntime, module)
}

// runModule runs a compiled worker. It gives the worker the standard streams, clocks, random
// numbers and the function allow_sleep, and nothing else.
func runModule(ctx context.Context, wasmRuntime wazero.Runtime, module wazero.CompiledModule) error {
	clock := &skippingClock{started: time.Now()}
	_, wasiErr := wasi_snapshot_preview1.Instantiate(ctx, wasmRuntime)
	_, graderErr := wasmRuntime.NewHostModuleBuilder("grader").
		NewFunctionBuilder().WithFunc(clock.allowSleep).Export("allow_sleep").
		Instantiate(ctx)
	if err := errors.Join(wasiErr, graderErr); err != nil {
		return err
	}
	// The structs hide that the streams are files, so that the worker gets no file to work on.
	config := wazero.NewModuleConfig().
		WithArgs("worker").
		WithRandSource(rand.Reader).
		WithStdin(struct{ io.Reader }{os.Stdin}).
		WithStdout(struct{ io.Writer }{os.Stdout}).
		WithStderr(struct{ io.Writer }{os.Stderr}).
		WithNanotime(clock.nanotime, 1).
		WithWalltime(clock.walltime, 1).
		WithNanosleep(clock.sleep)
	_, err := wasmRuntime.InstantiateModule(ctx, module, config)
	return err
}

// A skippingClock is a WebAssembly worker's clock. When the worker sleeps, the clock jumps
// ahead instead of waiting.
type skippingClock struct {
	started   time.Time
	skipped   time.Duration // the total of all the jumps
	sleepLeft time.Duration // how much longer the current call may sleep
}

// allowSleep sets the total time for which the worker may sleep from now on, and discards any time that was
// left. The worker calls it as the host function allow_sleep, once while it starts and again before each call
// of the student's code.
func (c *skippingClock) allowSleep(nanoseconds int64) { c.sleepLeft = time.Duration(nanoseconds) }

// sleep moves the clock ahead and returns at once. If the worker has now slept for longer than
// it is allowed to, sleep ends the process with [SleepLimitMessage].
func (c *skippingClock) sleep(nanoseconds int64) {
	c.skipped += time.Duration(nanoseconds)
	c.sleepLeft -= time.Duration(nanoseconds)
	if c.sleepLeft < 0 {
		exitWithFatalError(SleepLimitMessage)
	}
}

// nanotime returns the monotonic time in nanoseconds. It is never zero, which Go's runtime would reject.
func (c *skippingClock) nanotime() int64 { return 1 + int64(time.Since(c.started)+c.skipped) }

// walltime returns the time since 1970, with the jumps included.
func (c *skippingClock) walltime() (seconds int64, nanoseconds int32) {
	now := time.Now().Add(c.skipped)
	return now.Unix(), int32(now.Nanosecond())
}
