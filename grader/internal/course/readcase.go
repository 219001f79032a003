package course

import (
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
	// commonCallKeys are the keys that describe one call, whether the call is a whole case or part of a series.
	commonCallKeys = []string{
		"call", "args", "want", "error", "after", "judge", "params", "order", "tolerance", "bits", "hint", "symptom",
	}
	// generatorSettingKeys are the keys that only a case with a generator may have.
	generatorSettingKeys = []string{"size", "count", "seed", "adaptive"}
	// caseKeys are all the keys that a case may have.
	caseKeys = slices.Concat(
		[]string{"name"},
		commonCallKeys,
		[]string{"points", "headline", "calls", "unchanged", "generator"},
		generatorSettingKeys,
	)
)

// The largest and the default values of a generated case's size and count.
const (
	maxGeneratedSize      = 4096
	maxGeneratedCount     = 1000
	defaultGeneratedSize  = 10
	defaultGeneratedCount = 10
)

// readCaseList adds the document's cases to its exercise. It leaves out a case whose mistakes leave it with no
// function to call. With [Options.CallsOnly], it silently skips a case that has no known format and calls nothing.
func (d *document) readCaseList() {
	for _, n := range d.readList(d.top.get("cases"), "cases") {
		var c *Case
		if format := formatOf(n, d.options.Formats); format != nil {
			c = d.readFormattedCase(n, format)
		} else if !d.options.CallsOnly || hasKey(n, "call") || hasKey(n, "calls") {
			c = d.readCase(n)
		}
		if c != nil {
			d.exercise.Cases = append(d.exercise.Cases, c)
		}
	}
}

// readCommonKeys returns a new case with its place, whether it is hidden, and the name, points, hint and symptoms
// that m gives. It records a problem if the name is missing or the exercise has used it already.
func (d *document) readCommonKeys(m mapping) *Case {
	c := &Case{
		Name:   d.readString(m.get("name")),
		Weight: d.readAmount(m.get("points"), 1),
		Hidden: d.hidden,
		Place:  d.placeOf(m.node),
	}
	c.Hint, c.Symptoms = d.readHint(m)
	d.checkCaseName(c, m)
	return c
}

// readCase reads a case that calls functions. It returns nil if a mistake leaves the case with no function to call.
func (d *document) readCase(n *yamlnode.Node) *Case {
	m := d.readMapping(n, "a case", caseKeys)
	if !m.exists() {
		return nil
	}
	dropOverriddenAnswers(m)
	c := d.readCommonKeys(m)
	c.Headline = d.readBool(m.get("headline"))
	c.Unchanged = d.readBool(m.get("unchanged"))
	if m.has("calls") {
		d.readSeries(c, m)
		if c.Func == nil {
			return nil
		}
		return c
	}

	c.Func = d.readOwnFunc(m.get("call"))
	c.Comparison = d.readComparison(m, c.Func)
	c.Bits = d.readBits(m.get("bits"))
	if !d.checkCallable(c.Func, m) {
		return nil
	}
	if m.has("generator") {
		d.readGeneratedCase(c, m)
	} else {
		d.readSingleCallCase(c, m)
	}
	return c
}

// readHint returns the hint of a case or a call, and its symptoms, which may be written as one text or as a list.
func (d *document) readHint(m mapping) (hint string, symptoms []string) {
	hint = d.readString(m.get("hint"))
	symptom := m.get("symptom")
	switch {
	case symptom == nil:
		return hint, nil
	case !m.has("hint"):
		d.errorf(symptom, "a symptom says when to give a hint; add hint, or remove it")
		return hint, nil
	case symptom.Kind == yamlnode.List:
		return hint, d.readStrings(symptom, "symptom")
	}
	return hint, []string{d.readString(symptom)}
}

// checkCaseName records a problem if the case c, which was read from m, has
// no name or has the name of an earlier case of its exercise. Otherwise it remembers the name.
func (d *document) checkCaseName(c *Case, m mapping) {
	if c.Name == "" {
		if !m.malformed && isEmpty(m.get("name")) {
			d.errorf(m.node, "the case has no name; add name, saying what it tests")
		}
		return
	}
	if first, repeated := d.exercise.caseNames[c.Name]; repeated {
		d.errorf(m.node, "the case name %q is given twice, first at %s:%d; rename one", c.Name, first.File, first.Line)
		return
	}
	d.exercise.caseNames[c.Name] = c.Place
}

