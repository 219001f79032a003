package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/suggest"
)

// argCount returns a check that the number of a command's arguments is at least minimum and at most maximum.
// The check's error shows the command's usage and examples.
func argCount(minimum, maximum int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < minimum || len(args) > maximum {
			return fmt.Errorf("usage: %s\n\nfor example:\n%s", cmd.UseLine(), cmd.Example)
		}
		return nil
	}
}

// refuseSecondValues makes it an error to give two different values to a flag that holds one text,
// on cmd and on all its subcommands. Otherwise the second value would silently replace the first.
func refuseSecondValues(cmd *cobra.Command) {
	guard := func(flag *pflag.Flag) {
		if flag.Value.Type() == "string" {
			flag.Value = &singleValue{Value: flag.Value}
		}
	}
	cmd.LocalFlags().VisitAll(guard)
	for _, subcommand := range cmd.Commands() {
		refuseSecondValues(subcommand)
	}
}

// A singleValue is the value of a flag that cannot be changed once it has been given.
type singleValue struct {
	pflag.Value
	given bool
}

// Set implements [pflag.Value]. It returns an error if a different text was given before.
func (v *singleValue) Set(text string) error {
	if v.given && text != v.String() {
		return fmt.Errorf("it was already given as %q, and it takes only one value", v.String())
	}
	v.given = true
	return v.Value.Set(text)
}

// checkChoice returns nil if value is one of the choices. Otherwise it returns an error
// that starts with name, which is a flag or a command, and suggests a valid value.
func checkChoice(name, value string, choices []string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s: %s", name, suggest.Unknown("value", value, choices))
}

// listChoices returns two or more choices as a phrase, such as "auto, always or never".
func listChoices(choices []string) string {
	last := len(choices) - 1
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}

// completeChoices makes the shell's tab completion offer choices as the value of a flag.
func completeChoices(cmd *cobra.Command, flag string, choices []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// completeExercises offers the names of the course's exercises to the shell's tab
// completion. It offers nothing if there is no course.
func (a *app) completeExercises(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	var manifest course.Manifest
	if source, err := a.Source(); err == nil {
		manifest, _ = course.ReadManifest(source)
	}
	return manifest.Order, cobra.ShellCompDirectiveNoFileComp
}

// markStaffFlags marks the named flags of cmd, so that the help in a workspace leaves them out.
func markStaffFlags(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		_ = cmd.Flags().SetAnnotation(name, staffAnnotation, nil)
	}
}

// addOriginFlags adds --solutions and --submission, which choose the code that cmd runs.
func addOriginFlags(cmd *cobra.Command, origin *submission.Origin) {
	cmd.Flags().BoolVar(&origin.Solutions, "solutions", false, "use the reference solutions instead of your code")
	cmd.Flags().StringVar(&origin.Path, "submission", "",
		"use the code in the folder or zip file at `PATH` (default: the course's exercises folder)")
	markStaffFlags(cmd, "solutions")
}

// addFormatFlag adds --format, which chooses among formats. The command must check the value.
func addFormatFlag(cmd *cobra.Command, format *string, formats []string) {
	cmd.Flags().StringVar(format, "format", "text", "write the output in this `FORMAT`: "+listChoices(formats))
	completeChoices(cmd, "format", formats)
}

// addSandboxFlag adds --sandbox, and sets cmd.PreRunE to a check of the flag's value.
func addSandboxFlag(cmd *cobra.Command, choice *string) {
	cmd.Flags().StringVar(choice, "sandbox", "auto",
		"run the code in this `KIND` of sandbox: "+listChoices(sandbox.Choices))
	completeChoices(cmd, "sandbox", sandbox.Choices)
	markStaffFlags(cmd, "sandbox")
	cmd.PreRunE = func(*cobra.Command, []string) error { return checkChoice("--sandbox", *choice, sandbox.Choices) }
}

// addFollowThroughFlag adds --follow-through, which makes one bug cost points only once.
func addFollowThroughFlag(cmd *cobra.Command, followThrough *bool) {
	cmd.Flags().BoolVar(followThrough, "follow-through", false,
		"if an exercise uses an earlier exercise that fails, grade it again with the reference solution "+
			"of the earlier exercise, and keep the better score")
}
