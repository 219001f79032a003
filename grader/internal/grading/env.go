package grading

import (
	"cmp"
	"context"
	"os"
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// An Env is what every command starts from: a way to find the course, and the terminal.
type Env struct {
	course.Finder
	console.Console
}

// Load finds the course and reads it, with the cases of every kind of check.
func (env Env) Load(options course.Options) (*course.Course, error) {
	source, err := env.Source()
	if err != nil {
		return nil, err
	}
	return env.LoadFrom(source, options)
}

// LoadFrom is like Load, but reads the course in source.
func (env Env) LoadFrom(source course.Source, options course.Options) (*course.Course, error) {
	for _, kind := range newKinds() {
		if kind.Format != nil {
			options.Formats = append(options.Formats, kind.Format)
		}
	}
	return course.Load(source, env.Kit, options)
}

// Open reads the course and finds Go, and returns a grader that confines code with
// whatever this system's kernel offers. The caller must close the grader.
func (env Env) Open(ctx context.Context, options course.Options) (*Grader, error) {
	return env.OpenIn(ctx, sandbox.Detect(), options)
}

// OpenIn is like Open, but the grader runs code in the given sandbox.
func (env Env) OpenIn(ctx context.Context, box sandbox.Sandbox, options course.Options) (*Grader, error) {
	source, err := env.Source()
	if err != nil {
		return nil, err
	}
	var tools *toolchain.Toolchain
	var toolsErr error
	var finding sync.WaitGroup
	finding.Go(func() { tools, toolsErr = toolchain.Find(ctx, source.Dir) })
	c, err := env.LoadFrom(source, options)
	finding.Wait()
	if err := cmp.Or(err, toolsErr); err != nil {
		return nil, err
	}
	return New(c, tools, box, build.Config{CacheDir: os.Getenv("HUFFGRADE_CACHE"), ShowActivity: env.ShowActivity})
}

// New returns a grader of c that builds with tools and runs code in box. The caller must close it.
func New(c *course.Course, tools *toolchain.Toolchain, box sandbox.Sandbox, config build.Config) (*Grader, error) {
	if box.IsWasm() {
		tools = tools.ForWasm()
	}
	builder, err := build.New(c, tools, config)
	if err != nil {
		return nil, err
	}
	return &Grader{Tools: check.Tools{Course: c, Builder: builder, Sandbox: box}, Kinds: newKinds()}, nil
}

// Style returns the options for showing a report of c on this terminal. The flags are
// added to each command that the report suggests.
func (env Env) Style(c *course.Course, flags ...string) render.Options {
	if env.Dir != "" {
		flags = append(slices.Clone(flags), "--course", env.Dir)
	}
	style := render.Options{Color: env.Color, Command: func(args ...string) string {
		return console.Command(c.Dir, slices.Concat(args, flags)...)
	}}
	style.Columns, style.Rows = console.TerminalSize()
	return style
}
