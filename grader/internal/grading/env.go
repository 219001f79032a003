package grading

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// An Env is what every command starts from.
type Env struct {
	course.Finder
	console.Console
}

// Open reads the course while it looks for Go. The caller must close the grader.
func (env Env) Open(ctx context.Context, options course.Options) (*Grader, error) {
	var tools *toolchain.Toolchain
	var toolsErr error
	var finding sync.WaitGroup
	finding.Go(func() { tools, toolsErr = toolchain.Find(ctx) })
	c, err := env.Load(options)
	finding.Wait()
	if err != nil || toolsErr != nil {
		return nil, cmp.Or(err, toolsErr)
	}
	// From here on little stays live, so collect seldom; but often enough to stay small.
	debug.SetGCPercent(400)
	debug.SetMemoryLimit(72 << 20)
	builder, err := build.New(c, tools, env.WhileSlow)
	if err != nil {
		return nil, err
	}
	return &Grader{Course: c, Builder: builder, Sandbox: sandbox.Detect()}, nil
}

// Close tidies what the grader has built.
func (g *Grader) Close() { g.Builder.Close() }

// Style returns how to show a report of c. The commands that it offers get flags.
func (env Env) Style(c *course.Course, flags ...string) render.Options {
	if env.Dir != "" {
		flags = append(slices.Clone(flags), "--course", env.Dir)
	}
	return render.Options{Color: env.Color, Command: func(args ...string) string {
		return console.Command(c.Dir, slices.Concat(args, flags)...)
	}}
}
