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

// Open reads the course and looks for Go. The caller must close the grader.
func (env Env) Open(ctx context.Context, options course.Options) (*Grader, error) {
	g, err := env.OpenEarly(ctx, options)
	if err != nil {
		return nil, err
	}
	if err := g.awaitCases(); err != nil {
		g.Close()
		return nil, err
	}
	return g, nil
}

// OpenEarly is like Open, but returns the course's outline while its cases are still
// being read. Grade compiles meanwhile, and returns any mistakes in them.
func (env Env) OpenEarly(ctx context.Context, options course.Options) (*Grader, error) {
	var tools *toolchain.Toolchain
	var toolsErr error
	var finding sync.WaitGroup
	// Little stays live, so collect seldom; but often enough to stay small.
	debug.SetGCPercent(400)
	source, err := env.Source()
	finding.Go(func() { tools, toolsErr = toolchain.Find(ctx, source.Dir) })
	var c *course.Course
	if err == nil {
		c, err = course.Outline(source, env.Kit)
	}
	read := sync.OnceValue(func() error {
		// A large case file may need more.
		defer debug.SetMemoryLimit(72 << 20)
		return c.ReadCases(options)
	})
	if err == nil {
		go read() //nolint:errcheck // awaitCases returns it
	}
	finding.Wait()
	if err != nil || toolsErr != nil {
		return nil, cmp.Or(err, toolsErr)
	}
	builder, err := build.New(c, tools, env.WhileSlow)
	if err != nil {
		return nil, err
	}
	return &Grader{Course: c, Builder: builder, Sandbox: sandbox.Detect(), read: read}, nil
}

// Confine chooses the sandbox, as [sandbox.Choose] does. It must come before any grading.
func (g *Grader) Confine(choice string, strangers bool) (err error) {
	if g.Sandbox, err = sandbox.Choose(choice, g.Sandbox, strangers); err == nil && g.Sandbox.IsWasm() {
		err = g.Builder.UseWasm()
	}
	return err
}

func (g *Grader) awaitCases() error {
	if g.read == nil {
		return nil
	}
	return g.read()
}

// Close tidies what the grader has built.
func (g *Grader) Close() { g.Builder.Close() }

// Style returns how to show a report of c. The commands that it offers get flags.
func (env Env) Style(c *course.Course, flags ...string) render.Options {
	if env.Dir != "" {
		flags = append(slices.Clone(flags), "--course", env.Dir)
	}
	style := render.Options{Color: env.Color, Command: func(args ...string) string {
		return console.Command(c.Dir, slices.Concat(args, flags)...)
	}}
	style.Columns, style.Rows = console.Size()
	return style
}
