package cli

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/huffgrade/grader/internal/student/workspace"
)

// forStaff is the annotation of the commands and flags that no student needs.
const forStaff = "staff"

func staffCommands(commands ...*cobra.Command) []*cobra.Command {
	for _, cmd := range commands {
		cmd.Annotations = map[string]string{forStaff: ""}
	}
	return commands
}

func staffFlags(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		_ = cmd.Flags().SetAnnotation(name, forStaff, nil)
	}
}

var blankLines = regexp.MustCompile(`\n{3,}`)

// shortenHelp has the help in a workspace leave out what is for staff, unless --all is given.
func (a *app) shortenHelp(root *cobra.Command) {
	all := root.PersistentFlags().Bool("all", false, "")
	_ = root.PersistentFlags().MarkHidden("all")
	full := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		shortened := !*all && workspace.Holds(a.Finder) && hideStaff(cmd)
		var text strings.Builder
		cmd.SetOut(&text)
		full(cmd, args)
		a.Printf("%s", blankLines.ReplaceAllString(strings.TrimSpace(text.String()), "\n\n"))
		if shortened {
			a.Printf("Instructors: \"%s --help --all\" lists the rest.", cmd.CommandPath())
		}
	})
}

// hideStaff reports whether there was anything to hide.
func hideStaff(cmd *cobra.Command) (hid bool) {
	for _, sub := range cmd.Commands() {
		if _, staff := sub.Annotations[forStaff]; staff {
			sub.Hidden, hid = true, true
		}
	}
	examples := strings.Split(cmd.Example, "\n")
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, staff := flag.Annotations[forStaff]; staff {
			flag.Hidden, hid = true, true
			examples = slices.DeleteFunc(examples, func(line string) bool { return slices.Contains(strings.Fields(line), "--"+flag.Name) })
		}
	})
	cmd.Example = strings.Join(examples, "\n")
	// Cobra would print the title of a group that has nothing left in it.
	for _, group := range cmd.Groups() {
		if !slices.ContainsFunc(cmd.Commands(), func(sub *cobra.Command) bool { return sub.GroupID == group.ID && !sub.Hidden }) {
			group.Title = ""
		}
	}
	return hid
}
