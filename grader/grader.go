// Package grader is the autograder as a program. A course that has a kit of its
// own builds its grader from a main function of one line:
//
//	func main() { grader.Main(grader.Config{Kit: judges.Kit()}) }
package grader

import (
	"embed"
	"io/fs"
	"os"
	"runtime/debug"

	"example.com/huffgrade/grader/internal/child"
	"example.com/huffgrade/grader/internal/cli"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/analyzer"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/kit"
)

// source goes into every workspace, so that a student needs nothing but Go.
// The pattern leaves out testdata, and needs no folder to be there.
//
//go:embed *.go [a-s]*
var source embed.FS

// Config is what a build of the grader carries.
type Config struct {
	// Kit serves the courses whose course.yaml names it.
	Kit kit.Kit
	// Cases and Solutions are the folders of that name in a course to use when
	// there is none on disk. Both may be nil.
	Cases, Solutions fs.FS
}

// Main runs the command line and exits. The grader also starts its own executable
// to run child processes, so call Main before doing anything else.
func Main(config Config) {
	child.Dispatch(analyzer.Program, sandbox.WasmHost, archive.Converter)

	// Grading keeps little alive, so the collector can run seldom. The soft limit
	// keeps the process small when more is alive.
	debug.SetGCPercent(400)
	debug.SetMemoryLimit(72 << 20)

	finder := course.Finder{Kit: config.Kit, Cases: config.Cases, Solutions: config.Solutions, Engine: source}
	os.Exit(cli.Run(finder, os.Args[1:]))
}
