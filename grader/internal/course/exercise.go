package course

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

var (
	exerciseKeys   = []string{"version", "exercise", "title", "points", "optional", "hints", "limits", "functions", "rules", "badges", "cases"}
	comparisonKeys = []string{"judge", "order", "tolerance"}
	ruleKeys       = []string{"name", "message", "call", "forbid", "growth"}
	badgeKeys      = []string{"name", "message", "forbid"}
	growthKeys     = []string{"generator", "from", "to", "exponent"}
)

// A reader fills a course from its case files.
type reader struct {
	*Course
	options Options
	names   map[[2]string]Place // of each exercise's cases so far
}

// A document is the part of a file that adds to one exercise.
type document struct {
	*file
	exercise *Exercise
	keys     fields
}

// describe reads everything but the cases, whose defaults may be in a later
// file. It returns the documents, with each exercise's own first.
func (r *reader) describe(files []*file) []document {
	var own, others []document
	for _, f := range files {
		for _, n := range f.documents {
			if !f.version(n) {
				continue
			}
			keys, clean := f.fields(n, "a case file", exerciseKeys)
			if clean && keys["exercise"] == nil {
				f.errorf(n, "this does not say which exercise it is for; add a line such as exercise: %s", r.Order[0])
			}
			i := f.choose(keys["exercise"], "exercise", r.Order)
			if i < 0 {
				continue
			}
			d := document{f, r.Exercises[i], keys}
			// The unknown key may be a misspelt "functions".
			d.exercise.badDefaults = d.exercise.badDefaults || !clean
			if r.exercise(d) {
				own = append(own, d)
			} else {
				others = append(others, d)
			}
		}
	}
	return append(own, others...)
}

// exercise reports whether d is the one that gives the exercise its points.
func (r *reader) exercise(d document) bool {
	e := d.exercise
	if n := d.keys["title"]; n != nil && e.Title == "" {
		e.Title = d.string(n)
	}
	e.Hints = append(e.Hints, d.strings(d.keys["hints"], "hints")...)
	if n := d.keys["limits"]; n != nil && d.hidden {
		d.errorf(n, "a hidden file cannot set limits, since students would be graded under others than they tried; move them to cases/%s.yaml", e.Name)
	} else if n != nil {
		e.limits = d.limits(n, callLimitKeys, e.limits)
	}
	before := len(d.problems)
	r.defaults(d)
	e.badDefaults = e.badDefaults || len(d.problems) > before
	for _, n := range d.list(d.keys["rules"], "rules") {
		e.Rules = append(e.Rules, r.rule(d, n, "a rule", ruleKeys))
	}
	for _, n := range d.list(d.keys["badges"], "badges") {
		e.Badges = append(e.Badges, r.rule(d, n, "a badge", badgeKeys))
	}
	points, optional := d.keys["points"], d.bool(d.keys["optional"])
	if points == nil && !optional {
		return false
	}
	at := d.keys["exercise"]
	switch {
	case d.hidden:
		d.errorf(at, "a hidden file cannot set an exercise's points; move them to cases/%s.yaml", e.Name)
	case e.File != "":
		d.errorf(at, "the points of %s are set already, in %s; remove points and optional here", e.Name, e.File)
	}
	e.Place, e.Points, e.Optional = d.place(at), d.amount(points, 0), optional
	if optional && e.Points > 0 {
		d.errorf(points, "an optional exercise has no points; remove one or the other")
	}
	return true
}

func (r *reader) defaults(d document) {
	n := d.keys["functions"]
	if n == nil {
		return
	}
	if n.Kind != yamlnode.Mapping {
		d.errorf(n, "functions is a mapping, not %s; write NAME: {judge: …}", n.Describe())
	}
	for i, key := range n.Keys {
		keys, _ := d.fields(n.Items[i], "a function's defaults", comparisonKeys)
		if f := d.function(key); f != nil {
			d.exercise.defaults[f] = r.comparison(d, keys, f)
		}
	}
}

func (d document) function(n *yamlnode.Node) *signature.Func {
	funcs := d.exercise.Package.Funcs
	return pick(d.file, n, "function", funcs, func(f *signature.Func) string { return f.Name })
}

// pick returns the item that n names, or the zero T.
func pick[T any](f *file, n *yamlnode.Node, kind string, items []T, name func(T) string) (item T) {
	if n == nil {
		return item
	}
	names := make([]string, len(items))
	for i := range items {
		names[i] = name(items[i])
	}
	if i := f.choose(n, kind, names); i >= 0 {
		return items[i]
	}
	return item
}

