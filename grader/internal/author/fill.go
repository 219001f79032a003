package author

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A Filling is the answer that a case lacked.
type Filling struct {
	Case   *course.Case
	Key    string // want, error or after
	Answer *yamlnode.Node
}

// Fill writes the solution's answer into each case that has none.
func Fill(ctx context.Context, env grading.Env) error {
	source, err := env.OnDisk()
	if err != nil {
		return err
	}
	// The drivers and the given code that run are those in the archive.
	if plan, err := stubs.Make(source); err == nil {
		if i := slices.IndexFunc(plan.Changed, func(name string) bool { return path.Ext(name) == ".go" }); i >= 0 {
			return fmt.Errorf("%s is out of date in %s; run grader stubs, and then this again", plan.Changed[i], course.HandoutArchive)
		}
	}
	g, err := env.Open(ctx, course.Options{Hidden: true, AllowUnanswered: true})
	if err != nil {
		return err
	}
	defer g.Close()
	solutions, err := submission.Solutions(g.Course)
	if err != nil {
		return err
	}
	fillings, err := FillCases(ctx, g, solutions)
	if err != nil {
		return err
	}
	for _, f := range fillings {
		env.Printf("%s: %q: %s: %s", f.Case.File, f.Case.Name, f.Key, f.Answer.Brief(60))
	}
	if len(fillings) == 0 {
		env.Printf("Every case has an answer or a judge already.")
	} else {
		env.Printf("These came from the solution, so check that each is the only right answer.")
	}
	return nil
}

// FillCases writes nothing unless the solution answers them all.
func FillCases(ctx context.Context, g *grading.Grader, solutions *submission.Submission) ([]Filling, error) {
	fillings, err := answers(ctx, g, solutions)
	if err != nil {
		return nil, err
	}
	byFile := map[string][]Filling{}
	for _, f := range fillings {
		byFile[f.Case.File] = append(byFile[f.Case.File], f)
	}
	var drafts []*draft
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		d, err := openDraft(g.Course.Source, name)
		if err == nil {
			err = d.fill(byFile[name])
		}
		if err != nil {
			return nil, err
		}
		drafts = append(drafts, d)
	}
	for _, d := range drafts {
		if err := d.save(g.Course.Dir); err != nil {
			return nil, err
		}
	}
	return fillings, nil
}

func answers(ctx context.Context, g *grading.Grader, solutions *submission.Submission) (fillings []Filling, faults error) {
	session := g.Session(solutions, nil)
	defer session.Close()
	for _, e := range g.Course.Exercises {
		for _, c := range e.Cases {
			if !slices.ContainsFunc(c.Series(), func(step *course.Case) bool { return step.Node != nil }) {
				continue
			}
			more, fault, err := answer(ctx, session, g.Course, c)
			if err != nil {
				return nil, err
			}
			fillings, faults = append(fillings, more...), errors.Join(faults, fault)
		}
	}
	return fillings, faults
}

// answer makes the calls of one case. fault is the case's or the solution's, and err the machine's.
func answer(ctx context.Context, session *grading.Session, in *course.Course, c *course.Case) (fillings []Filling, fault, err error) {
	for i, step := range c.Series() {
		request := judge.Request(step, i, len(c.Series()))
		request.After = step.Node != nil && wantsAfter(step)
		outcome, verdict, err := session.Call(ctx, c.Func.Package, judge.Call{Func: step.Func, Request: request})
		switch {
		case err != nil:
			return nil, nil, err
		case verdict != nil:
			fault = fmt.Errorf("the solution gives no answer to %q; mend one or the other: %s", c.Name, verdict.Message)
		case outcome.Err != nil && step.Let != nil:
			fault = fmt.Errorf("the solution returns the error %q here, so there is nothing to name; mend one or the other", outcome.Err.Text)
		case step.Node == nil:
		case !utf8.ValidString(texts(value.Items(slices.Concat(outcome.Results, outcome.After)...))):
			fault = fmt.Errorf("the answer to %q is not UTF-8, so YAML cannot hold it; change the case", c.Name)
		case !request.After && !step.Func.ReturnsError && !step.Func.HasVisibleResult():
			fault = fmt.Errorf("a case cannot see into what %s returns; name it with let, and check it through later calls", step.Func.Name)
		case request.After && len(afterOf(in, step, outcome).Keys) == 0:
			fault = fmt.Errorf("%s has no named argument that it could change; check it through a later call", step.Func.Name)
		default:
			fillings = append(fillings, filling(in, step, outcome))
		}
		if fault != nil {
			return nil, fmt.Errorf("%s:%d: %w", step.File, step.Line, fault), nil
		}
	}
	return fillings, nil, nil
}

