package course

import (
	"cmp"
	"hash/fnv"
	"math"
	"math/big"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/yamlnode"
)

var (
	// checkKeys are those of one call, whether it is a case or among a case's calls.
	checkKeys = []string{"call", "args", "want", "error", "after", "judge", "params", "order", "tolerance", "bits", "hint", "symptom"}
	errorKeys = []string{"is", "contains"}
	callKeys  = append([]string{"let"}, checkKeys...)
	caseKeys  = slices.Concat([]string{"name"}, checkKeys, []string{"points", "headline", "calls", "unchanged", "generator", "size", "count", "seed", "adaptive"})
)

const maxSize, maxCount = 4096, 1000

func (r *reader) cases(d document) {
	if !r.wanted(d.exercise) {
		return
	}
	for _, n := range d.list(d.keys["cases"], "cases") {
		if c := r.readCase(d, n); c != nil {
			d.exercise.Cases = append(d.exercise.Cases, c)
		}
	}
}

func (r *reader) readCase(d document, n *yamlnode.Node) *Case {
	keys, clean := d.fields(n, "a case", caseKeys)
	if keys == nil {
		return nil
	}
	override(n, keys)
	c := &Case{
		Name: d.string(keys["name"]), Weight: d.amount(keys["points"], 1),
		Headline: d.bool(keys["headline"]), Unchanged: d.bool(keys["unchanged"]), Hidden: d.hidden, Place: d.place(n),
	}
	d.readHint(c, keys)
	r.checkName(d, c, n, clean && empty(keys["name"]))
	if keys["calls"] != nil {
		return r.readSeries(d, c, keys)
	}
	if c.Func = d.function(keys["call"]); !r.readFunc(d, c, n, keys, clean) {
		return nil
	}
	if keys["generator"] != nil {
		r.readGenerated(d, c, keys)
		return c
	}
	for _, key := range []string{"size", "count", "seed", "adaptive"} {
		if keys[key] != nil && clean {
			d.errorf(keys[key], "%s belongs to a generated case; add a generator, or remove it", key)
		}
	}
	if r.readCall(d, c, n, keys, clean) || !clean || d.exercise.badDefaults {
		return c
	}
	c.Node = n
	switch {
	case r.options.AllowUnanswered:
	case c.Func.Results != nil && !c.Func.HasVisibleResult() && !c.Func.ReturnsError:
		d.errorf(n, "a case cannot see into what %s returns, so it checks nothing; list it under calls with a let, and check that through later calls", c.Func.Name)
	case c.Func.ReturnsNothing():
		d.errorf(keys["call"], "%s returns nothing, so the case checks nothing; add after, or run grader fill", c.Func.Name)
	default:
		d.errorf(n, "the case checks nothing; add want, error or judge, or run grader fill")
	}
	return c
}

func (d document) readHint(c *Case, keys fields) {
	c.Hint = d.string(keys["hint"])
	switch n := keys["symptom"]; {
	case n == nil:
	case keys["hint"] == nil:
		d.errorf(n, "a symptom says when to give a hint; add hint, or remove it")
	case n.Kind == yamlnode.List:
		c.Symptoms = d.strings(n, "symptom")
	default:
		c.Symptoms = []string{d.string(n)}
	}
}

// readFunc reads how a call is judged, and reports whether it has a function.
func (r *reader) readFunc(d document, c *Case, n *yamlnode.Node, keys fields, clean bool) bool {
	c.Comparison = r.comparison(d, keys, c.Func)
	c.Bits, _ = new(big.Int).SetString(d.atom(keys["bits"], signature.Type{Kind: signature.BigInt}), 10)
	if c.Bits != nil && c.Bits.Sign() < 0 {
		d.errorf(keys["bits"], "%s is out of range; give a number from 0 up", keys["bits"].Describe())
	}
	if clean && keys["call"] == nil {
		d.errorf(n, "the case calls nothing; add call with the name of a function")
	}
	if c.Func != nil && c.Func.Form == signature.DriverOnly {
		d.errorf(keys["call"], "a case cannot call %s, which is generic or has no name outside its package; call it from a driver in exercises/%s/%s", c.Func.Name, c.Func.Package, layout.DriverName)
		return false
	}
	return c.Func != nil
}

