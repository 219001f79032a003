package course

import (
	"errors"
	"go/token"
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A file is one YAML file being read. Its methods record each mistake and carry
// on, so that one run reports them all.
type file struct {
	fsys   fs.FS
	name   string // within fsys
	shown  string // in messages
	hidden bool
	extra  bool // given with --cases

	text      string
	lines     []string
	documents []*yamlnode.Node
	problems  Problems
	included  map[string]string       // the texts named by !file
	replaced  map[*yamlnode.Node]bool // the nodes that hold such a text
	expanded  int                     // the bytes of all their uses
	reported  map[Problem]bool
}

func (f *file) parse() {
	var err error
	if f.text, err = readText(f.fsys, f.name, maxYAML); err != nil {
		f.report(&yamlnode.Error{Line: 1, Message: "cannot read it: " + reason(err)})
		return
	}
	var mistakes []error
	f.documents, mistakes = yamlnode.Parse(f.text)
	for _, mistake := range mistakes {
		f.record(mistake)
	}
}

// reason leaves out the path, which the message gives already.
func reason(err error) string {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err.Error()
	}
	return err.Error()
}

// report records err, which may be nil, or several errors joined.
func (f *file) report(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			f.report(part)
		}
		return
	}
	if mistake, ok := errors.AsType[*yamlnode.Error](err); err == nil || ok && mistake.Node != nil && mistake.Node.Faulty {
		return
	}
	f.record(err)
}

// record lists an anchor's mistake once, though it is met again at each alias.
func (f *file) record(err error) {
	mistake, ok := errors.AsType[*yamlnode.Error](err)
	if !ok {
		mistake = &yamlnode.Error{Line: 1, Message: err.Error()}
	}
	problem := f.problem(mistake.Line, mistake.Message)
	if n := mistake.Node; f.reported[problem] || n != nil && n.Anchor != nil && f.reported[f.problem(n.Anchor.Line, mistake.Message)] {
		return
	}
	if f.reported == nil {
		f.reported = map[Problem]bool{}
	}
	f.reported[problem], f.problems = true, append(f.problems, problem)
}

func (f *file) problem(line int, message string) Problem {
	if f.lines == nil {
		f.lines = strings.Split(f.text, "\n")
	}
	problem := Problem{Place: Place{f.shown, line}, Message: message}
	if 0 < line && line <= len(f.lines) {
		// Cut, since the whole of a long line would be hashed for each of its mistakes.
		text := f.lines[line-1]
		problem.Text = text[:min(len(text), 4*shownWidth)]
	}
	return problem
}

func (f *file) errorf(n *yamlnode.Node, format string, args ...any) {
	f.report(n.Errorf(format, args...))
}

func (f *file) place(n *yamlnode.Node) Place { return Place{f.shown, n.Line} }

// fields are the values of a mapping, by their keys in lower case.
type fields map[string]*yamlnode.Node

// fields reads a mapping whose keys must be among known. A key with nothing
// after it counts as absent. clean reports whether every key was known.
func (f *file) fields(n *yamlnode.Node, what string, known []string) (_ fields, clean bool) {
	if n == nil {
		return nil, true
	}
	if n.Kind != yamlnode.Mapping {
		f.errorf(n, "%s is a mapping with the keys %s, not %s; write each as key: value", what, strings.Join(known, ", "), n.Describe())
		return nil, false
	}
	found, clean := fields{}, true
	seen := map[string]bool{}
	for i, key := range n.Keys {
		switch name := strings.ToLower(key.Text); {
		case !slices.Contains(known, name):
			f.errorf(key, "%s", suggest.Unknown("key", key.Text, known))
			clean = false
		case seen[name] && !key.Merged:
			f.errorf(key, "the key %s is given twice; remove one", name)
		case !seen[name]:
			seen[name] = true
			if !n.Items[i].Blank() {
				found[name] = n.Items[i]
			}
		}
	}
	return found, clean
}

// The methods below give a zero value for a node that is nil or mistaken.

func (f *file) atom(n *yamlnode.Node, t signature.Type) string {
	if n == nil {
		return ""
	}
	v, err := casevalue.ReadAtom(f.include(n), &t)
	f.report(err)
	if err != nil || n.Faulty {
		return ""
	}
	return v.Text
}

func (f *file) string(n *yamlnode.Node) string {
	return strings.TrimSpace(f.atom(n, signature.Type{Kind: signature.String}))
}

// empty reports whether n is absent or "", as opposed to mistaken.
func empty(n *yamlnode.Node) bool {
	return n == nil || n.Kind == yamlnode.Scalar && strings.TrimSpace(n.Text) == ""
}

