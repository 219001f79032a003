package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/huffgrade/grader/internal/student/workspace"
)

const (
	// staffAnnotation marks the commands and flags that only instructors need.
	staffAnnotation = "staff"
	// defaultColumns is the width of the help when the terminal's width is unknown.
	defaultColumns = 80
)

// examples joins command lines into the value of a command's Example field.
func examples(commandLines ...string) string {
	return indent + strings.Join(commandLines, "\n"+indent)
}

// installHelp replaces cobra's help for root and all of its subcommands with help that
// fits the terminal. In a workspace, the help leaves out the commands and flags for
// instructors, unless the user gives the flag --all, which installHelp adds.
func (a *app) installHelp(root *cobra.Command) {
	showAll := root.PersistentFlags().Bool("all", false, "with --help, also show what only instructors need")
	_ = root.PersistentFlags().MarkHidden("all")

	helpText := func(cmd *cobra.Command) string {
		rewordBuiltInHelp(cmd)
		help := helpPage{page: page{columns: a.columns}, cmd: cmd}
		if help.columns == 0 {
			help.columns = defaultColumns
		}
		help.studentOnly = !*showAll && workspace.InUse(a.Finder)
		return help.render()
	}
	root.SetHelpFunc(func(cmd *cobra.Command, _ []string) { a.Printf("%s", helpText(cmd)) })
	// Cobra shows the usage when "grader help" is given an unknown command.
	root.SetUsageFunc(func(cmd *cobra.Command) error {
		a.Logf("%s", helpText(cmd))
		return nil
	})
}

// rewordBuiltInHelp gives plain descriptions to the commands and flags that cobra adds
// when it runs, as far as the help of cmd shows them.
func rewordBuiltInHelp(cmd *cobra.Command) {
	usages := map[string]string{
		"help":            "show this help",
		"version":         "show the version of the grader",
		"no-descriptions": "complete names without showing what they mean",
	}
	for name, usage := range usages {
		if flag := cmd.Flags().Lookup(name); flag != nil {
			flag.Usage = usage
		}
	}
	for _, sub := range cmd.Root().Commands() {
		switch sub.Name() {
		case "help":
			sub.Short = "Show the help for a command"
			sub.Long = `Show the help for a command. For example, "grader help check" describes check.`
		case "completion":
			sub.Short = "Print a script that lets the Tab key complete commands"
			sub.Long = sub.Short + ". The help for each shell below says how to install the script."
			for _, shell := range sub.Commands() {
				shell.Short = "Print the script for " + shell.Name()
			}
		}
	}
}

// A helpPage builds the help of one command.
type helpPage struct {
	page
	cmd *cobra.Command
	// studentOnly leaves out the commands, flags and examples that are for instructors.
	studentOnly bool
}

// render returns the whole help, without a line break at the end.
func (h *helpPage) render() string {
	if h.cmd.Long != "" {
		h.addText(h.cmd.Long)
	} else {
		h.addText(h.cmd.Short + ".")
	}
	h.addCommandLines("Usage:", h.usageLines())
	h.addCommandLines("Examples:", h.exampleLines())
	h.addSubcommands()
	h.addTable("Flags:", h.flagRows(h.cmd.LocalFlags()))
	h.addTable("Global Flags:", h.flagRows(h.cmd.InheritedFlags()))
	if h.cmd.HasAvailableSubCommands() {
		h.addText(fmt.Sprintf(`Use "%s [command] --help" for more information about a command.`, h.cmd.CommandPath()))
	}
	if h.omitsAnything() {
		h.addText(fmt.Sprintf(`Instructors: "%s --help --all" lists the rest.`, h.cmd.CommandPath()))
	}
	return h.String()
}

// omitsCommand reports whether the page leaves out a subcommand because it is for instructors.
func (h *helpPage) omitsCommand(sub *cobra.Command) bool {
	_, forStaff := sub.Annotations[staffAnnotation]
	return forStaff && h.studentOnly
}

// omittedFlags returns the flags, such as "--hidden", that the page leaves out because
// they are for instructors.
func (h *helpPage) omittedFlags() []string {
	var omitted []string
	h.cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, forStaff := flag.Annotations[staffAnnotation]; forStaff && h.studentOnly {
			omitted = append(omitted, "--"+flag.Name)
		}
	})
	return omitted
}

// omitsAnything reports whether --all would add a command or a flag to the page.
func (h *helpPage) omitsAnything() bool {
	return len(h.omittedFlags()) > 0 || slices.ContainsFunc(h.cmd.Commands(), h.omitsCommand)
}

// usageLines returns the ways to call the command, such as "grader init DIR [flags]".
func (h *helpPage) usageLines() []string {
	var lines []string
	if h.cmd.Runnable() {
		lines = append(lines, h.cmd.UseLine())
	}
	if h.cmd.HasAvailableSubCommands() {
		lines = append(lines, h.cmd.CommandPath()+" [command]")
	}
	return lines
}

// exampleLines returns the command's examples, except those that use an omitted flag.
func (h *helpPage) exampleLines() []string {
	omitted := h.omittedFlags()
	isOmitted := func(word string) bool { return slices.Contains(omitted, word) }
	var lines []string
	for line := range strings.Lines(h.cmd.Example) {
		if !slices.ContainsFunc(strings.Fields(line), isOmitted) {
			lines = append(lines, line)
		}
	}
	return lines
}

// addSubcommands adds a table for each group of subcommands, and one for the subcommands
// that are in no group.
func (h *helpPage) addSubcommands() {
	ungroupedTitle := "Commands:"
	for _, group := range h.cmd.Groups() {
		h.addTable(group.Title, h.commandRows(group.ID))
		ungroupedTitle = "Other commands:"
	}
	h.addTable(ungroupedTitle, h.commandRows(""))
}

// commandRows returns a row for each subcommand that the page shows in the given group.
func (h *helpPage) commandRows(groupID string) []row {
	var rows []row
	for _, sub := range h.cmd.Commands() {
		if sub.GroupID == groupID && !sub.Hidden && !h.omitsCommand(sub) {
			// The padding lines up the descriptions of all groups.
			rows = append(rows, row{term: fmt.Sprintf("%-*s", sub.NamePadding(), sub.Name()), description: sub.Short})
		}
	}
	return rows
}

// flagRows returns a row for each of the flags that the page shows.
func (h *helpPage) flagRows(flags *pflag.FlagSet) []row {
	omitted := h.omittedFlags()
	var rows []row
	flags.VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden && !slices.Contains(omitted, "--"+flag.Name) {
			rows = append(rows, flagRow(flag))
		}
	})
	return rows
}

// flagRow returns a flag's names and the name of its value, with its description and
// its default value.
func flagRow(flag *pflag.Flag) row {
	term := "    --" + flag.Name
	if flag.Shorthand != "" {
		term = "-" + flag.Shorthand + ", --" + flag.Name
	}
	valueName, description := pflag.UnquoteUsage(flag)
	if valueName != "" {
		term += " " + valueName
	}
	if flag.Value.Type() == "string" && flag.DefValue != "" {
		description += " (default: " + flag.DefValue + ")"
	}
	return row{term: term, description: description}
}