// readBits returns the integer in n, which must not be negative. It returns nil if n is absent or is not an integer.
func (d *document) readBits(n *yamlnode.Node) *big.Int {
	bits, ok := new(big.Int).SetString(d.readScalar(n, signature.Type{Kind: signature.BigInt}), 10)
	if ok && bits.Sign() < 0 {
		d.errorf(n, "%s is out of range; give a number from 0 up", n.Describe())
	}
	return bits
}

// checkCallable reports whether a case can call f, which is the function that m names or nil.
// It records a problem if m has no "call" key, or if only a driver can call f.
func (d *document) checkCallable(f *signature.Func, m mapping) bool {
	if m.isMissing("call") {
		d.errorf(m.node, "the case calls nothing; add call with the name of a function")
	}
	if f != nil && f.Form == signature.DriverOnly {
		d.errorf(m.get("call"), "a case cannot call %s, which is generic or has no name outside its package; "+
			"call it from a driver in %s", f.Name, layout.Driver(f.Package))
		return false
	}
	return f != nil
}

// readSingleCallCase reads the arguments and the expected answer of a case that makes one call of c.Func. If the
// case checks nothing, and no other mistake may be the cause, it sets c.UnansweredNode and records a problem, unless
// [Options.AllowUnanswered] permits such a case.
func (d *document) readSingleCallCase(c *Case, m mapping) {
	for _, key := range generatorSettingKeys {
		if m.has(key) && !m.malformed {
			d.errorf(m.get(key), "%s belongs to a generated case; add a generator, or remove it", key)
		}
	}
	checksSomething := d.readArgsAndAnswer(c, m)
	// An unknown key or a broken default may be the answer that the case seems to lack.
	if checksSomething || m.malformed || d.exercise.defaultsUncertain {
		return
	}
	c.UnansweredNode = m.node
	if d.options.AllowUnanswered {
		return
	}
	switch f := c.Func; {
	case f.Results != nil && !f.HasVisibleResult() && !f.ReturnsError:
		d.errorf(m.node, "a case cannot see into what %s returns, so it checks nothing; "+
			"list it under calls with a let, and check that through later calls", f.Name)
	case f.ReturnsNothing():
		d.errorf(m.get("call"), "%s returns nothing, so the case checks nothing; add after, or run grader fill", f.Name)
	default:
		d.errorf(m.node, "the case checks nothing; add want, error or judge, or run grader fill")
	}
}

// readArgsAndAnswer reads the arguments of a call of c.Func, and what the call must return or change.
// It reports whether m says anything about the outcome of the call, even if what it says is a mistake.
func (d *document) readArgsAndAnswer(c *Case, m mapping) bool {
	f := c.Func
	if m.has("args") {
		c.Args = d.readValues(m.get("args"), valueList{
			fields:  f.Params,
			noun:    "parameter",
			subject: f.Name + " takes",
			read:    d.course.Codec.Read,
		})
	} else if m.isMissing("args") && len(f.Params) > 0 {
		d.errorf(m.node, "the case has no args; %s takes %s", f.Name, describeFields(f.Params))
	}
	c.After = d.readAfter(m.get("after"), f)
	if f.ReturnsNothing() && slices.ContainsFunc(answerKeys, m.has) {
		d.errorf(m.get("call"),
			"%s returns nothing, so there is no result to check; say what it changes with after", f.Name)
		return true
	}
	checksResults := d.readAnswer(c, m)
	c.ResultsUnchecked = !checksResults
	return checksResults || m.has("after")
}

