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

// An IncompleteCallsError is returned by [Course.ReadCalls] for calls that cannot be made as they are written:
// a report has shortened them with "…", or they use a $name that no earlier call gives.
// The caller may still find the full calls, by looking for a case whose last call is shown in the same way.
type IncompleteCallsError struct {
	Last  string            // the last call, as it was typed
	Funcs []*signature.Func // the functions that have the name in that call
}

// Error returns a fixed message that asks the user to paste all the calls with their values in full. It also says
// that no case has this input, so a caller should look for such a case before showing the message.
func (*IncompleteCallsError) Error() string {
	return "this is incomplete: it has a … or a $name that no earlier call gives, and no case has this input now; " +
		"paste all of the calls, and write the values in full"
}

var (
	// errNotACall is the error for text that does not have the form of a call.
	errNotACall = errors.New("cannot read this as a call; " +
		"write NAME(ARGUMENT, …), with each value as in a case file, and put the whole call in single quotes")
	// errUnknownResult is the error for a $name that no earlier call gives.
	errUnknownResult = errors.New("no earlier call gives this name")
)

var (
	// stringLiteral matches text in double, single, back or curly quotes.
	stringLiteral = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|` + "`[^`]*`|“[^”]*”")
	// literalPlaceholder matches the text that [callReader.maskLiterals] puts in place of a string literal.
	literalPlaceholder = regexp.MustCompile(`"(\d+)"`)
	// leadingCall matches the first call in text whose literals are masked. Its groups are the fields of a typedCall.
	leadingCall = regexp.MustCompile(
		`^[\s;]*((?:((?:\$\w+|_)(?:, ?(?:\$\w+|_))*) ?= ?)?([^()]*?) ?\(([^()]*)\))`)
	// colonWithoutSpace matches the colon in a:1, which YAML accepts only with a space after it.
	colonWithoutSpace = regexp.MustCompile(`:(\S)`)
)

// A typedCall is the text of one call, such as `$t, _ = Make("0", 1)`, split into parts. Its literals are masked.
type typedCall struct {
	text   string // the whole call
	let    string // the names before "=", or ""
	callee string // the text before the parentheses: a function's name, or a receiver, a dot and a method
	args   string // the text inside the parentheses
}

// A callReader reads a sequence of calls that someone typed or pasted.
type callReader struct {
	course      *Course
	literals    []string          // the string literals that were masked, with their quotes
	resultTypes map[string]string // the Go type of each named result, by its name with the $
}

// ReadCalls reads one or more calls in the form that [Course.WriteCall] writes. A call may name its results
// for later calls, as in `$t = MakeLeaf("a", 1); $t.Weight()`. Each returned call accepts any results.
// If the text has been shortened or lacks earlier calls, the error is an [*IncompleteCallsError].
func (c *Course) ReadCalls(text string) ([]*Case, error) {
	r := &callReader{course: c, resultTypes: map[string]string{}}
	rest := trimReportText(r.maskLiterals(text))
	incomplete := strings.Contains(rest, "…")
	var calls []*Case
	for {
		typed, after, ok := cutCall(rest)
		if !ok {
			return nil, errNotACall
		}
		call, err := r.readCall(typed)
		if errors.Is(err, errUnknownResult) {
			incomplete = true
		}
		if err != nil && !incomplete {
			return nil, err
		}
		calls = append(calls, call)
		rest = after
		if strings.Trim(rest, "; ") != "" {
			continue
		}
		if incomplete {
			return nil, &IncompleteCallsError{
				Last:  literalPlaceholder.ReplaceAllStringFunc(typed.text, r.unmask),
				Funcs: c.funcsNamed(afterLastDot(typed.callee)),
			}
		}
		return calls, nil
	}
}

// maskLiterals returns text with each string literal replaced by its index in r.literals, in double quotes.
// Go can quote text that YAML would not read, and a literal may hold parentheses or other punctuation.
func (r *callReader) maskLiterals(text string) string {
	return stringLiteral.ReplaceAllStringFunc(text, func(literal string) string {
		r.literals = append(r.literals, literal)
		return fmt.Sprintf(`"%d"`, len(r.literals)-1)
	})
}

// unmask returns the string literal that a placeholder, with or without
// its quotes, stands for. It returns any other text unchanged.
func (r *callReader) unmask(placeholder string) string {
	if i, err := strconv.Atoi(strings.Trim(placeholder, `"`)); err == nil && 0 <= i && i < len(r.literals) {
		return r.literals[i]
	}
	return placeholder
}

// trimReportText puts pasted calls on one line, and removes the words that a report puts before and after them,
// as in "smallest failing input: F(1): got 2". It adds the last closing parenthesis if that is missing.
func trimReportText(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	text = strings.TrimPrefix(text, "smallest failing input:")
	text, _, _ = strings.Cut(text, "):")
	if strings.Count(text, "(") > strings.Count(text, ")") {
		text += ")"
	}
	return text
}

// cutCall returns the first call in text, whose literals are masked, and the text after that call.
// It drops a "…" that stands for earlier calls. It reports false if text does not start with a call.
func cutCall(text string) (call typedCall, rest string, ok bool) {
	match := leadingCall.FindStringSubmatch(text)
	if match == nil {
		return typedCall{}, text, false
	}
	call = typedCall{
		text:   strings.TrimLeft(match[1], "… "),
		let:    match[2],
		callee: strings.TrimLeft(match[3], "… "),
		args:   match[4],
	}
	return call, text[len(match[0]):], true
}

// readCall returns the call whose text is in typed, and records the types of the results that the call names in
// r.resultTypes. It returns an error unless exactly one function fits the call and has enough results to name.
func (r *callReader) readCall(typed typedCall) (*Case, error) {
	call, err := r.findOnlyMatch(typed)
	if err != nil {
		return nil, err
	}
	isSeparator := func(c rune) bool { return strings.ContainsRune("$, ", c) }
	call.Let = slices.Collect(strings.FieldsFuncSeq(typed.let, isSeparator))
	results := call.Func.Results
	if len(call.Let) > len(results) {
		return nil, fmt.Errorf("%s returns %s; give no more names than that", call.Func.ID(), describeFields(results))
	}
	for i, name := range call.Let {
		r.resultTypes["$"+name] = results[i].Type.String()
	}
	return call, nil
}

// findOnlyMatch tries the arguments of typed with each function that its callee could mean.
// It returns a call of the function that accepts them, or an error if none or several do.
func (r *callReader) findOnlyMatch(typed typedCall) (*Case, error) {
	var matches []*Case
	var mistakes error
	for _, f := range r.course.Funcs() {
		argList, ok := r.argListFor(f, typed)
		if !ok {
			continue
		}
		args, err := r.readArgs(f, argList)
		if err != nil {
			mistakes = errors.Join(mistakes, err)
			continue
		}
		matches = append(matches, &Case{Func: f, Example: Example{Args: args}, ResultsUnchecked: true})
	}
	switch {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return nil, fmt.Errorf("%s may be %s or %s; write one of those",
			typed.callee, matches[0].Func.ID(), matches[1].Func.ID())
	case mistakes != nil:
		return nil, mistakes
	}
	known := namesOf(r.course.Funcs(), func(f *signature.Func) string { return f.Name })
	return nil, errors.New(suggest.Unknown("function", afterLastDot(typed.callee), known))
}

// argListFor reports whether typed could be a call of f, judging by its callee. If so, it returns
// the text of all the arguments, starting with the receiver if typed has the form receiver.Method(…).
func (r *callReader) argListFor(f *signature.Func, typed typedCall) (string, bool) {
	shortName := afterLastDot(f.Name)
	if typed.callee == f.Name || typed.callee == f.ID() || typed.callee == shortName {
		return typed.args, true
	}
	receiver, hasReceiver := strings.CutSuffix(typed.callee, "."+shortName)
	if !hasReceiver || !f.IsMethod() || r.hasOwnMethod(receiver, f) {
		return "", false
	}
	return receiver + ", " + typed.args, true
}

// hasOwnMethod reports whether receiver is a $name whose type is not the receiver type of the method f,
// and has a different method with the same name. The call then means that other method.
func (r *callReader) hasOwnMethod(receiver string, f *signature.Func) bool {
	typeName := strings.TrimPrefix(r.resultTypes[receiver], "*")
	if typeName == "" || typeName == strings.TrimPrefix(f.Params[0].Type.String(), "*") {
		return false
	}
	id := typeName + "." + afterLastDot(f.Name)
	return slices.ContainsFunc(r.course.Funcs(), func(other *signature.Func) bool { return other.ID() == id })
}

// readArgs reads argList, which is YAML values with commas between them and with masked literals,
// as the arguments of f. Its error describes the first mistake, and says what f takes.
func (r *callReader) readArgs(f *signature.Func, argList string) ([]value.Value, error) {
	if f.Form == signature.DriverOnly {
		return nil, fmt.Errorf("%s cannot be called from here; try one of the functions in %s, which call it",
			f.Name, layout.Driver(f.Package))
	}
	usage := f.ID() + " takes " + describeFields(f.Params)
	documents, mistakes := yamlnode.Parse("[" + colonWithoutSpace.ReplaceAllString(argList, ": $1") + "]")
	if len(mistakes) > 0 || len(documents) != 1 || documents[0].Kind != yamlnode.List {
		return nil, fmt.Errorf(
			"%s, and these arguments cannot be read; close each bracket and quote, and write a list as [a, b]", usage)
	}
	nodes := documents[0].Items
	if len(nodes) != len(f.Params) {
		return nil, fmt.Errorf("%s; give %d, not %d", usage, len(f.Params), len(nodes))
	}
	var args []value.Value
	for i, n := range nodes {
		if err := r.restoreScalars(n); err != nil {
			return nil, err
		}
		arg, err := r.course.Codec.Read(n, f.Params[i].Type)
		if mistake, ok := errors.AsType[*yamlnode.Error](err); ok {
			err = errors.New(mistake.Message) // A line number means nothing on a command line.
		}
		if err != nil {
			return nil, fmt.Errorf("%s, and in argument %d: %w", usage, i+1, err)
		}
		args = append(args, arg)
	}
	return args, nil
}

// restoreScalars changes n and the nodes inside it in place. It replaces each placeholder with the text of its
// string literal, and sets the Ref of each $name. For an unknown $name, the error matches errUnknownResult.
func (r *callReader) restoreScalars(n *yamlnode.Node) (err error) {
	switch {
	case n.Quoted:
		return r.restoreLiteral(n)
	case strings.HasPrefix(n.Text, "$"):
		n.Ref = r.resultTypes[n.Text]
		if n.Ref == "" {
			return errUnknownResult
		}
	}
	for _, child := range slices.Concat(n.Keys, n.Items) {
		err = errors.Join(err, r.restoreScalars(child))
	}
	return err
}

// restoreLiteral replaces the placeholder in the quoted scalar n with the text of its string literal. Double
// quotes have Go's escapes. In the other quotes, the only escape is two single quotes for one.
func (r *callReader) restoreLiteral(n *yamlnode.Node) error {
	literal := []rune(r.unmask(n.Text))
	if len(literal) < 2 {
		return nil
	}
	if literal[0] != '"' {
		n.Text = strings.ReplaceAll(string(literal[1:len(literal)-1]), "''", "'")
		return nil
	}
	text, err := strconv.Unquote(string(literal))
	if err != nil {
		return fmt.Errorf(`cannot read the text %.40s; write it as Go would, with \\ for a backslash`, string(literal))
	}
	n.Text = text
	return nil
}
