// Package cli is the command line: it reads flags, calls the packages that do
// the work, and picks the exit code.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/fatih/color"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/kit"
)

// A Program is what one build of the grader carries.
type Program struct {
	Kit              kit.Kit
	Cases, Solutions fs.FS // of its built-in course, if it has one
	Engine           fs.FS // the grader's own source
}

// An app is one run of the program.
type app struct {
	Program
	stdout, stderr io.Writer
	courseDir      string
	color          string
}

// errNotPassed gives exit code 1. The report has said why.
var errNotPassed = errors.New("not passed")

// Run runs the command in args and returns the exit code.
func Run(p Program, args []string) int {
	cobra.EnableCommandSorting = false
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	// A second Ctrl-C is not caught, in case the first finds the program stuck.
	context.AfterFunc(ctx, stop)

	a := &app{Program: p, stdout: color.Output, stderr: color.Error}
	root := a.root()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errNotPassed):
		return 1
	case ctx.Err() != nil:
		a.notef("grader: interrupted")
	default:
		a.notef("%s", strings.TrimSpace(err.Error()))
	}
	return 2
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "grader",
		Short: "Check a Go course's exercises, write its cases, and grade a class",
		Example: `  grader init my-course     make a workspace to work in
  grader watch              recheck on every save
  grader check-all          grade every exercise`,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
		PersistentPreRunE: func(*cobra.Command, []string) error {
			return oneOf("--color", a.color, []string{"auto", "always", "never"})
		},
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.PersistentFlags().StringVar(&a.courseDir, "course", "", "the course's `DIR` (default: found upwards from here, else the built-in course)")
	root.PersistentFlags().StringVar(&a.color, "color", "auto", "`WHEN` to use colour: auto, always or never")
	_ = root.MarkPersistentFlagDirname("course")
	_ = root.RegisterFlagCompletionFunc("color", cobra.FixedCompletions([]string{"auto", "always", "never"}, cobra.ShellCompDirectiveNoFileComp))

	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, cmd := range commands {
			cmd.GroupID = title
			root.AddCommand(cmd)
		}
	}
	group("Checking", a.checkAllCommand(), a.checkCommand())
	group("Working through the course", a.initCommand(), a.watchCommand(), a.listCommand(), a.hintCommand(),
		a.resetCommand(), a.demoCommand(), a.packCommand())
	group("Writing a course", a.verifyCommand(), a.fillCommand(), a.stubsCommand(), a.newCommand())
	group("Grading a class", a.gradeCommand(), a.exportCommand())
	return root
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// takes checks the number of arguments, and shows the usage if it is wrong.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("usage: %s\n\nfor example:\n%s", cmd.UseLine(), cmd.Example)
		}
		return nil
	}
}

func oneOf(flag, value string, known []string) error {
	if slices.Contains(known, value) {
		return nil
	}
	return fmt.Errorf("%s: %s", flag, suggest.Unknown("value", value, known))
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func (a *app) colored() bool {
	return a.color == "always" || a.color == "auto" && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && isTerminal(os.Stdout)
}

// sayf writes a line of results, and notef one of progress or trouble.
func (a *app) sayf(format string, args ...any) {
	_, _ = fmt.Fprintln(a.stdout, plain.Safe(fmt.Sprintf(format, args...)))
}

func (a *app) notef(format string, args ...any) {
	_, _ = fmt.Fprintln(a.stderr, plain.Safe(fmt.Sprintf(format, args...)))
}
