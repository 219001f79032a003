package course

import (
	"go/token"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/yamlnode"
)

var (
	// seriesKeys are the keys that a series, which is a case with "calls", may have.
	seriesKeys = []string{"name", "calls", "points", "hint", "symptom", "headline", "unchanged"}
	// seriesCallKeys are the keys that each call in a series may have.
	seriesCallKeys = append([]string{"let"}, commonCallKeys...)
)

// A seriesReader reads the calls of one series in order, and tracks the names that they give to their results.
type seriesReader struct {
	*document
	results map[string]namedResult // by the name that "let" gave

	// uncertain is true once a call has had a mistake that may have hidden a name or a function.
	// An unknown $name is then not reported, since it may not be at fault.
	uncertain bool
}

// A namedResult is a result that later calls in a series can pass as $name.
type namedResult struct {
	call   *Case  // the call that returns the result
	goType string // the result's type as Go source
}

// readSeries reads the "calls" in m into c.Calls, and sets c.Func. It
// leaves c.Func nil if no call is of a function of the document's own exercise.
func (d *document) readSeries(c *Case, m mapping) {
	for _, key := range slices.Sorted(maps.Keys(m.values)) {
		if !slices.Contains(seriesKeys, key) {
			d.errorf(m.get(key),
				"a case with calls cannot have %s too; move it into one of the calls, or remove it", key)
		}
	}
	list := m.get("calls")
	if list.Kind == yamlnode.List && len(list.Items) == 0 {
		d.errorf(list, "the case calls nothing; list its calls, as in - {call: NAME, args: […]}")
	}
	r := &seriesReader{document: d, results: map[string]namedResult{}}
	for _, n := range d.readList(list, "calls") {
		call := r.readCall(n)
		if call == nil {
			continue
		}
		call.Name = c.Name
		if call.Hint == "" {
			call.Hint, call.Symptoms = c.Hint, c.Symptoms
		}
		if call.Func.Package == d.exercise.Name {
			c.Func = call.Func
		}
		c.Calls = append(c.Calls, call)
	}
	if c.Func == nil && c.Calls != nil && !r.uncertain {
		d.errorf(list, "no call is of a function of %s; add one, or move the case", d.exercise.Name)
	}
	keepNodesToFill(c.Calls)
}

// keepNodesToFill sets UnansweredNode to nil on each call of a series that "grader fill" should leave unanswered. A
// call keeps its node if it has an empty want or after. So does the last call, if it names no result and returns
// something that a case can check, since it can have no other purpose.
func keepNodesToFill(calls []*Case) {
	isPlaceholder := func(key *yamlnode.Node) bool {
		return strings.EqualFold(key.Text, "want") || strings.EqualFold(key.Text, "after")
	}
	for i, call := range calls {
		isCheckable := call.Func.HasVisibleResult() || call.Func.ReturnsError
		isFinalCheck := i == len(calls)-1 && call.Let == nil && isCheckable
		if call.UnansweredNode != nil && !isFinalCheck &&
			!slices.ContainsFunc(call.UnansweredNode.Keys, isPlaceholder) {
			call.UnansweredNode = nil
		}
	}
}

// readCall reads one item of the "calls" list, and makes the names in its "let" known to later calls. It sets the
// call's UnansweredNode if the call checks nothing. It returns nil if a mistake leaves the call with no function.
func (r *seriesReader) readCall(n *yamlnode.Node) *Case {
	m := r.readMapping(n, "a call", seriesCallKeys)
	if m.malformed {
		r.uncertain = true
	}
	if !m.exists() {
		return nil
	}
	dropOverriddenAnswers(m)
	c := &Case{Place: r.placeOf(n)}
	c.Hint, c.Symptoms = r.readHint(m)
	c.Func = r.readFuncAmong(m.get("call"), r.callableFuncs())
	c.Comparison = r.readComparison(m, c.Func)
	c.Bits = r.readBits(m.get("bits"))
	if !r.checkCallable(c.Func, m) {
		r.uncertain = true
		return nil
	}
	if !m.has("judge") && !m.has("params") && !m.has("bits") {
		c.Judge = nil // In a series, a function's default judge applies only if the call shows a need for it.
	}
	for _, key := range []string{"args", "want", "after"} {
		if !m.has(key) {
			continue
		}
		m.values[key] = r.withResolvedRefs(r.expandIncludes(m.get(key)))
		if key != "args" || c.Judge != nil {
			r.markReused(m.get(key))
		}
	}
	if checksSomething := r.readArgsAndAnswer(c, m); !checksSomething {
		c.UnansweredNode = n
	}
	if m.has("let") {
		problemsBefore := len(r.problems)
		r.readLet(c, m.get("let"))
		if len(r.problems) > problemsBefore {
			r.uncertain = true
		}
	}
	return c
}

