package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/student/demo"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/kit"
)

func (a *app) demoCommand() *cobra.Command {
	var code whose
	var pictures string
	cmd := &cobra.Command{
		Use:   "demo [FILE]",
		Short: "Show your code at work on a text",
		Long:  "Show your code at work on the course's own text, on FILE, or on standard input\nif that is a pipe or FILE is -.",
		Example: `  grader demo
  grader demo book.txt --svg pictures
  echo to be or not to be | grader demo --solutions`,
		Args: takes(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.demo(cmd.Context(), code, pictures, args) },
	}
	code.addFlags(cmd)
	cmd.Flags().StringVar(&pictures, "svg", "", "also write pictures into `DIR`")
	return cmd
}

func (a *app) demo(ctx context.Context, code whose, pictures string, args []string) error {
	g, err := a.grader(ctx, course.Options{})
	if err != nil {
		return err
	}
	defer g.Builder.Close()
	if g.Course.Kit.Demo == nil {
		return errors.New("this course has no demo")
	}
	if info, err := os.Stat(pictures); err == nil && !info.IsDir() {
		return fmt.Errorf("--svg needs a folder, and %s is a file; write demo FILE --svg DIR", pictures)
	}
	debug.SetMemoryLimit(math.MaxInt64) // a book needs more than grading does
	stage := kit.Stage{Out: safeWriter{a.stdout}}
	if stage.Title, stage.Text, err = demoText(ctx, g.Course, args); err != nil {
		return err
	}
	s, err := code.read(g.Course)
	if err != nil {
		return err
	}
	var saveErr error
	if pictures != "" {
		stage.Save = func(name, svg string) error {
			path := filepath.Join(pictures, name)
			saveErr = cmp.Or(saveErr, textfile.Write(path, []byte(svg)))
			if saveErr == nil {
				a.sayf("wrote %s", path)
			}
			return saveErr
		}
	}
	if complete, err := demo.Run(ctx, g, s, stage); !complete {
		return cmp.Or(err, saveErr, errNotPassed)
	}
	return nil
}

func demoText(ctx context.Context, c *course.Course, args []string) (title, text string, err error) {
	var data []byte
	stdin, _ := os.Stdin.Stat()
	switch piped := stdin != nil && (stdin.Mode()&fs.ModeNamedPipe != 0 || stdin.Mode().IsRegular()); {
	case len(args) == 1 && args[0] != "-":
		var file *os.File
		if file, err = os.Open(args[0]); err == nil {
			defer file.Close()
			data, err = readSome(ctx, file)
		}
		title = args[0]
	case len(args) == 1 || piped:
		title = "standard input"
		data, err = readSome(ctx, os.Stdin)
	}
	if len(args) == 0 && len(data) == 0 && err == nil {
		title = c.DemoFile
		data, err = fs.ReadFile(c.FS, c.DemoFile)
	}
	text = textfile.Clean(data)
	switch {
	case err != nil:
		return "", "", fmt.Errorf("cannot read the text: %w; name a plain text file", err)
	case len(data) > demo.MaxTextBytes:
		return "", "", fmt.Errorf("%s is larger than the limit of %d MiB; use a part of it", title, demo.MaxTextBytes>>20)
	case strings.Contains(text, "\x00"), strings.HasPrefix(text, "%PDF-"):
		return "", "", fmt.Errorf("%s is not plain text; save it as a .txt file", title)
	case strings.TrimSpace(text) == "":
		return "", "", fmt.Errorf("%s holds no words; name a file that has some", title)
	}
	return title, text, nil
}

// readSome reads to just past the limit, unless the user gives up first.
func readSome(ctx context.Context, r io.Reader) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = io.ReadAll(io.LimitReader(r, demo.MaxTextBytes+1))
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// A safeWriter keeps a kit from passing a student's text to the terminal as it is.
type safeWriter struct{ io.Writer }

func (w safeWriter) Write(p []byte) (int, error) {
	_, err := io.WriteString(w.Writer, plain.Safe(string(p)))
	return len(p), err
}
