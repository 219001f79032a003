package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/build"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/sandbox"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/toolchain"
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
	if finding.Wait(); err != nil || toolsErr != nil {
		return nil, cmp.Or(err, toolsErr)
	}
	builder, err := build.New(c, tools, a.whileSlow)
	if err != nil {
		return nil, err
	}
	return &grading.Grader{Course: c, Builder: builder, Sandbox: sandbox.Detect()}, nil
}

// whileSlow shows that the grader is alive, if it takes long to call done.
func (a *app) whileSlow() (done func()) {
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for said := "Compiling Go's standard library, which happens only once "; ; said = "." {
			select {
			case <-time.After(time.Second):
				_, _ = io.WriteString(a.stderr, said)
			case <-stop:
				if said == "." {
					_, _ = io.WriteString(a.stderr, " done\r\n")
				}
				return
			}
		}
	}()
	return func() { close(stop); <-stopped }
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
		if name = strings.ToLower(strings.TrimSuffix(name, ".go")); !slices.Contains(known, name) {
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

// command writes a command of this program's, as the user would type it here.
func (a *app) command(c *course.Course, args ...string) string {
	words := []string{"grader"}
	if program, _ := os.Executable(); strings.Contains(program, "go-build") && c.Dir != "" {
		// It was started by go run, so there is no grader on the PATH.
		main := relative(filepath.Join(c.Dir, "cmd", "grader"))
		if !strings.HasPrefix(main, ".") && !filepath.IsAbs(main) {
			main = "./" + main
		}
		words = []string{"go", "run", main}
	}
	if words = append(words, args...); a.courseDir != "" {
		words = append(words, "--course", a.courseDir)
	}
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	return strings.Join(words, " ")
}

// relative shortens a path by starting it at the current folder.
func relative(path string) string {
	here, _ := os.Getwd()
	if rel, err := filepath.Rel(here, path); err == nil && len(rel) < len(path) {
		return filepath.ToSlash(rel)
	}
	return path
}

var bareWord = regexp.MustCompile(`^[\w./:=+-]+$`)

func shellQuote(word string) string {
	switch {
	case bareWord.MatchString(word):
		return word
	case runtime.GOOS == "windows":
		return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