// readCall reads a call's arguments and answer, and reports whether it has an answer.
func (r *reader) readCall(d document, c *Case, n *yamlnode.Node, keys fields, clean bool) bool {
	if args := keys["args"]; args != nil {
		c.Args = r.readValues(d, args, c.Func.Params, c.Func.Name+" takes", "parameter", r.Codec.Read)
	} else if clean && len(c.Func.Params) > 0 {
		d.errorf(n, "the case has no args; %s takes %s", c.Func.Name, describeFields(c.Func.Params))
	}
	r.readAfter(d, c, keys["after"])
	if c.Func.ReturnsNothing() && cmp.Or(keys["want"], keys["error"], keys["judge"]) != nil {
		d.errorf(keys["call"], "%s returns nothing, so there is no result to check; say what it changes with after", c.Func.Name)
		return true
	}
	c.ResultsUnchecked = !r.readAnswer(d, c, keys)
	return !c.ResultsUnchecked || keys["after"] != nil
}

func (r *reader) readAfter(d document, c *Case, n *yamlnode.Node) {
	if n == nil {
		return
	}
	if n.Kind != yamlnode.Mapping || len(n.Keys) == 0 {
		d.errorf(n, "after is a mapping of some of the parameters %s, not %s; write {NAME: VALUE}", describeFields(c.Func.Params), n.Describe())
	}
	c.After = map[int]value.Value{}
	var names []string
	for _, param := range c.Func.Params {
		names = append(names, param.Name)
	}
	for i, key := range n.Keys {
		at := d.choose(key, "parameter", names)
		if at < 0 {
			continue
		}
		t := c.Func.Params[at].Type
		if t.Kind < signature.BigInt {
			d.errorf(key, "%s is passed as a copy, so no call can change it; remove it from after", key.Text)
		}
		v, err := r.Codec.ReadResult(d.include(n.Items[i]), t)
		d.report(err)
		c.After[at] = v
	}
}

func (r *reader) checkName(d document, c *Case, n *yamlnode.Node, missing bool) {
	key := [2]string{d.exercise.Name, c.Name}
	first, twice := r.names[key]
	switch {
	case c.Name == "":
		if missing {
			d.errorf(n, "the case has no name; add name, saying what it tests")
		}
	case twice:
		d.errorf(n, "the case name %q is given twice, first at %s:%d; rename one", c.Name, first.File, first.Line)
	default:
		r.names[key] = c.Place
	}
}

// readValues reads arguments, or several results: by name, or as a list.
func (r *reader) readValues(d document, n *yamlnode.Node, fields []signature.Field, subject, kind string, read casevalue.Reader) []value.Value {
	d.include(n)
	if n.Kind == yamlnode.Mapping && (len(fields) == 0 || fields[0].Name != "") {
		values, err := casevalue.ReadFields(n, fields, kind, read)
		d.report(err)
		return values
	}
	if n.Kind != yamlnode.List || len(n.Items) != len(fields) {
		d.errorf(n, "%s %s, not %s; write a list of %d", subject, describeFields(fields), n.Describe(), len(fields))
		return nil
	}
	values := make([]value.Value, len(fields))
	for i, item := range n.Items {
		var err error
		values[i], err = read(item, fields[i].Type)
		d.report(err)
	}
	return values
}

func describeFields(fields []signature.Field) string {
	var parts []string
	for _, field := range fields {
		parts = append(parts, strings.TrimSpace(field.Name+" "+field.Type.String()))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func (r *reader) readGenerated(d document, c *Case, keys fields) {
	for _, key := range []string{"args", "want", "error", "after", "bits"} {
		if keys[key] != nil {
			d.errorf(keys[key], "a generated case makes its own inputs and answers; remove %s", key)
		}
	}
	if c.Func.ReturnsNothing() {
		d.errorf(keys["call"], "%s returns nothing, so the case checks nothing; give args and after in place of a generator", c.Func.Name)
	}
	generator, example := r.generator(d, keys["generator"], c.Func)
	if generator != nil && example.Want == nil && example.Error == "" && c.Judge == nil && keys["judge"] == nil && !d.exercise.badDefaults {
		d.errorf(keys["generator"], "%s does not know the answer of %s; add a judge", generator.Name, c.Func.Name)
	}
	r.readParams(d, c, keys)
	c.Generated = &Generated{Generator: generator, Size: d.int(keys["size"], 1, maxSize, 10), Count: d.int(keys["count"], 1, maxCount, 10)}
	if c.Generated.Adaptive = d.bool(keys["adaptive"]); c.Generated.Adaptive && keys["count"] != nil {
		d.errorf(keys["count"], "an adaptive case chooses its own inputs; remove count")
	}
	if keys["seed"] != nil {
		c.Generated.Seed = uint64(d.int(keys["seed"], 0, math.MaxInt, 0))
		return
	}
	hash := fnv.New64a()
	hash.Write([]byte(c.Name))
	c.Generated.Seed = hash.Sum64()
}
