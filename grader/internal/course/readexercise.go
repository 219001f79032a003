package course

import (
	"cmp"
	"go/token"
	"io/fs"
	"math"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// The keys of a case file's document, and of the mappings in it that describe an exercise.
var (
	exerciseKeys = []string{
		"version", "exercise", "title", "points", "optional", "hints",
		"limits", "functions", "rules", "badges", "cases",
	}
	comparisonKeys = []string{"judge", "order", "tolerance"}
	ruleKeys       = []string{"name", "message", "call", "forbid", "growth"}
	badgeKeys      = []string{"name", "message", "forbid"}
	growthKeys     = []string{"generator", "size", "max_work", "from", "to", "exponent"}
)

// readExerciseSettings adds the document's title, hints, limits, defaults, rules and
// badges to its exercise. If several documents give a title, the first title is kept.
func (d *document) readExerciseSettings() {
	e := d.exercise
	if e.Title == "" {
		e.Title = d.readString(d.top.get("title"))
	}
	e.Hints = append(e.Hints, d.readStrings(d.top.get("hints"), "hints")...)
	d.readExerciseLimits(d.top.get("limits"))
	d.readDefaults(d.top.get("functions"))
	for _, n := range d.readList(d.top.get("rules"), "rules") {
		e.Rules = append(e.Rules, d.readRule(n, "a rule", ruleKeys))
	}
	for _, n := range d.readList(d.top.get("badges"), "badges") {
		e.Badges = append(e.Badges, d.readRule(n, "a badge", badgeKeys))
	}
}

// readExerciseLimits sets the exercise's own limits from n, which may be nil. A hidden file may not set limits.
func (d *document) readExerciseLimits(n *yamlnode.Node) {
	if n == nil {
		return
	}
	if d.hidden {
		d.errorf(n, "a hidden file cannot set limits, because students could not test their code under them; "+
			"move them to cases/%s.yaml", d.exercise.Name)
		return
	}
	d.exercise.limits = d.readLimits(n, callLimitKeys, d.exercise.limits)
}

// readPoints reports whether the document gives points or says that its exercise is optional. If so, it sets the
// exercise's Points, Optional and Place. It records a problem, but still sets them, if the document is hidden, if an
// earlier document has set them, or if an optional exercise has points.
func (d *document) readPoints() bool {
	points := d.top.get("points")
	optional := d.readBool(d.top.get("optional"))
	if points == nil && !optional {
		return false
	}
	e := d.exercise
	at := d.top.get("exercise")
	switch {
	case d.hidden:
		d.errorf(at, "a hidden file cannot set an exercise's points; move them to cases/%s.yaml", e.Name)
	case e.File != "":
		d.errorf(at, "the points of %s are set already, in %s; remove points and optional here", e.Name, e.File)
	}
	e.Place = d.placeOf(at)
	e.Points = d.readAmount(points, 0)
	e.Optional = optional
	if optional && e.Points > 0 {
		d.errorf(points, "an optional exercise has no points; remove one or the other")
	}
	return true
}

// readDefaults reads the "functions" mapping n, which may be nil, into the exercise's
// defaults. If the mapping has a mistake, it marks the defaults as uncertain.
func (d *document) readDefaults(n *yamlnode.Node) {
	if n == nil {
		return
	}
	problemsBefore := len(d.problems)
	if n.Kind != yamlnode.Mapping {
		d.errorf(n, "functions is a mapping, not %s; write NAME: {judge: …}", n.Describe())
	}
	for i, key := range n.Keys {
		m := d.readMapping(n.Items[i], "a function's defaults", comparisonKeys)
		if f := d.readOwnFunc(key); f != nil {
			d.exercise.defaults[f] = d.readComparison(m, f)
		}
	}
	if len(d.problems) > problemsBefore {
		d.exercise.defaultsUncertain = true
	}
}

// readOwnFunc returns the function or driver of the document's exercise that n names, or nil if n is absent or wrong.
func (d *document) readOwnFunc(n *yamlnode.Node) *signature.Func {
	return d.readFuncAmong(n, d.exercise.Package.Funcs)
}

// readFuncAmong returns the member of funcs that n names, or nil if n is absent or wrong.
// A function of another exercise must be named with its package, as in leaf.MakeTree.
func (d *document) readFuncAmong(n *yamlnode.Node, funcs []*signature.Func) *signature.Func {
	names := namesOf(funcs, func(f *signature.Func) string {
		if slices.Contains(d.exercise.Package.Funcs, f) {
			return f.Name
		}
		return f.ID()
	})
	i := d.readChoiceFunc(n, names, func(name string) string { return d.unknownFuncMessage(name, names) })
	if i < 0 {
		return nil
	}
	return funcs[i]
}

// unknownFuncMessage returns the message for a function name that is not among known. If the course has its
// solutions and the name is not a typo, the function may have just been added, so the message mentions stubs.
func (d *document) unknownFuncMessage(name string, known []string) string {
	message := suggest.Unknown("function", name, known)
	_, err := fs.Stat(d.fsys, layout.SolutionsRoot)
	hasSolutions := err == nil
	if hasSolutions && token.IsExported(name) && !suggest.IsTypo(name, known) {
		message += "; if it is new, run grader stubs"
	}
	return message
}

// readComparison returns how a call of f is checked: the exercise's defaults for f,
// changed by any judge, order and tolerance in m. f is nil if the function is unknown.
func (d *document) readComparison(m mapping, f *signature.Func) Comparison {
	comparison := d.exercise.defaults[f]
	if judge := d.readJudge(m.get("judge"), f); judge != nil {
		comparison.Judge = judge
	}
	if m.has("order") {
		orders := []string{"any", "exact"}
		comparison.AnyOrder = d.readChoice(m.get("order"), "order", orders) == slices.Index(orders, "any")
	}
	comparison.Tolerance = d.readAmount(m.get("tolerance"), comparison.Tolerance)
	return comparison
}

// readJudge returns the kit's judge that n names, for checking calls of f, which may be nil. It returns nil if n is
// absent, if the judge has no Check function, or if the name is unknown, which it records as a problem. If the judge
// does not accept functions of f's type, it records a problem but still returns the judge.
func (d *document) readJudge(n *yamlnode.Node, f *signature.Func) *kit.Judge {
	if n == nil {
		return nil
	}
	judges := d.course.Kit.Judges
	i := d.readChoice(n, "judge", namesOf(judges, func(j kit.Judge) string { return j.Name }))
	if i < 0 || judges[i].Check == nil {
		return nil
	}
	judge := judges[i]
	if f != nil && len(judge.Types) > 0 && !slices.Contains(judge.Types, f.Type(signature.ByName)) {
		d.errorf(n, "%s judges a %s, which %s is not; give a want instead",
			judge.Name, strings.Join(judge.Types, " or "), f.Name)
	}
	return &judge
}

// readGenerator returns the kit's generator that n names, with an example of size 1 that it made for f. It returns a
// nil generator if n is absent or wrong, if f is nil, or if the generator makes no inputs for f. It records a
// problem for an unknown name, for a generator with no inputs for f, and for an f that only a driver can call.
func (d *document) readGenerator(n *yamlnode.Node, f *signature.Func) (*kit.Generator, kit.Example) {
	if n == nil {
		return nil, kit.Example{}
	}
	if f != nil && f.Form == signature.DriverOnly {
		d.errorf(n, "no case can call %s itself; name a driver that does", f.Name)
	}
	generators := d.course.Kit.Generators
	i := d.readChoice(n, "generator", namesOf(generators, func(g kit.Generator) string { return g.Name }))
	if i < 0 || generators[i].Make == nil || f == nil {
		return nil, kit.Example{}
	}
	generator := generators[i]
	alwaysZero := func(int) int { return 0 }
	example, ok := generator.Make(f.ID(), 1, alwaysZero)
	if !ok || len(example.Args) != len(f.Params) {
		d.errorf(n, "the generator %s makes no inputs for %s; choose another, or give args", generator.Name, f.Name)
		return nil, kit.Example{}
	}
	return &generator, example
}

// readRule reads a rule or a badge, which may have only the knownKeys. what is "a rule" or "a badge", for messages.
func (d *document) readRule(n *yamlnode.Node, what string, knownKeys []string) *Rule {
	m := d.readMapping(n, what, knownKeys)
	forbid := m.get("forbid")
	rule := &Rule{
		Name:    d.readString(m.get("name")),
		Message: d.readString(m.get("message")),
		Func:    d.readOwnFunc(m.get("call")),
		Forbid:  d.readStrings(forbid, "forbid"),
		Place:   d.placeOf(cmp.Or(forbid, n)),
	}
	// A forbid that is not a list has just been reported, so it counts as given.
	hasForbid := len(rule.Forbid) > 0 || forbid != nil && forbid.Kind != yamlnode.List
	checksOneThing := hasForbid != m.has("growth")
	if !m.malformed && (!m.has("name") || !checksOneThing) {
		d.errorf(n, "%s needs a name and one thing to check; give name, and either forbid or, in a rule, growth", what)
	}
	rule.Growth = d.readGrowth(m, rule.Func)
	return rule
}

// maxGrowthSize is the size of the largest input on which a growth rule can measure.
const maxGrowthSize = 100_000

// readGrowth returns the growth limit that a rule sets on the function f, or nil if the rule has no growth mapping.
func (d *document) readGrowth(rule mapping, f *signature.Func) *Growth {
	m := d.readMapping(rule.get("growth"), "growth", growthKeys)
	if !m.exists() {
		return nil
	}
	isRatio := m.has("from") || m.has("to") || m.has("exponent")
	required := []string{"generator", "size"}
	if isRatio {
		required = []string{"generator", "from", "to", "exponent"}
	}
	if !m.malformed && (slices.ContainsFunc(required, m.isMissing) || !rule.has("call")) {
		d.errorf(m.node, "growth is incomplete; give the rule a call, and growth its %s", strings.Join(required, ", "))
	}
	growth := &Growth{
		Size:    d.readInt(m.get("size"), 1, maxGrowthSize, 1),
		MaxWork: d.readInt(m.get("max_work"), 1, math.MaxInt32, 0),
	}
	switch {
	case isRatio && (m.has("size") || m.has("max_work")):
		d.errorf(m.node, "growth has keys of two forms; give either size and max_work, or from, to and exponent")
	case isRatio:
		from := d.readInt(m.get("from"), 1, maxGeneratedSize/2, 1)
		growth.Size = d.readInt(m.get("to"), 2*from, maxGeneratedSize, 0)
		growth.Ratio = &GrowthRatio{From: from, Exponent: d.readAmount(m.get("exponent"), 0)}
	case m.has("max_work") || m.malformed:
	case d.options.AllowUnanswered:
		growth.UnansweredNode = m.node
	default:
		d.errorf(m.node, "growth does not say how much work is allowed; add max_work, or run grader fill")
	}
	growth.Generator, _ = d.readGenerator(m.get("generator"), f)
	return growth
}
