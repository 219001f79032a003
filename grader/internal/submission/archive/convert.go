package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/child"
)

// Converter is the child process that turns an archive of another format into a zip.
// Those formats state how much memory unpacking needs, and a few bytes can ask for any
// amount, so they are unpacked in a process that may die without harm.
// A workspace's grader leaves the converter out.
var Converter = &child.Program{Name: "archive-converter"}

// converterTimeout is how long the converter may take over one archive.
const converterTimeout = 2 * time.Minute

// The converter's exit codes for a failure, which it explains on its standard error.
// They start at 3 because a Go program that crashes exits with 2.
const (
	exitMachineFailure = 3 + iota // The zip could not be written.
	exitRefused                   // The archive is at fault.
)

// convertInChild runs the [Converter] to write the content of the archive src to dst as a zip.
// If src is one compressed file and not an archive, the zip calls that file singleFileName.
// The error is a skippable [*Refusal] if the archive is at fault.
func convertInChild(dst, src *os.File, kind format, singleFileName string) error {
	if _, err := src.Seek(0, io.SeekStart); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), converterTimeout)
	defer cancel()
	cmd, err := Converter.Command(ctx, string(kind), strings.ReplaceAll(singleFileName, "\x00", ""))
	if err != nil {
		return err
	}
	var stderr strings.Builder
	cmd.Env = append(os.Environ(), cmd.Env...)
	cmd.Stdin = src
	cmd.Stdout = dst
	cmd.Stderr = &stderr

	exit, exited := errors.AsType[*exec.ExitError](cmd.Run())
	if cmd.ProcessState != nil && cmd.ProcessState.Success() {
		return nil
	}
	killedBeforeTimeout := exited && exit.ExitCode() < 0 && ctx.Err() == nil
	switch {
	case !exited, killedBeforeTimeout, exit.ExitCode() == exitMachineFailure:
		reason := cmp.Or(stderr.String(), "the process did not run to its end")
		return fmt.Errorf("unpacking a %s archive failed: %s", kind, reason)
	case exit.ExitCode() == exitRefused:
		return unreadablef("%.200s", stderr.String())
	}
	// The converter crashed or ran out of time.
	return unreadablef("it is a damaged %s archive", kind)
}
