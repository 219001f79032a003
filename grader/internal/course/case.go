package course

import (
	"hash/fnv"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/literal"
	"example.com/huffgrade/grader/internal/signature"
)

var caseKeys = []string{
	"name", "call", "args", "want", "error", "judge", "params", "order", "tolerance",
	"bits", "points", "hint", "headline", "generator", "size", "count", "seed",
}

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

func (r *reader) readCase(d document, n *literal.Node) *Case {
	keys, clean := d.fields(n, "a case", caseKeys)
	if keys == nil {
		return nil
	}
	c := &Case{
		Name: d.string(keys["name"]), Func: d.function(keys["call"]), Weight: d.amount(keys["points"], 1),
		Hint: d.string(keys["hint"]), Headline: d.bool(keys["headline"]), Hidden: d.hidden, Place: d.place(n),
	}
	c.Comparison = r.comparison(d, keys, c.Func)
	c.Bits, _ = new(big.Int).SetString(d.atom(keys["bits"], signature.Type{Kind: signature.BigInt}), 10)
	r.checkName(d, c, n, clean)
	if c.Func == nil {
		if clean && keys["call"] == nil {
			d.errorf(n, "the case calls nothing; add call with the name of a function")
		}
		return nil
	}
	if keys["generator"] != nil {
		r.readGenerated(d, c, keys)
		return c
	}
	for _, key := range []string{"size", "count", "seed"} {
		if keys[key] != nil && clean {
			d.errorf(keys[key], "%s belongs to a generated case; add a generator, or remove it", key)
		}
	}
	if args := keys["args"]; args != nil {
		c.Args = r.readValues(d, args, c.Func.Params, c.Func.Name+" takes", "parameter")
	} else if clean && len(c.Func.Params) > 0 {
		d.errorf(n, "the case has no args; %s takes %s", c.Func.Name, describeFields(c.Func.Params))
	}
	if !r.readAnswer(d, c, keys) && clean {
		if c.Node = n; !r.options.Unanswered {
			d.errorf(n, "the case checks nothing; add want, error or judge, or run grader fill")
		}
	}
	return c
}

func (r *reader) checkName(d document, c *Case, n *literal.Node, clean bool) {
	key := [2]string{d.exercise.Name, c.Name}
	first, twice := r.names[key]
	switch {
	case c.Name == "":
		if clean {
			d.errorf(n, "the case has no name; add name, saying what it tests")
		}
	case twice:
		d.errorf(n, "the case name %q is given twice, first at %s:%d; rename one", c.Name, first.File, first.Line)
	default:
		r.names[key] = c.Place
	}
}

// readAnswer reports whether the case says what must come back.
func (r *reader) readAnswer(d document, c *Case, keys fields) bool {
	want, failure := keys["want"], keys["error"]
	if failure != nil && strings.EqualFold(failure.Text, "false") {
		failure, c.HasWant = nil, len(c.Func.Results) == 0
	}
	switch {
	case want != nil && failure != nil:
		d.errorf(failure, "a case cannot have both want and error, since values beside an error are ignored; remove one")
	case keys["judge"] != nil && (want != nil || failure != nil):
		d.errorf(keys["judge"], "a judge needs no want or error; remove one or the other")
	case failure != nil:
		c.Judge, c.Error = nil, r.readError(d, failure, c.Func)
	case want != nil && len(c.Func.Results) == 1:
		v, err := r.Codec.Read(d.include(want), c.Func.Results[0].Type)
		d.report(err)
		c.Judge, c.Want, c.HasWant = nil, []value.Value{v}, true
	case want != nil:
		c.Judge, c.Want, c.HasWant = nil, r.readValues(d, want, c.Func.Results, c.Func.Name+" returns", "result"), true
	}
	if c.Bits != nil && (failure != nil || r.Kit.Measure == nil) {
		d.errorf(keys["bits"], "there are no bits to count here; remove bits")
	}
	r.readParams(d, c, keys["params"])
	return c.HasWant || c.Judge != nil || want != nil || failure != nil || keys["judge"] != nil
}

func (r *reader) readError(d document, n *literal.Node, f *signature.Func) string {
	if !f.Fallible {
		d.errorf(n, "%s returns no error; give want instead", f.Name)
	}
	if strings.EqualFold(n.Text, "true") {
		return AnyError
	}
	known := slices.Clone(d.exercise.Package.Errors)
	for _, dir := range slices.Sorted(maps.Keys(r.API.Packages)) {
		if pkg := r.API.Packages[dir]; r.Exercise(dir) == nil || slices.Contains(d.exercise.Package.Imports, r.API.Root+"/"+dir) {
			known = append(known, pkg.Errors...)
		}
	}
	short := *n
	short.Text = n.Text[strings.LastIndex(n.Text, ".")+1:]
	d.choose(&short, "error", known)
	return short.Text
}

func (r *reader) readParams(d document, c *Case, n *literal.Node) {
	if n == nil {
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

// readValues reads arguments, or several results: by name, or as a list.
func (r *reader) readValues(d document, n *literal.Node, fields []signature.Field, subject, kind string) []value.Value {
	d.include(n)
	if n.Kind == literal.Mapping && (len(fields) == 0 || fields[0].Name != "") {
		values, err := r.Codec.ReadFields(n, fields, kind)
		d.report(err)
		return values
	}
	if n.Kind != literal.List || len(n.Items) != len(fields) {
		d.errorf(n, "%s %s, not %s; write a list of %d", subject, describeFields(fields), n.Describe(), len(fields))
		return nil
	}
	values := make([]value.Value, len(fields))
	for i, item := range n.Items {
		var err error
		values[i], err = r.Codec.Read(item, fields[i].Type)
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
	for _, key := range []string{"args", "want", "error", "bits"} {
		if keys[key] != nil {
			d.errorf(keys[key], "a generated case makes its own inputs and answers; remove %s", key)
		}
	}
	generator, example := r.generator(d, keys["generator"], c.Func)
	if generator != nil && example.Want == nil && example.Error == "" && c.Judge == nil {
		d.errorf(keys["generator"], "%s does not know the answer of %s; add a judge", generator.Name, c.Func.Name)
	}
	r.readParams(d, c, keys["params"])
	c.Generated = &Generated{Generator: generator, Size: d.int(keys["size"], 1, maxSize, 10), Count: d.int(keys["count"], 1, maxCount, 10)}
	if keys["seed"] != nil {
		c.Generated.Seed = uint64(d.int(keys["seed"], 0, math.MaxInt, 0))
		return
	}
	hash := fnv.New64a()
	hash.Write([]byte(c.Name))
	c.Generated.Seed = hash.Sum64()
}
