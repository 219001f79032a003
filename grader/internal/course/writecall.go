package course

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
)

// maxAtomWidth is the most characters of a string or a number that [Course.WriteCall]
// shows. It fits on one line, because a report cannot break a line inside such a value.
const maxAtomWidth = 48

// WriteCall returns a call of f as a report shows it, such as MakeLeaf("a", 1) or {a: 1}.Weight(). Long
// arguments are cut, so that together they take about width characters. If another function of
// the course has the same name, the call starts with [signature.Func.ID] and any receiver is the first argument.
func (c *Course) WriteCall(f *signature.Func, args []value.Value, width int) string {
	texts := make([]string, len(args))
	for i, arg := range args {
		argWidth := width / len(args)
		if arg.Kind == value.Atom {
			argWidth = min(argWidth, maxAtomWidth)
		}
		texts[i] = c.Codec.Write(arg, f.Params[i].Type).Brief(argWidth)
	}
	// A receiver that is a $name has a known type, so the method is never ambiguous.
	hasNamedReceiver := f.IsMethod() && args[0].Kind == value.Ref
	switch {
	case !hasNamedReceiver && c.isAmbiguous(f):
		return f.ID() + "(" + strings.Join(texts, ", ") + ")"
	case f.IsMethod():
		return texts[0] + "." + afterLastDot(f.Name) + "(" + strings.Join(texts[1:], ", ") + ")"
	}
	return f.Name + "(" + strings.Join(texts, ", ") + ")"
}

// isAmbiguous reports whether another function or method of the course has the same name as f.
func (c *Course) isAmbiguous(f *signature.Func) bool {
	namesakes := c.funcsNamed(afterLastDot(f.Name))
	return slices.ContainsFunc(namesakes, func(other *signature.Func) bool { return other != f })
}

// funcsNamed returns the functions and methods of all the exercises
// that have this name, not counting the name of a package or a receiver.
func (c *Course) funcsNamed(name string) []*signature.Func {
	return slices.DeleteFunc(c.Funcs(), func(f *signature.Func) bool { return afterLastDot(f.Name) != name })
}

// afterLastDot returns the part of name after its last dot, or all of name if it has no dot.
func afterLastDot(name string) string { return name[strings.LastIndex(name, ".")+1:] }