func (f *file) bool(n *yamlnode.Node) bool {
	return f.atom(n, signature.Type{Kind: signature.Bool}) == "true"
}

// int reads a whole number from low to high, and gives otherwise for no node.
func (f *file) int(n *yamlnode.Node, low, high, otherwise int) int {
	text := f.atom(n, signature.Type{Kind: signature.BigInt})
	if text == "" {
		return otherwise
	}
	i, err := strconv.Atoi(text)
	if err != nil || i < low || i > high {
		f.errorf(n, "%s is out of range; give a number from %d to %d", n.Describe(), low, high)
		return otherwise
	}
	return i
}

// amount reads a number that is not negative, and gives otherwise for no node.
func (f *file) amount(n *yamlnode.Node, otherwise float64) float64 {
	text := f.atom(n, signature.Type{Kind: signature.Float, Size: 64})
	if text == "" {
		return otherwise
	}
	x, _ := strconv.ParseFloat(text, 64)
	if x < 0 || x > 1e6 || math.IsNaN(x) {
		f.errorf(n, "%s is out of range; give a number from 0 to 1000000", n.Describe())
		return otherwise
	}
	return x
}

func (f *file) list(n *yamlnode.Node, what string) []*yamlnode.Node {
	if n == nil {
		return nil
	}
	if n.Kind != yamlnode.List {
		f.errorf(n, "%s is a list, not %s; start each item with a dash", what, n.Describe())
		return nil
	}
	return n.Items
}

func (f *file) strings(n *yamlnode.Node, what string) []string {
	var out []string
	for _, item := range f.list(n, what) {
		out = append(out, f.string(item))
	}
	return out
}

// choose returns the position in known of the name at n, or -1.
func (f *file) choose(n *yamlnode.Node, kind string, known []string) int {
	name := f.string(n)
	i := slices.Index(known, name)
	if i < 0 && (name != "" || n != nil && empty(n)) {
		message := suggest.Unknown(kind, name, known)
		if _, err := fs.Stat(f.fsys, "solutions"); err == nil && kind == "function" && token.IsExported(name) && !suggest.IsTypo(name, known) {
			message += "; if it is new, run grader stubs"
		}
		f.errorf(n, "%s", message)
	}
	return i
}

// version checks the format's version, which must not be newer than this grader's.
func (f *file) version(document *yamlnode.Node) bool {
	for i, key := range document.Keys {
		if n := document.Items[i]; strings.EqualFold(key.Text, "version") && !n.Blank() && f.int(n, 1, math.MaxInt32, Version) > Version {
			f.errorf(n, "this is format version %s, and this grader reads up to version %d; install a newer grader", n.Text, Version)
			return false
		}
	}
	return true
}

// include replaces each !file under n with its text.
func (f *file) include(n *yamlnode.Node) *yamlnode.Node {
	for _, item := range n.Items {
		f.include(item)
	}
	if n.File {
		f.replace(n)
	}
	if !f.replaced[n] {
		return n
	}
	if f.expanded <= maxIncluded<<20 {
		f.expanded += len(n.Text)
		if f.expanded <= maxIncluded<<20 {
			return n
		}
		f.errorf(n, "!file adds more than %d MiB to this file; use it less, or a generated case", maxIncluded)
	}
	n.Text, n.Faulty = "", true
	return n
}

func (f *file) replace(n *yamlnode.Node) {
	written := strings.ReplaceAll(n.Text, `\`, "/")
	n.File, n.Quoted = false, true
	if f.expanded > maxIncluded<<20 {
		n.Faulty = true
		return
	}
	err := errors.New("it is outside the course")
	for _, name := range []string{path.Join(path.Dir(f.name), written), path.Clean(written)} {
		if !fs.ValidPath(name) || path.IsAbs(written) {
			continue
		}
		text, cached := f.included[name]
		err = nil
		if !cached {
			text, err = readText(f.fsys, name, maxText)
		}
		if err == nil {
			if f.included == nil {
				f.included, f.replaced = map[string]string{}, map[*yamlnode.Node]bool{}
			}
			n.Text, f.included[name], f.replaced[n] = text, text, true
			return
		}
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	if errors.Is(err, errTooLarge) {
		f.errorf(n, "cannot read the file %s: %s", written, err)
	} else {
		f.errorf(n, "cannot read the file %s: %s; put it in the course, and give its path from %s/", written, reason(err), path.Dir(f.shown))
	}
	n.Faulty = true
}
