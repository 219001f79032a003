package course

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// Funcs returns the functions of all the exercises, and their drivers.
func (c *Course) Funcs() (all []*signature.Func) {
	for _, e := range c.Exercises {
		all = append(all, e.Package.Funcs...)
	}
	return all
}

// longestAtom fits a line, since a report cannot break a text or a number.
const longestAtom = 48

// WriteCall shows a call, with long arguments cut to share about width characters.
// It names the package if another has a function of that name.
func (c *Course) WriteCall(f *signature.Func, args []value.Value, width int) string {
	shown := make([]string, len(args))
	for i, arg := range args {
		share := width / len(args)
		if arg.Kind == value.Atom {
			share = min(share, longestAtom)
		}
		shown[i] = c.Codec.Write(arg, f.Params[i].Type).Brief(share)
	}
	name := f.Name
	// A $name tells its own type.
	named := strings.Contains(name, ".") && args[0].Kind == value.Ref
	if !named && slices.ContainsFunc(c.Funcs(), func(other *signature.Func) bool { return other != f && lastWord(other.Name) == lastWord(f.Name) }) {
		name = f.ID()
	} else if strings.Contains(name, ".") {
		name, shown = shown[0]+"."+lastWord(name), shown[1:]
	}
	return name + "(" + strings.Join(shown, ", ") + ")"
}

func lastWord(name string) string { return name[strings.LastIndex(name, ".")+1:] }

// A IncompleteCallsError is the error for calls that a report has cut short, or that lack earlier ones.
type IncompleteCallsError struct {
	Last  string            // the last call, as typed
	Funcs []*signature.Func // those that it may be of
}

func (*IncompleteCallsError) Error() string {
	return "this has a … or a $name that stands for something else, and no case has this input now; paste all of the calls, and write the values in full"
}

