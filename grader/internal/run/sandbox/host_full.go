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

// hostMain takes the path of a WebAssembly program and its memory limit in bytes.
func hostMain(args []string) int {
	memoryBytes, _ := strconv.Atoi(args[1])
	err := runHost(args[0], memoryBytes)
	if exit, ok := errors.AsType[*sys.ExitError](err); ok {
		return int(exit.ExitCode())
	}
	if err != nil {
		// A trap, such as the host's own stack overflow, is worded as Go's runtime would.
		first, _, _ := strings.Cut(err.Error(), "\n")
		crash(first)
	}
	return 0
}

func crash(why string) {
	fmt.Fprintf(os.Stderr, "fatal error: %s\n\n", why)
	os.Exit(2)
}

const pageBytes = 64 << 10

// runHost gives the program the standard streams, clocks and random numbers, and nothing
// else. Given no memory, it only translates it.
func runHost(program string, memoryBytes int) error {
	// The program's memory is one large object, and the rest is little or soon gone.
	debug.SetGCPercent(400)
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	binary, err := os.ReadFile(program)
	if err != nil {
		return err
	}
	cache, err := wazero.NewCompilationCacheWithDir(program + ".code")
	if err != nil {
		return err
	}
	r := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfig().WithCompilationCache(cache).WithDebugInfoEnabled(false).
		WithMemoryLimitPages(uint32((memoryBytes+runtimeMappings)/pageBytes)).WithMemoryCapacityFromMax(true))
	compiled, err := r.CompileModule(ctx, binary)
	if err != nil || memoryBytes == 0 {
		return err
	}
	c := &clock{began: time.Now()}
	_, wasiErr := wasi_snapshot_preview1.Instantiate(ctx, r)
	_, ownErr := r.NewHostModuleBuilder("grader").NewFunctionBuilder().WithFunc(c.allowSleep).Export("allow_sleep").Instantiate(ctx)
	if err := errors.Join(wasiErr, ownErr); err != nil {
		return err
	}
	// As plain streams, so that it gets no file to work on.
	config := wazero.NewModuleConfig().WithArgs("worker").WithRandSource(rand.Reader).
		WithStdin(struct{ io.Reader }{os.Stdin}).WithStdout(struct{ io.Writer }{os.Stdout}).WithStderr(struct{ io.Writer }{os.Stderr}).
		WithNanotime(c.nanotime, 1).WithWalltime(c.walltime, 1).WithNanosleep(c.sleep)
	_, err = r.InstantiateModule(ctx, compiled, config)
	return err
}

// A clock jumps ahead when the program sleeps.
type clock struct {
	began         time.Time
	skipped, left time.Duration
}

func (c *clock) allowSleep(nanoseconds int64) { c.left = time.Duration(nanoseconds) }

func (c *clock) sleep(nanoseconds int64) {
	c.skipped, c.left = c.skipped+time.Duration(nanoseconds), c.left-time.Duration(nanoseconds)
	if c.left < 0 {
		crash(SleepLimitMessage)
	}
}

func (c *clock) nanotime() int64 { return 1 + int64(time.Since(c.began)+c.skipped) }

func (c *clock) walltime() (seconds int64, nanoseconds int32) {
	now := time.Now().Add(c.skipped)
	return now.Unix(), int32(now.Nanosecond())
}
