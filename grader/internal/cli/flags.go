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

// warnOfSecondValues logs a warning whenever a flag that holds one text, of cmd or of any of its subcommands,
// is given two different values. The last value is used, since scripts rely on that to override an earlier one.
func (a *app) warnOfSecondValues(cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if flag.Value.Type() != "string" {
			return
		}
		flag.Value = &watchedValue{Value: flag.Value, onReplace: func(earlier, later string) {
			a.Logf("--%s takes one value, so %q is used and %q is not.", flag.Name, later, earlier)
		}}
	})
	for _, subcommand := range cmd.Commands() {
		a.warnOfSecondValues(subcommand)
	}
}

// A watchedValue is the value of a flag that calls onReplace when a text that the user gave is replaced by another.
type watchedValue struct {
	pflag.Value
	onReplace func(earlier, later string)
	given     bool
}

// Set implements [pflag.Value].
func (v *watchedValue) Set(text string) error {
	if v.given && text != v.String() {
		v.onReplace(v.String(), text)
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
