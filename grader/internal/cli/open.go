package cli

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/suggest"
)

// source finds the course: by --course, else above the current folder, else built in.
func (a *app) source() (course.Source, error) {
	if a.courseDir != "" {
		return course.Open(a.courseDir)
	}
	source, err := course.Find()
	if errors.Is(err, course.ErrNotFound) && a.Cases != nil {
		return course.Carried(a.Cases, a.Solutions), nil
	}
	return source, err
}

// sourceOnDisk is for the commands that change files.
func (a *app) sourceOnDisk() (course.Source, error) {
	source, err := a.source()
	if err == nil && source.Dir == "" {
		return source, errors.New("there is no course or workspace here; go to one, give --course DIR, or make a workspace with grader init DIR")
	}
	return source, err
}

func (a *app) load(options course.Options) (*course.Course, error) {
	source, err := a.source()
	if err != nil {
		return nil, err
	}
	return course.Load(source, a.Kit, options)
}

// grader reads the course while it looks for Go. The caller must close the builder.
func (a *app) grader(ctx context.Context, options course.Options) (*grading.Grader, error) {
	var tools *toolchain.Toolchain
	var toolsErr error
	var finding sync.WaitGroup
	finding.Go(func() { tools, toolsErr = toolchain.Find(ctx) })
	c, err := a.load(options)
	finding.Wait()
	if err != nil || toolsErr != nil {
		return nil, cmp.Or(err, toolsErr)
	}
	// From here on little stays live, so collect seldom; but often enough to stay small.
	debug.SetGCPercent(400)
	debug.SetMemoryLimit(72 << 20)
	builder, err := build.New(c, tools, a.whileSlow)
	if err != nil {
		return nil, err
	}
	return &grading.Grader{Course: c, Builder: builder, Sandbox: sandbox.Detect()}, nil
}

// exerciseNames reads arguments such as decode, ./exercises/decode/ and
// exercises/decode/decode.go.
func exerciseNames(known, args []string) ([]string, error) {
	var names []string
	for _, arg := range args {
		name := filepath.Base(arg)
		if abs, err := filepath.Abs(arg); err == nil && arg == "." {
			name = filepath.Base(abs)
		}
		name = strings.ToLower(strings.TrimSuffix(name, ".go"))
		if !slices.Contains(known, name) {
			return nil, errors.New(suggest.Unknown("exercise", arg, known))
		}
		names = append(names, name)
	}
	return names, nil
}

func (a *app) completeExercises(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	var manifest course.Manifest
	if source, err := a.source(); err == nil {
		manifest, _ = course.ReadManifest(source)
	}
	return manifest.Order, cobra.ShellCompDirectiveNoFileComp
}