// callableFuncs returns the functions that a series may call: the functions and drivers
// of its own exercise, and the functions of the exercises that its stub imports.
func (r *seriesReader) callableFuncs() []*signature.Func {
	funcs := slices.Clone(r.exercise.Package.Funcs)
	for _, imported := range r.course.ExemptImports(r.exercise.Name) {
		for _, f := range r.course.Exercise(imported).Package.Funcs {
			if f.Form != signature.Driver {
				funcs = append(funcs, f)
			}
		}
	}
	return funcs
}

// withResolvedRefs returns a copy of n in which each $name has its Ref set to the type of the named result.
// An unknown $name is marked as faulty. n is not changed, because it may be
// an anchored value that is also used outside the series, where $name is ordinary text.
func (r *seriesReader) withResolvedRefs(n *yamlnode.Node) *yamlnode.Node {
	resolved := *n
	resolved.Items = make([]*yamlnode.Node, len(n.Items))
	for i, item := range n.Items {
		resolved.Items[i] = r.withResolvedRefs(item)
	}
	name, hasDollar := strings.CutPrefix(n.Text, "$")
	if !hasDollar || n.Quoted || !token.IsIdentifier(name) {
		return &resolved
	}
	if result, known := r.results[name]; known {
		resolved.Ref = result.goType
		return &resolved
	}
	resolved.Faulty = true
	if !r.uncertain {
		r.errorf(n, "no earlier call has let: %s (%s); give a result that name with let, or for text write %q",
			name, r.describeNames(), n.Text)
	}
	return &resolved
}

// markReused sets ResultsReused on each call whose result is named by a resolved $name in n.
func (r *seriesReader) markReused(n *yamlnode.Node) {
	for _, item := range n.Items {
		r.markReused(item)
	}
	if n.Ref != "" {
		r.results[strings.TrimPrefix(n.Text, "$")].call.ResultsReused = true
	}
}

// describeNames returns a phrase for a message that lists the names that have been given so far.
func (r *seriesReader) describeNames() string {
	if len(r.results) == 0 {
		return "there are no names yet"
	}
	return "the names are " + strings.Join(slices.Sorted(maps.Keys(r.results)), ", ")
}

// readLet reads the names of the results of the call c into c.Let, and makes them known to
// later calls. let is one name or a list of names, and must have a name or "_" for each result.
func (r *seriesReader) readLet(c *Case, let *yamlnode.Node) {
	names := []*yamlnode.Node{let}
	if let.Kind == yamlnode.List {
		names = let.Items
	}
	if c.Error != "" {
		r.errorf(let, "a call that must fail has no result to name; remove let or error")
		return
	}
	if len(names) != len(c.Func.Results) {
		r.errorf(let, "%s returns %s; give let a name for each, as in let: [a, _], or remove it",
			c.Func.Name, describeFields(c.Func.Results))
		return
	}
	for i, n := range names {
		name := r.readString(n)
		if !token.IsIdentifier(name) {
			r.errorf(n, "%s cannot be a name; use letters and digits, with no $", n.Describe())
		}
		c.Let = append(c.Let, name)
		if name != "_" {
			r.results[name] = namedResult{call: c, goType: c.Func.Results[i].Type.String()}
		}
	}
}