var (
	quoted   = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|` + "`[^`]*`|“[^”]*”")
	masked   = regexp.MustCompile(`"(\d+)"`)
	oneCall  = regexp.MustCompile(`^[\s;]*((?:((?:\$\w+|_)(?:, ?(?:\$\w+|_))*) ?= ?)?([^()]*?) ?\(([^()]*)\))`)
	tightKey = regexp.MustCompile(`:(\S)`)
)

// typing is calls as someone typed them. Each quoted text is masked by its number,
// since YAML would not read all that Go can quote.
type typing struct {
	*Course
	texts []string
	types map[string]string // of each $name
}

// ReadCalls undoes WriteCall, for one call or several. Their answers may be anything.
func (c *Course) ReadCalls(text string) (calls []*Case, err error) {
	t := &typing{Course: c, types: map[string]string{}}
	text = quoted.ReplaceAllStringFunc(text, func(q string) string {
		t.texts = append(t.texts, q)
		return fmt.Sprintf(`"%d"`, len(t.texts)-1)
	})
	// What a report puts around an input may have been pasted with it.
	text, _, _ = strings.Cut(strings.TrimPrefix(strings.Join(strings.Fields(text), " "), "smallest failing input:"), "):")
	if strings.Count(text, "(") > strings.Count(text, ")") {
		text += ")"
	}
	partial := strings.Contains(text, "…")
	for rest := text; strings.Trim(rest, "; ") != "" || calls == nil; {
		parts := oneCall.FindStringSubmatch(rest)
		if parts == nil {
			return nil, errors.New("cannot read this as a call; write NAME(ARGUMENT, …), with each value as a case has it, and the whole in single quotes")
		}
		rest = rest[len(parts[0]):]
		call, err := t.read(parts[2], strings.TrimLeft(parts[3], "… "), parts[4])
		if partial = partial || errors.Is(err, errUnnamed); err != nil && !partial {
			return nil, err
		} else if partial && strings.Trim(rest, "; ") == "" {
			last := masked.ReplaceAllStringFunc(strings.TrimLeft(parts[1], "… "), t.unmask)
			return nil, &IncompleteCallsError{last, slices.DeleteFunc(c.Funcs(), func(f *signature.Func) bool { return lastWord(f.Name) != lastWord(strings.TrimLeft(parts[3], "… ")) })}
		}
		calls = append(calls, call)
	}
	return calls, nil
}

func (t *typing) unmask(mask string) string {
	if i, err := strconv.Atoi(strings.Trim(mask, `"`)); err == nil && 0 <= i && i < len(t.texts) {
		return t.texts[i]
	}
	return mask
}

// read tries each function that the name could mean.
func (t *typing) read(let, name, args string) (*Case, error) {
	var fitting []*Case
	var names []string
	var mistakes error
	for _, f := range t.Funcs() {
		names = append(names, f.Name)
		list := args
		if receiver, ok := strings.CutSuffix(name, "."+lastWord(f.Name)); name != f.Name && name != f.ID() && name != lastWord(f.Name) {
			if !ok || !strings.Contains(f.Name, ".") {
				continue
			}
			if named := strings.TrimPrefix(t.types[receiver], "*"); named != "" && named != strings.TrimPrefix(f.Params[0].Type.String(), "*") && t.declares(named, f) {
				continue
			}
			list = receiver + ", " + args
		}
		values, err := t.values(f, list)
		if mistakes = errors.Join(mistakes, err); err == nil {
			fitting = append(fitting, &Case{Func: f, Example: Example{Args: values}, ResultsUnchecked: true})
		}
	}
	switch {
	case len(fitting) > 1:
		return nil, fmt.Errorf("%s may be %s or %s; write one of those", name, fitting[0].Func.ID(), fitting[1].Func.ID())
	case len(fitting) == 0 && mistakes != nil:
		return nil, mistakes
	case len(fitting) == 0:
		return nil, errors.New(suggest.Unknown("function", lastWord(name), names))
	}
	call := fitting[0]
	call.Let = slices.Collect(strings.FieldsFuncSeq(let, func(r rune) bool { return strings.ContainsRune("$, ", r) }))
	if len(call.Let) > len(call.Func.Results) {
		return nil, fmt.Errorf("%s returns %s; give no more names than that", call.Func.ID(), describeFields(call.Func.Results))
	}
	for i, name := range call.Let {
		t.types["$"+name] = call.Func.Results[i].Type.String()
	}
	return call, nil
}

// declares reports whether a type has a method of the same name as f.
func (t *typing) declares(named string, f *signature.Func) bool {
	return slices.ContainsFunc(t.Funcs(), func(other *signature.Func) bool { return other.ID() == named+"."+lastWord(f.Name) })
}

var errUnnamed = errors.New("no earlier call gives this name")

func (t *typing) values(f *signature.Func, list string) (values []value.Value, _ error) {
	if f.Form == signature.DriverOnly {
		return nil, fmt.Errorf("%s cannot be called from here; try one of the functions in exercises/%s/%s, which call it", f.Name, f.Package, layout.DriverName)
	}
	takes := f.ID() + " takes " + describeFields(f.Params)
	documents, mistakes := yamlnode.Parse("[" + tightKey.ReplaceAllString(list, ": $1") + "]")
	if len(mistakes) > 0 || len(documents) != 1 || documents[0].Kind != yamlnode.List {
		return nil, fmt.Errorf("%s, and these cannot be read; close each bracket and quote, and write a list as [a, b]", takes)
	}
	if n := len(documents[0].Items); n != len(f.Params) {
		return nil, fmt.Errorf("%s; give %d, not %d", takes, len(f.Params), n)
	}
	for i, n := range documents[0].Items {
		if err := t.resolve(n); err != nil {
			return nil, err
		}
		v, err := t.Codec.Read(n, f.Params[i].Type)
		if mistake, ok := errors.AsType[*yamlnode.Error](err); ok {
			err = errors.New(mistake.Message)
		}
		if err != nil {
			return nil, fmt.Errorf("%s, and in argument %d: %w", takes, i+1, err)
		}
		values = append(values, v)
	}
	return values, nil
}

// resolve puts back the quoted texts, and gives each $name its type.
func (t *typing) resolve(n *yamlnode.Node) (err error) {
	for _, part := range slices.Concat(n.Keys, n.Items) {
		err = errors.Join(err, t.resolve(part))
	}
	switch text := []rune(t.unmask(n.Text)); {
	case n.Quoted && len(text) < 2:
	case n.Quoted && text[0] == '"':
		if n.Text, err = strconv.Unquote(string(text)); err != nil {
			return fmt.Errorf("cannot read the text %.40s; write it as Go would, with \\\\ for a backslash", string(text))
		}
	case n.Quoted:
		n.Text = strings.ReplaceAll(string(text[1:len(text)-1]), "''", "'")
	case strings.HasPrefix(n.Text, "$"):
		if n.Ref = t.types[n.Text]; n.Ref == "" {
			return errUnnamed
		}
	}
	return err
}
