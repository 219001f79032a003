package course

import (
	"cmp"
	"strings"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// readAnswer reports whether the case says what must come back.
func (r *reader) readAnswer(d document, c *Case, keys fields) bool {
	want, failure := keys["want"], keys["error"]
	// For a function that returns only an error, having none is the whole answer.
	succeeds := false
	if failure != nil && truth(failure) == "false" {
		failure, succeeds = nil, c.Func.ReturnsError && !c.Func.HasVisibleResult() || len(c.Func.Results) == 0
	}
	switch {
	case want != nil && failure != nil:
		d.errorf(failure, "a case cannot have both want and error, since values beside an error are ignored; remove one")
	case keys["judge"] != nil && (want != nil || failure != nil):
		d.errorf(keys["judge"], "a judge needs no want or error; remove one or the other")
	case failure != nil && failure.Kind == yamlnode.Mapping:
		parts, clean := d.fields(failure, "error", errorKeys)
		c.Judge, c.Error = nil, r.readError(d, cmp.Or(parts["is"], &yamlnode.Node{Text: "true", Line: failure.Line}), c.Func)
		if c.ErrorContains = d.atom(parts["contains"], signature.Type{}); clean && c.ErrorContains == "" && parts["is"] == nil {
			d.errorf(failure, "this says nothing of the error; write {contains: TEXT}, or error: true for any")
		}
	case failure != nil:
		c.Judge, c.Error = nil, r.readError(d, failure, c.Func)
	case want != nil && len(c.Func.Results) == 1:
		v, err := r.Codec.ReadResult(d.include(want), c.Func.Results[0].Type)
		d.report(err)
		c.Judge, c.Want = nil, []value.Value{v}
	case want != nil:
		c.Judge, c.Want = nil, r.readValues(d, want, c.Func.Results, c.Func.Name+" returns", "result", r.Codec.ReadResult)
	}
	if c.Bits != nil && (failure != nil || r.Kit.Measure == nil) {
		d.errorf(keys["bits"], "there are no bits to count here; remove bits")
	}
	r.readParams(d, c, keys)
	return succeeds || c.Judge != nil || want != nil || failure != nil || keys["judge"] != nil
}

func (r *reader) readError(d document, n *yamlnode.Node, f *signature.Func) string {
	if !f.ReturnsError {
		d.errorf(n, "%s returns no error; give want instead", f.Name)
	}
	if !f.ReturnsError || truth(n) == "true" {
		return kit.AnyError
	}
	var known []string
	for _, e := range r.API.ErrorsOf(d.exercise.Name, r.Order) {
		known = append(known, e.Name)
	}
	short := *d.include(n)
	short.Text = n.Text[strings.LastIndex(n.Text, ".")+1:]
	if strings.Contains(strings.TrimSpace(n.Text), " ") {
		d.errorf(n, "%s is not the name of an error; to look for that in its text, write {contains: %[1]s}", n.Describe())
	} else {
		d.choose(&short, "error", known)
	}
	return short.Text
}

func (r *reader) readParams(d document, c *Case, keys fields) {
	n := keys["params"]
	if n == nil || c.Judge == nil && (keys["judge"] != nil || d.exercise.badDefaults) {
		return
	}
	if c.Judge == nil {
		d.errorf(n, "params are for a judge; add one, or remove them")
		return
	}
	params, _ := d.fields(n, "params", c.Judge.Params)
	c.Params = map[string]string{}
	for name, param := range params {
		c.Params[name] = d.string(param)
	}
}

// override keeps the nearest answer of a case that merges others: its own, or
// else the first that it inherits. What only served a dropped answer goes too.
func override(n *yamlnode.Node, keys fields) {
	answered, inherited := false, map[string]bool{}
	for i, key := range n.Keys {
		name := strings.ToLower(key.Text)
		if keys[name] != n.Items[i] {
			continue
		}
		inherited[name] = key.Merged
		if name != "want" && name != "error" && name != "judge" {
			continue
		}
		if key.Merged && answered {
			delete(keys, name)
		}
		// An inherited "error: false" may stand beside its want.
		answered = answered || !key.Merged || name != "error" || truth(n.Items[i]) != "false"
	}
	fails := keys["error"] != nil && truth(keys["error"]) != "false"
	if inherited["params"] && (fails || keys["want"] != nil) {
		delete(keys, "params")
	}
	if inherited["bits"] && fails {
		delete(keys, "bits")
	}
}

// truth returns "true" or "false" for any spelling of a bool, and else "".
func truth(n *yamlnode.Node) string {
	v, _ := casevalue.ReadAtom(n, &signature.Type{Kind: signature.Bool})
	return v.Text
}
