// Package cli is the grader's command line. It turns a command's flags and arguments
// into one call of another package, and turns the result into an exit code.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/console"
)

// The exit codes of the grader.
const (
	exitSuccess   = 0
	exitNotPassed = 1 // the command ran, and what it checked did not pass
	exitError     = 2 // the command could not do its work, or was interrupted
)

const (
	// interruptedMessage is printed when a signal ends a command.
	interruptedMessage = "grader: interrupted"
	// shutdownTimeout is how long a command has to clean up after a signal.
	shutdownTimeout = 500 * time.Millisecond
	// noColor is the value of --color that applies until the flags have been parsed.
	noColor = "never"
)

// colorChoices are the values that --color accepts.
var colorChoices = []string{"auto", "always", noColor}

// An app is one run of the program. Its methods create the commands.
type app struct {
	grading.Env
	// newConsole returns the output streams to use for a value of --color.
	newConsole func(color string) console.Console
	// columns is the width of the terminal, or 0 if the width is unknown.
	columns int
}

// Run runs the command in args on the course that finder finds, and returns the exit
// code. If a signal arrives and the command does not return soon, Run exits the process.
func Run(finder course.Finder, args []string) int {
	cobra.EnableCommandSorting = false
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	cancelExit := exitAfterInterrupt(ctx)
	defer cancelExit()

	columns, _ := console.TerminalSize()
	a := &app{
		Env:        grading.Env{Finder: finder, Console: console.Standard(noColor)},
		newConsole: console.Standard,
		columns:    columns,
	}
	return a.run(ctx, args)
}

// exitAfterInterrupt arranges for the process to exit [shutdownTimeout] after ctx ends,
// unless cancel is called first. It is safe to abandon work that cannot be cancelled,
// because the grader writes each file completely or not at all.
func exitAfterInterrupt(ctx context.Context) (cancel func()) {
	cancelled := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-cancelled:
		case <-time.After(shutdownTimeout):
			console.Standard(noColor).Logf(interruptedMessage)
			os.Exit(exitError)
		}
	})
	return func() {
		stop()
		close(cancelled)
	}
}

// run runs the command in args, prints its error if it has one, and returns the exit code.
func (a *app) run(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, errNotPassed):
		return exitNotPassed
	case ctx.Err() != nil:
		a.Logf(interruptedMessage)
	default:
		a.Logf("%s", strings.TrimSpace(err.Error()))
	}
	return exitError
}

// errNotPassed makes the grader exit with [exitNotPassed]. It is never printed, because
// the command's own output has already said what did not pass.
var errNotPassed = errors.New("not passed")

// errorUnlessPassed turns the two results of a check into one error. It returns err if
// that is not nil, [errNotPassed] if the check did not pass, and otherwise nil.
func errorUnlessPassed(passed bool, err error) error {
	if err == nil && !passed {
		return errNotPassed
	}
	return err
}

// rootCommand returns the command "grader", with the global flags and every subcommand.
func (a *app) rootCommand() *cobra.Command {
	var color string
	root := &cobra.Command{
		Use:   "grader",
		Short: "Check the exercises of a Go course",
		Long: `Check the exercises of a Go course. To begin, use init to make a workspace, which is
the folder that you work in. Then go to that folder and use watch.`,
		Example: examples(
			"grader init my-course",
			"grader watch",
			"grader check-all",
		),
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
		PersistentPreRunE: func(*cobra.Command, []string) error {
			a.Console = a.newConsole(color)
			return checkChoice("--color", color, colorChoices)
		},
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	flags := root.PersistentFlags()
	flags.StringVar(&a.Dir, "course", "",
		"use the course in the folder `DIR` (default: the course that you are in, or else the built-in course)")
	flags.StringVar(&color, "color", "auto", "`WHEN` to use colour: "+listChoices(colorChoices))
	_ = root.MarkPersistentFlagDirname("course")
	completeChoices(root, "color", colorChoices)

	addGroup(root, "Checking", a.checkAllCommand(), a.checkCommand(), a.explainCommand(), a.tryCommand())
	addGroup(root, "Working through the course",
		a.initCommand(), a.watchCommand(), a.listCommand(), a.hintCommand(),
		a.resetCommand(), a.demoCommand(), a.packCommand())
	addStaffGroup(root, "Writing a course",
		a.verifyCommand(), a.fillCommand(), a.stubsCommand(), a.newExerciseCommand())
	addStaffGroup(root, "Grading a class", a.gradeCommand(), a.exportCommand())
	a.warnOfSecondValues(root)
	a.installHelp(root)
	return root
}

// addGroup adds commands to root. The help lists them together under title.
func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}

// addStaffGroup is like [addGroup], but marks the commands as for instructors, so that the help in a
// student's workspace leaves them out.
func addStaffGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	for _, cmd := range commands {
		cmd.Annotations = map[string]string{staffAnnotation: ""}
	}
	addGroup(root, title, commands...)
}

// version returns the module version that this executable was built from, or "(devel)".
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