// comparison reads how f is judged, starting from its defaults.
func (r *reader) comparison(d document, keys fields, f *signature.Func) Comparison {
	c := d.exercise.defaults[f]
	if judge := pick(d.file, keys["judge"], "judge", r.Kit.Judges, func(j kit.Judge) string { return j.Name }); judge.Check != nil {
		c.Judge = &judge
		if f != nil && len(judge.Types) > 0 && !slices.Contains(judge.Types, f.Type(signature.ByName)) {
			d.errorf(keys["judge"], "%s judges a %s, which %s is not; give a want instead", judge.Name, strings.Join(judge.Types, " or "), f.Name)
		}
	}
	if n := keys["order"]; n != nil {
		c.AnyOrder = d.choose(n, "order", []string{"any", "exact"}) == 0
	}
	c.Tolerance = d.amount(keys["tolerance"], c.Tolerance)
	return c
}

// generator returns the generator that n names, and a first example from it.
func (r *reader) generator(d document, n *yamlnode.Node, f *signature.Func) (*kit.Generator, kit.Example) {
	if f != nil && f.Form == signature.DriverOnly {
		d.errorf(n, "no case can call %s itself; name a driver that does", f.Name)
	}
	g := pick(d.file, n, "generator", r.Kit.Generators, func(g kit.Generator) string { return g.Name })
	if g.Make == nil || f == nil {
		return nil, kit.Example{}
	}
	example, ok := g.Make(f.ID(), 1, func(int) int { return 0 })
	if !ok || len(example.Args) != len(f.Params) {
		d.errorf(n, "the generator %s makes no inputs for %s; choose another, or give args", g.Name, f.Name)
		return nil, example
	}
	return &g, example
}

func (r *reader) rule(d document, n *yamlnode.Node, what string, known []string) *Rule {
	keys, clean := d.fields(n, what, known)
	rule := &Rule{Name: d.string(keys["name"]), Message: d.string(keys["message"]), Func: d.function(keys["call"]), Place: d.place(cmp.Or(keys["forbid"], n))}
	rule.Forbid = d.strings(keys["forbid"], "forbid")
	forbids := len(rule.Forbid) > 0 || keys["forbid"] != nil && keys["forbid"].Kind != yamlnode.List
	if clean && (keys["name"] == nil || forbids == (keys["growth"] != nil)) {
		d.errorf(n, "%s needs a name and one thing to check; give name, and either forbid or, in a rule, growth", what)
	}
	growth, clean := d.fields(keys["growth"], "growth", growthKeys)
	if growth == nil {
		return rule
	}
	if clean && (len(growth) < len(growthKeys) || keys["call"] == nil) {
		d.errorf(keys["growth"], "growth is incomplete; give the rule a call, and growth its %s", strings.Join(growthKeys, ", "))
	}
	g := &Growth{From: d.int(growth["from"], 1, maxSize/2, 1), Exponent: d.amount(growth["exponent"], 0)}
	g.To = d.int(growth["to"], 2*g.From, maxSize, 0)
	g.Generator, _ = r.generator(d, growth["generator"], rule.Func)
	rule.Growth = g
	return rule
}

// incomplete finds the exercises that cannot be graded as they stand.
func (r *reader) incomplete(documents []document) (problems Problems) {
	for i, e := range r.Exercises {
		switch {
		case !r.wanted(e):
		case e.File == "":
			message := fmt.Sprintf("the exercise %s has no points; write cases/%[1]s.yaml with exercise: %[1]s, points and cases", e.Name)
			problems = append(problems, r.manifest.problem(r.manifest.keys["exercises"].Items[i].Line, message))
		case len(e.Cases) == 0:
			own := documents[slices.IndexFunc(documents, func(d document) bool { return d.exercise == e })]
			problems = append(problems, own.problem(e.Line, "the exercise "+e.Name+" has no cases; add one under cases"))
		}
	}
	return problems
}

func (r *reader) wanted(e *Exercise) bool {
	return len(r.options.Only) == 0 || slices.Contains(r.options.Only, e.Name)
}

// concerns is false of another exercise's file, whose mistakes need not stop the work on this one.
func (r *reader) concerns(f *file, documents []document) bool {
	named := r.Exercise(strings.TrimSuffix(path.Base(f.name), path.Ext(f.name)))
	return named == nil || r.wanted(named) || slices.ContainsFunc(documents, func(d document) bool { return d.file == f && r.wanted(d.exercise) })
}
