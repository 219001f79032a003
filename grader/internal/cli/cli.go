// Package cli is the command line. It turns flags into one call, and the result
// into an exit code.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/suggest"
)

// An app is one run of the program.
type app struct{ grading.Env }

// errNotPassed gives exit code 1. The report has said why.
var errNotPassed = errors.New("not passed")

func passed(ok bool, err error) error {
	if err == nil && !ok {
		return errNotPassed
	}
	return err
}

const (
	interrupted = "grader: interrupted"
	// grace is how long a command has to tidy up after a signal.
	grace = 500 * time.Millisecond
)

// Run runs the command in args and returns the exit code.
func Run(program course.Finder, args []string) int {
	cobra.EnableCommandSorting = false
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	// Work that cannot be cancelled is not waited for. Files are written whole or not at all.
	returned := make(chan struct{})
	defer close(returned)
	defer context.AfterFunc(ctx, func() {
		select {
		case <-returned:
		case <-time.After(grace):
			console.Standard("never").Logf(interrupted)
			os.Exit(2)
		}
	})()

	a := &app{grading.Env{Finder: program, Console: console.Standard("never")}}
	root := a.root()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errNotPassed):
		return 1
	case ctx.Err() != nil:
		a.Logf(interrupted)
	default:
		a.Logf("%s", strings.TrimSpace(err.Error()))
	}
	return 2
}

func (a *app) root() *cobra.Command {
	var colors string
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
			a.Console = console.Standard(colors)
			return oneOf("--color", colors, []string{"auto", "always", "never"})
		},
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.PersistentFlags().StringVar(&a.Dir, "course", "", "the course's `DIR` (default: found upwards from here, else the built-in course)")
	root.PersistentFlags().StringVar(&colors, "color", "auto", "`WHEN` to use colour: auto, always or never")
	_ = root.MarkPersistentFlagDirname("course")
	_ = root.RegisterFlagCompletionFunc("color", cobra.FixedCompletions([]string{"auto", "always", "never"}, cobra.ShellCompDirectiveNoFileComp))

	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, cmd := range commands {
			cmd.GroupID = title
			root.AddCommand(cmd)
		}
	}
	group("Checking", a.checkAllCommand(), a.checkCommand(), a.explainCommand(), a.tryCommand())
	group("Working through the course", a.initCommand(), a.watchCommand(), a.listCommand(), a.hintCommand(),
		a.resetCommand(), a.demoCommand(), a.packCommand())
	group("Writing a course", staffCommands(a.verifyCommand(), a.fillCommand(), a.stubsCommand(), a.newCommand())...)
	group("Grading a class", staffCommands(a.gradeCommand(), a.exportCommand())...)
	a.shortenHelp(root)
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
