package course

import (
	"go/token"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// readSeries completes a case that has calls.
func (r *reader) readSeries(d document, c *Case, keys fields) *Case {
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if !slices.Contains([]string{"name", "calls", "points", "hint", "symptom", "headline", "unchanged"}, key) {
			d.errorf(keys[key], "a case with calls cannot have %s too; move it into one of the calls, or remove it", key)
		}
	}
	if calls := keys["calls"]; calls.Kind == yamlnode.List && len(calls.Items) == 0 {
		d.errorf(calls, "the case calls nothing; list its calls, as in - {call: NAME, args: […]}")
	}
	s := scope{types: map[string]string{}, from: map[string]*Case{}}
	for _, n := range d.list(keys["calls"], "calls") {
		if call := r.readStep(d, n, &s); call != nil {
			if call.Name = c.Name; call.Hint == "" {
				call.Hint, call.Symptoms = c.Hint, c.Symptoms
			}
			if c.Calls = append(c.Calls, call); call.Func.Package == d.exercise.Name {
				c.Func = call.Func
			}
		}
	}
	if c.Func == nil && c.Calls != nil && !s.unsure {
		d.errorf(keys["calls"], "no call is of a function of %s; add one, or move the case", d.exercise.Name)
	}
	if c.Func == nil {
		return nil
	}
	for i, call := range c.Calls {
		// A last call that names nothing can only be there for its answer.
		last := i == len(c.Calls)-1 && call.Let == nil && (call.Func.HasVisibleResult() || call.Func.ReturnsError)
		if call.Node != nil && !last && !slices.ContainsFunc(call.Node.Keys, isAnswerKey) {
			call.Node = nil
		}
	}
	return c
}

// callable finds a function of the exercise, or one such as leaf.MakeTree of an
// exercise that its stub imports.
func (r *reader) callable(d document, n *yamlnode.Node) *signature.Func {
	funcs := slices.Clone(d.exercise.Package.Funcs)
	for _, name := range r.ExemptImports(d.exercise.Name) {
		funcs = append(funcs, r.Exercise(name).Package.Funcs...)
	}
	funcs = slices.DeleteFunc(funcs, func(f *signature.Func) bool { return f.Form == signature.Driver && f.Package != d.exercise.Name })
	return pick(d.file, n, "function", funcs, func(f *signature.Func) string {
		if f.Package == d.exercise.Name {
			return f.Name
		}
		return f.ID()
	})
}

func isAnswerKey(key *yamlnode.Node) bool {
	return strings.EqualFold(key.Text, "want") || strings.EqualFold(key.Text, "after")
}

// A scope is the names that a case's calls have given so far.
type scope struct {
	types  map[string]string
	from   map[string]*Case
	unsure bool // a call was mistaken, so a name may be missing
}

func (r *reader) readStep(d document, n *yamlnode.Node, s *scope) *Case {
	keys, clean := d.fields(n, "a call", callKeys)
	c := &Case{Place: d.place(n)}
	d.readHint(c, keys)
	if keys != nil {
		override(n, keys)
		c.Func = r.callable(d, keys["call"])
	}
	if keys == nil || !r.readFunc(d, c, n, keys, clean) {
		s.unsure = true
		return nil
	}
	s.unsure = s.unsure || !clean
	if keys["judge"] == nil && keys["params"] == nil && keys["bits"] == nil {
		c.Judge = nil // its function's default
	}
	for _, key := range []string{"args", "want", "after"} {
		if keys[key] != nil {
			keys[key] = s.resolve(d, d.include(keys[key]), key != "args" || c.Judge != nil)
		}
	}
	if !r.readCall(d, c, n, keys, clean) {
		c.Node = n
	}
	if let := keys["let"]; let != nil {
		s.declare(d, c, let)
	}
	return c
}

// resolve returns a copy of n in which each $name knows its type. n itself may
// be an anchor that is text elsewhere.
func (s *scope) resolve(d document, n *yamlnode.Node, judged bool) *yamlnode.Node {
	out := *n
	out.Items = make([]*yamlnode.Node, len(n.Items))
	for i, item := range n.Items {
		out.Items[i] = s.resolve(d, item, judged)
	}
	name, marked := strings.CutPrefix(n.Text, "$")
	if !marked || n.Quoted || !token.IsIdentifier(name) {
		return &out
	}
	if out.Ref = s.types[name]; out.Ref != "" {
		s.from[name].ResultsReused = s.from[name].ResultsReused || judged
	} else {
		out.Faulty = true
		if !s.unsure {
			d.errorf(n, "no earlier call has let: %s (%s); name a result so, or for text write %q", name, s.known(), n.Text)
		}
	}
	return &out
}

func (s *scope) known() string {
	if len(s.types) == 0 {
		return "there are no names yet"
	}
	return "the names are " + strings.Join(slices.Sorted(maps.Keys(s.types)), ", ")
}

func (s *scope) declare(d document, c *Case, let *yamlnode.Node) {
	names := []*yamlnode.Node{let}
	if let.Kind == yamlnode.List {
		names = let.Items
	}
	before := len(d.problems)
	defer func() { s.unsure = s.unsure || len(d.problems) > before }()
	if c.Error != "" {
		d.errorf(let, "a call that must fail has no result to name; remove let or error")
		return
	}
	if len(names) != len(c.Func.Results) {
		d.errorf(let, "%s returns %s; give let a name for each, as in let: [a, _], or remove it", c.Func.Name, describeFields(c.Func.Results))
		return
	}
	for i, n := range names {
		name := d.string(n)
		if !token.IsIdentifier(name) {
			d.errorf(n, "%s cannot be a name; use letters and digits, with no $", n.Describe())
		}
		if c.Let = append(c.Let, name); name != "_" {
			s.types[name], s.from[name] = c.Func.Results[i].Type.String(), c
		}
	}
}
