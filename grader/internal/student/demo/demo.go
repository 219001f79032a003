// Package demo implements "grader demo". A course's kit provides the demo, and this package
// gives it a text to work on and a way to call the student's functions.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/kit"
)

// Options holds the arguments and flags of "grader demo".
type Options struct {
	Origin      submission.Origin // where the code to run is
	PicturesDir string            // the folder to save pictures in, or "" to save none
	Args        []string          // empty, or the name of one text file, where "-" is standard input
}

// Run prints the course's demo. It returns false and no error if the student's code was not
// ready for all of the demo, in which case the demo's output says what is missing.
func Run(ctx context.Context, env grading.Env, options Options) (complete bool, err error) {
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return false, err
	}
	defer g.Close()
	if g.Course.Kit.Demo == nil {
		return false, errors.New("this course has no demo")
	}
	if info, err := os.Stat(options.PicturesDir); err == nil && !info.IsDir() {
		return false, fmt.Errorf("--svg needs a folder, and %s is a file; write demo FILE --svg DIR",
			options.PicturesDir)
	}
	title, text, err := readText(ctx, g.Course, options.Args, os.Stdin)
	if err != nil {
		return false, err
	}
	s, err := options.Origin.Read(g.Course)
	if err != nil {
		return false, err
	}

	session := g.Session(s, func(limits course.Limits) course.Limits { return scaleLimits(limits, len(text)) })
	defer session.Close()
	calls := caller{course: g.Course, session: session}
	pictures := pictureSaver{dir: options.PicturesDir, console: env.Console}
	stage := kit.Stage{
		Title: title,
		Text:  text,
		Out:   escapingWriter{env.Out},
		Call:  func(name string, args ...kit.Value) (kit.Answer, error) { return calls.call(ctx, name, args) },
	}
	if options.PicturesDir != "" {
		stage.Save = pictures.save
	}
	if g.Course.Kit.Demo(stage) != nil {
		return false, cmp.Or(calls.graderErr, pictures.err)
	}
	return true, nil
}

// A pictureSaver writes a demo's pictures to files.
type pictureSaver struct {
	dir     string
	console console.Console
	err     error // the first error from writing a picture
}

// save writes an SVG picture to the named file in p.dir, and prints the file's path. After any picture has
// failed to be written, save still tries to write, but prints nothing and returns that first error.
func (p *pictureSaver) save(name, svg string) error {
	path := filepath.Join(p.dir, name)
	p.err = cmp.Or(p.err, textfile.Write(path, []byte(svg)))
	if p.err == nil {
		p.console.Printf("wrote %s", path)
	}
	return p.err
}

// An escapingWriter escapes control characters, so that a student's text cannot pass through
// a kit and give commands to the terminal.
type escapingWriter struct{ out io.Writer }

// Write writes p with its control characters escaped, and returns len(p).
func (w escapingWriter) Write(p []byte) (int, error) {
	_, err := io.WriteString(w.out, plain.Escape(string(p)))
	return len(p), err
}