// texts returns all the text in v, in lines.
func texts(v value.Value) string {
	lines := []string{v.Text}
	for _, item := range v.Items {
		lines = append(lines, texts(item))
	}
	return strings.Join(lines, "\n")
}

// wantsAfter reports whether a call's answer is in its arguments: it returns nothing, or has an empty after.
func wantsAfter(c *course.Case) bool {
	return c.Func.ReturnsNothing() || slices.ContainsFunc(c.Node.Keys, func(key *yamlnode.Node) bool { return strings.EqualFold(key.Text, "after") })
}

func afterOf(in *course.Course, c *course.Case, outcome call.Outcome) *yamlnode.Node {
	n := &yamlnode.Node{Kind: yamlnode.Mapping}
	for i, v := range outcome.After {
		if param := c.Func.Params[i]; param.Type.Kind >= signature.BigInt && param.Type.Visible() && param.Name != "" && param.Name != "_" {
			n.Keys, n.Items = append(n.Keys, yamlnode.Text(param.Name)), append(n.Items, in.Codec.Write(v, param.Type))
		}
	}
	return n
}

func filling(in *course.Course, c *course.Case, outcome call.Outcome) Filling {
	switch {
	case wantsAfter(c):
		return Filling{c, "after", afterOf(in, c, outcome)}
	case outcome.Err != nil && len(outcome.Err.Is) == 1:
		return Filling{c, "error", yamlnode.Text(outcome.Err.Is[0])}
	case outcome.Err != nil:
		return Filling{c, "error", yamlnode.Text("true")}
	case c.Func.ReturnsError && !c.Func.HasVisibleResult():
		return Filling{c, "error", yamlnode.Text("false")}
	}
	return Filling{c, "want", in.Codec.WriteResults(outcome.Results, c.Func)}
}

// fill puts each answer last in its case. Where a case ends is a guess, so the
// result is read back; if it is not as meant, the answers go first instead.
func (d *draft) fill(fillings []Filling) error {
	for _, last := range []bool{true, false} {
		d.insertions = nil
		for _, f := range fillings {
			d.place(f, last)
		}
		if d.addsOnly(fillings) {
			return nil
		}
	}
	first := fillings[0]
	return fmt.Errorf("%s:%d: cannot add to this file without changing its meaning; add the answers yourself, starting with %s: %s",
		d.name, first.Case.Line, first.Key, first.Answer)
}

func (d *draft) place(f Filling, last bool) {
	n := f.Case.Node
	own := slices.DeleteFunc(slices.Clone(n.Keys), func(key *yamlnode.Node) bool { return key.Merged })
	entry := f.Key + ": " + f.Answer.String()
	indent := strings.Repeat(" ", own[0].Column-1)
	blank := slices.IndexFunc(own, func(key *yamlnode.Node) bool { return strings.EqualFold(key.Text, f.Key) })
	switch {
	case blank >= 0:
		at := d.offset(own[blank])
		d.insert(at+strings.IndexByte(d.text[at:], ':')+1, " "+f.Answer.String())
	case n.Flow && last:
		d.appendFlow(n, entry)
	case n.Flow:
		d.insert(d.offset(own[0]), entry+", ")
	case last:
		d.insertLine(d.lastLine(own[len(own)-1]), indent+entry)
	default:
		d.insert(d.offset(own[0]), entry+d.newline+indent)
	}
}

// addsOnly reports whether the draft differs from its file by just these answers.
func (d *draft) addsOnly(fillings []Filling) bool {
	before, _ := yamlnode.Parse(textfile.Clean([]byte(d.text)))
	after, mistakes := yamlnode.Parse(textfile.Clean([]byte(d.String())))
	rest, had := withoutAnswers(before)
	restAfter, has := withoutAnswers(after)
	return len(mistakes) == 0 && rest == restAfter && has == had+len(fillings)
}

// withoutAnswers writes out documents with no answers in their cases or calls, and
// counts those that the cases had of their own.
func withoutAnswers(documents []*yamlnode.Node) (text string, answers int) {
	var out strings.Builder
	var write func(n *yamlnode.Node, depth int)
	write = func(n *yamlnode.Node, depth int) {
		const caseDepth, callDepth = 2, 4
		fmt.Fprintf(&out, "(%q", n.Text)
		for i, item := range n.Items {
			if n.Kind == yamlnode.Mapping {
				key := n.Keys[i]
				if (depth == caseDepth || depth == callDepth) && slices.Contains([]string{"want", "error", "after"}, strings.ToLower(key.Text)) {
					if !key.Merged && !item.Blank() {
						answers++
					}
					continue
				}
				fmt.Fprintf(&out, "%q", key.Text)
			}
			write(item, depth+1)
		}
		out.WriteByte(')')
	}
	for _, document := range documents {
		write(document, 0)
	}
	return out.String(), answers
}
