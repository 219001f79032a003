// Package child runs a part of the grader in a separate process, so that the part
// can be limited or killed without harm to the rest.
//
// A child process is this same executable, started with an environment variable
// that names one [Program]. The executable's main function passes every Program to
// [Dispatch] before it does anything else.
package child

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
)

// variable is the environment variable that holds the name of the program to run.
const variable = "HUFFGRADE_CHILD"

// A Program is a part of the grader that runs in a process of its own.
type Program struct {
	// Name identifies the program to [Dispatch].
	Name string
	// Main runs the program with the arguments given to [Program.Command], and returns
	// its exit code. It is nil if this build of the grader leaves the program out.
	Main func(args []string) int
}

// dispatched holds the programs that this executable can run as a child.
var dispatched []*Program

// Dispatch runs one of the programs and exits, if this process was started as a
// child. Otherwise it returns at once.
func Dispatch(programs ...*Program) {
	dispatched = programs
	name := os.Getenv(variable)
	for _, program := range programs {
		if program.Name == name && program.Available() {
			os.Exit(program.Main(os.Args[1:]))
		}
	}
}

// Available reports whether this build of the grader includes the program.
func (p *Program) Available() bool { return p.Main != nil }

// Command returns a command that runs the program with args and an otherwise empty
// environment. It returns an error if this executable does not dispatch the program,
// because the new process would then run the executable's ordinary main function.
func (p *Program) Command(ctx context.Context, args ...string) (*exec.Cmd, error) {
	if !slices.Contains(dispatched, p) || !p.Available() {
		return nil, fmt.Errorf("this executable cannot run %s as a child process; pass it to child.Dispatch", p.Name)
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, self, args...)
	cmd.Env = []string{variable + "=" + p.Name}
	return cmd, nil
}
