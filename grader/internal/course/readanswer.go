package course

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

var (
	// answerKeys are the three ways to say what a call must return. A call may use only one of them.
	answerKeys = []string{"want", "error", "judge"}
	// errorKeys are the keys of an "error" that is written as a mapping.
	errorKeys = []string{"is", "contains"}
)

// readAnswer reads what a call of c.Func must return, and the parameters of its judge, into c. A want or an
// error replaces the function's default judge. readAnswer reports whether anything checks the call's results.
func (d *document) readAnswer(c *Case, m mapping) bool {
	f := c.Func
	want := m.get("want")
	wantsError := expectsError(m)
	switch {
	case want != nil && wantsError:
		d.errorf(m.get("error"),
			"a case cannot have both want and error, since values beside an error are ignored; remove one")
	case m.has("judge") && (want != nil || wantsError):
		d.errorf(m.get("judge"), "a judge needs no want or error; remove one or the other")
	case wantsError:
		c.Judge = nil
		c.Error, c.ErrorContains = d.readExpectedError(m.get("error"), f)
	case want != nil:
		c.Judge = nil
		c.Want = d.readWant(want, f)
	}
	if c.Bits != nil && (wantsError || d.course.Kit.Measure == nil) {
		d.errorf(m.get("bits"), "there are no bits to count here; remove bits")
	}
	c.Params = d.readJudgeParams(m, c.Judge)
	if c.Judge != nil || m.has("judge") || want != nil || wantsError {
		return true
	}
	// "error: false" is a whole answer if the error is all that a case can see of the results.
	onlyErrorIsVisible := len(f.Results) == 0 || f.ReturnsError && !f.HasVisibleResult()
	return m.has("error") && onlyErrorIsVisible
}

// expectsError reports whether the call in m must return an error: it has an "error" key that is not false.
func expectsError(m mapping) bool { return m.has("error") && !isBool(m.get("error"), false) }

// isBool reports whether n spells the given bool value in any accepted way, such as no or OFF for false.
func isBool(n *yamlnode.Node, want bool) bool {
	v, err := casevalue.ReadAtom(n, &signature.Type{Kind: signature.Bool})
	return err == nil && v.Text == strconv.FormatBool(want)
}

// readWant returns the results that f must return. If f has exactly
// one result, n is that result. Otherwise n is a list or a mapping of the results.
func (d *document) readWant(n *yamlnode.Node, f *signature.Func) []value.Value {
	read := d.course.Codec.ReadResult
	if len(f.Results) != 1 {
		return d.readValues(n, valueList{fields: f.Results, noun: "result", subject: f.Name + " returns", read: read})
	}
	v, err := read(d.expandIncludes(n), f.Results[0].Type)
	d.report(err)
	return []value.Value{v}
}

// readExpectedError reads the error that f must return. n is true, the name of an error, or a mapping with the
// errorKeys. It returns the error's name or [kit.AnyError], and the text that the error's message must contain.
func (d *document) readExpectedError(n *yamlnode.Node, f *signature.Func) (name, contains string) {
	if n.Kind != yamlnode.Mapping {
		return d.readErrorName(n, f), ""
	}
	m := d.readMapping(n, "error", errorKeys)
	anyError := &yamlnode.Node{Text: "true", Line: n.Line}
	name = d.readErrorName(cmp.Or(m.get("is"), anyError), f)
	contains = d.readScalar(m.get("contains"), signature.Type{Kind: signature.String})
	if contains == "" && m.isMissing("is") {
		d.errorf(n, "this does not say which error is wanted; write {contains: TEXT}, or error: true for any error")
	}
	return name, contains
}

// readErrorName returns the name of the known error in n, without any package before it,
// or [kit.AnyError] if n is true. It records a problem if f has no error result.
func (d *document) readErrorName(n *yamlnode.Node, f *signature.Func) string {
	if !f.ReturnsError {
		d.errorf(n, "%s returns no error; give want instead", f.Name)
		return kit.AnyError
	}
	if isBool(n, true) {
		return kit.AnyError
	}
	unqualified := *d.expandIncludes(n)
	unqualified.Text = afterLastDot(n.Text)
	if strings.Contains(strings.TrimSpace(n.Text), " ") {
		d.errorf(n, "%s is not the name of an error; to look for that in its text, write {contains: %[1]s}",
			n.Describe())
		return unqualified.Text
	}
	known := d.course.API.ErrorsOf(d.exercise.Name, d.course.Order)
	d.readChoice(&unqualified, "error", namesOf(known, func(e signature.KnownError) string { return e.Name }))
	return unqualified.Text
}

// judgeMayBeLost reports whether the call in m, if it has no judge, may have lost its judge to a mistake
// that has already been reported, either in its own "judge" key or in the exercise's defaults.
func (d *document) judgeMayBeLost(m mapping) bool {
	return m.has("judge") || d.exercise.defaultsUncertain
}

// readJudgeParams returns the "params" in m, which must be among the
// parameters of judge. It returns nil if there are no params or judge is nil.
func (d *document) readJudgeParams(m mapping, judge *kit.Judge) map[string]string {
	n := m.get("params")
	if n == nil {
		return nil
	}
	if judge == nil {
		if !d.judgeMayBeLost(m) {
			d.errorf(n, "params are for a judge; add one, or remove them")
		}
		return nil
	}
	params := map[string]string{}
	for name, param := range d.readMapping(n, "params", judge.Params).values {
		params[name] = d.readString(param)
	}
	return params
}

// dropOverriddenAnswers removes from the call in m each inherited want, error or judge that a nearer answer
// overrides. A key is inherited if it came through <<. The nearest answer is the call's own, or else the first
// that the call inherits. Inherited params and bits are removed too if the remaining answer has no use for them.
func dropOverriddenAnswers(m mapping) {
	answered := false
	inherited := map[string]bool{}
	for i, key := range m.node.Keys { // The mapping's own keys come first.
		name := strings.ToLower(key.Text)
		if m.get(name) != m.node.Items[i] {
			continue // The key is unknown, has no value, or repeats an earlier key.
		}
		inherited[name] = key.Merged
		if !slices.Contains(answerKeys, name) {
			continue
		}
		if key.Merged && answered {
			delete(m.values, name)
		}
		// An inherited "error: false" overrides nothing, because it may stand beside an inherited want.
		isInheritedNoError := key.Merged && name == "error" && isBool(m.node.Items[i], false)
		if !isInheritedNoError {
			answered = true
		}
	}
	if inherited["params"] && (expectsError(m) || m.has("want")) {
		delete(m.values, "params")
	}
	if inherited["bits"] && expectsError(m) {
		delete(m.values, "bits")
	}
}