// readAfter reads the "after" mapping n of a call of f. It returns the value that each named
// argument must have once the call has returned, by parameter index, or nil if n is absent.
func (d *document) readAfter(n *yamlnode.Node, f *signature.Func) map[int]value.Value {
	if n == nil {
		return nil
	}
	if n.Kind != yamlnode.Mapping || len(n.Keys) == 0 {
		d.errorf(n, "after is a mapping of some of the parameters %s, not %s; write {NAME: VALUE}",
			describeFields(f.Params), n.Describe())
	}
	after := map[int]value.Value{}
	for i, key := range n.Keys {
		param := d.readChoice(key, "parameter", casevalue.FieldNames(f.Params))
		if param < 0 {
			continue
		}
		t := f.Params[param].Type
		if !t.Kind.MayBeMutable() {
			d.errorf(key, "%s is passed as a copy, so no call can change it; remove it from after", key.Text)
		}
		v, err := d.course.Codec.ReadResult(d.expandIncludes(n.Items[i]), t)
		d.report(err)
		after[param] = v
	}
	return after
}

// A valueList describes the arguments or the results of a function to [document.readValues].
type valueList struct {
	fields  []signature.Field
	noun    string           // what messages call one field, such as "parameter"
	subject string           // the words that introduce the fields in a message, such as "Decode takes"
	read    casevalue.Reader // reads one value
}

// readValues returns a value for each of list.fields. n is either a YAML list in the order of the fields or, if the
// fields have names, a mapping by name. If n is neither, or is a list of the wrong length, readValues records a
// problem and returns nil.
func (d *document) readValues(n *yamlnode.Node, list valueList) []value.Value {
	d.expandIncludes(n)
	fields := list.fields
	haveNames := len(fields) == 0 || fields[0].Name != ""
	if n.Kind == yamlnode.Mapping && haveNames {
		values, err := casevalue.ReadFields(n, fields, list.noun, list.read)
		d.report(err)
		return values
	}
	if n.Kind != yamlnode.List || len(n.Items) != len(fields) {
		d.errorf(n, "%s %s, not %s; write a list of %d",
			list.subject, describeFields(fields), n.Describe(), len(fields))
		return nil
	}
	values := make([]value.Value, len(fields))
	for i, item := range n.Items {
		v, err := list.read(item, fields[i].Type)
		d.report(err)
		values[i] = v
	}
	return values
}

// describeFields returns parameters or results as Go writes them, such as "(symbol string, weight int)".
func describeFields(fields []signature.Field) string {
	var parts []string
	for _, field := range fields {
		parts = append(parts, strings.TrimSpace(field.Name+" "+field.Type.String()))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// readGeneratedCase sets c.Generated and c.Params for a case that has a generator and calls c.Func.
func (d *document) readGeneratedCase(c *Case, m mapping) {
	for _, key := range []string{"args", "want", "error", "after", "bits"} {
		if m.has(key) {
			d.errorf(m.get(key), "a generated case makes its own inputs and answers; remove %s", key)
		}
	}
	if c.Func.ReturnsNothing() {
		d.errorf(m.get("call"),
			"%s returns nothing, so the case checks nothing; give args and after in place of a generator", c.Func.Name)
	}
	generator, example := d.readGenerator(m.get("generator"), c.Func)
	knowsAnswer := example.Want != nil || example.Error != ""
	if generator != nil && !knowsAnswer && c.Judge == nil && !d.judgeMayBeLost(m) {
		d.errorf(m.get("generator"), "%s does not know the answer of %s; add a judge", generator.Name, c.Func.Name)
	}
	c.Params = d.readJudgeParams(m, c.Judge)
	c.Generated = &Generated{
		Generator: generator,
		Size:      d.readInt(m.get("size"), 1, maxGeneratedSize, defaultGeneratedSize),
		Count:     d.readInt(m.get("count"), 1, maxGeneratedCount, defaultGeneratedCount),
		Adaptive:  d.readBool(m.get("adaptive")),
		Seed:      d.readSeed(m.get("seed"), c.Name),
	}
	if c.Generated.Adaptive && m.has("count") {
		d.errorf(m.get("count"), "an adaptive case chooses its own inputs; remove count")
	}
}

// readSeed returns the seed in n, or a hash of the case's name if n is absent.
func (d *document) readSeed(n *yamlnode.Node, caseName string) uint64 {
	if n != nil {
		return uint64(d.readInt(n, 0, math.MaxInt, 0))
	}
	hash := fnv.New64a()
	hash.Write([]byte(caseName))
	return hash.Sum64()
}
