package author

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/calls"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// The YAML keys under which a case or a growth rule states its expected answer.
const (
	wantKey    = "want"     // the results
	errorKey   = "error"    // the name of the returned error, or whether there is an error
	afterKey   = "after"    // the arguments, once the call has returned
	maxWorkKey = "max_work" // in a growth rule, the most steps that an answer may take
)

// An answer is what the solution gave for a call or a growth rule whose case file states no expected answer.
type answer struct {
	course.Place
	name    string         // of the case or the rule
	mapping *yamlnode.Node // the YAML of the call, or of the rule's growth
	key     string         // one of the keys above
	value   *yamlnode.Node
}

// Fill implements "grader fill". It runs the solutions on each case that has no expected answer, and on
// each growth rule that has no max_work. It writes the results into the case files, and prints what it
// wrote. If any of those cases or rules cannot be answered, Fill writes nothing.
func Fill(ctx context.Context, env grading.Env) error {
	source, err := env.OnDisk()
	if err != nil {
		return err
	}
	if err := checkArchivedCode(source); err != nil {
		return err
	}
	grader, err := env.Open(ctx, course.Options{Hidden: true, AllowUnanswered: true})
	if err != nil {
		return err
	}
	defer grader.Close()
	solutions, err := submission.Solutions(grader.Course)
	if err != nil {
		return err
	}
	answers, err := computeAnswers(ctx, grader, solutions)
	if err != nil {
		return err
	}
	if len(answers) == 0 {
		env.Printf("Every case has an answer or a judge already.")
		return nil
	}
	if err := writeAnswers(grader.Course.Source, answers); err != nil {
		return err
	}
	for _, a := range answers {
		env.Printf("%s: %q: %s: %s", a.File, a.name, a.key, a.value.Brief(60))
	}
	if slices.ContainsFunc(answers, func(a answer) bool { return a.key != maxWorkKey }) {
		env.Printf("These came from the solution, so check that each is the only right answer.")
	}
	return nil
}

// checkArchivedCode returns an error if a Go file in the course's handout archive is out of date.
// The drivers and the given code that run are the archive's copies, so an old copy could give
// wrong answers. If the stubs cannot be generated at all, checkArchivedCode returns nil.
func checkArchivedCode(source course.Source) error {
	plan, err := stubs.NewPlan(source)
	if err != nil {
		return nil
	}
	for _, name := range plan.StaleInArchive {
		if path.Ext(name) == ".go" {
			return fmt.Errorf("%s is out of date in %s; run grader stubs, and then run grader fill again",
				name, course.HandoutArchive)
		}
	}
	return nil
}

// A caseError says why a call cannot be given an answer. The cause is in the case or in the
// solution, and not in the grader or the machine.
type caseError struct {
	place  course.Place
	reason string
}

// newCaseError returns a *caseError at the place of call, with a formatted reason.
func newCaseError(call *course.Case, format string, args ...any) error {
	return &caseError{call.Place, fmt.Sprintf(format, args...)}
}

// Error returns the file, the line and the reason.
func (e *caseError) Error() string {
	return fmt.Sprintf("%s:%d: %s", e.place.File, e.place.Line, e.reason)
}

// computeAnswers runs the solutions on every case that has a call with no expected answer, and
// returns the answers in the order of the cases. It carries on after a [caseError] and returns
// all such errors together. Any other error stops it at once.
func computeAnswers(ctx context.Context, grader *grading.Grader, solutions *submission.Submission) ([]answer, error) {
	session := grader.Session(solutions, nil)
	defer session.Close()
	var all []answer
	var caseErrors []error
	for _, exercise := range grader.Course.Exercises {
		for _, c := range exercise.Cases {
			if !slices.ContainsFunc(c.Series(), needsAnswer) {
				continue
			}
			answers, err := answerCase(ctx, session, solutions, grader.Course, c)
			if _, isCaseError := errors.AsType[*caseError](err); err != nil && !isCaseError {
				return nil, err
			}
			all = append(all, answers...)
			caseErrors = append(caseErrors, err)
		}
		for _, rule := range exercise.Rules {
			if rule.Growth == nil || rule.Growth.UnansweredNode == nil {
				continue
			}
			a, err := answerGrowthRule(ctx, session, rule)
			if _, isCaseError := errors.AsType[*caseError](err); err != nil && !isCaseError {
				return nil, err
			}
			all = append(all, a)
			caseErrors = append(caseErrors, err)
		}
	}
	return all, errors.Join(caseErrors...)
}

// workAllowance is how many times the solution's work a growth rule allows. It leaves room for
// a clumsy answer that uses the right algorithm.
const workAllowance = 24

// answerGrowthRule measures the solution, and returns the rule's max_work: the solution's
// work times workAllowance, rounded up to two significant digits.
func answerGrowthRule(ctx context.Context, session *calls.Session, rule *course.Rule) (answer, error) {
	steps, failure, err := session.MeasureWork(ctx, rule)
	if err == nil && failure != nil {
		err = &caseError{rule.Place, fmt.Sprintf("the solution cannot be measured for the rule %q: %s",
			rule.Name, failure.Message)}
	}
	allowed := workAllowance * max(steps, 1)
	unit := 1
	for allowed/unit >= 100 {
		unit *= 10
	}
	rounded := yamlnode.Bare(strconv.Itoa(min((allowed+unit-1)/unit*unit, math.MaxInt32)))
	return answer{rule.Place, rule.Name, rule.Growth.UnansweredNode, maxWorkKey, rounded}, err
}

// needsAnswer reports whether the case file states no expected answer for call.
func needsAnswer(call *course.Case) bool { return call.UnansweredNode != nil }

// answerCase makes every call of the case c in order, and returns an answer for each call that
// needs one. It returns a [caseError] for the first call that fails or cannot be answered.
func answerCase(
	ctx context.Context, session *calls.Session, solutions *submission.Submission, crs *course.Course, c *course.Case,
) ([]answer, error) {
	var answers []answer
	for i, call := range c.Series() {
		result, err := callSolution(ctx, session, c, i)
		switch {
		case err != nil:
			return nil, err
		case result.deniedBySandbox && canReachSystem(crs, solutions, c.Func.Package):
			return nil, newCaseError(call, "the solution tries to open a file or a socket for %q, which the sandbox "+
				"refuses; pass the data in as an argument, or use a driver that builds it in memory", c.Name)
		case result.failure != nil:
			return nil, newCaseError(call, "the solution gives no answer to %q; fix the solution or the case: %s",
				c.Name, result.failure.Message)
		case result.hasError && call.Let != nil:
			return nil, newCaseError(call, "the solution returns the error %q here, so let has no result to name; "+
				"fix the solution or the case", result.errorText)
		case !needsAnswer(call):
			continue
		case !allValidUTF8(result.results) || !allValidUTF8(result.argsAfter):
			return nil, newCaseError(call, "the answer to %q is not UTF-8, so YAML cannot hold it; change the case",
				c.Name)
		}
		a, err := newAnswer(crs, call, result)
		if err != nil {
			return nil, err
		}
		answers = append(answers, a)
	}
	return answers, nil
}

// systemPackages are the packages that open files and sockets. Each also stands for the packages below it.
var systemPackages = []string{"os", "net", "syscall", "io/ioutil", "path/filepath", "crypto/tls"}

// canReachSystem reports whether the solution of an exercise, a package that it imports, or the course's given
// code imports one of systemPackages. If none does, an error such as "permission denied" is the solution's own.
func canReachSystem(crs *course.Course, solutions *submission.Submission, exercise string) bool {
	var sources [][]byte
	filesOf := func(name string) []inspect.File { return solutions.Packages[name] }
	for _, p := range inspect.Load(crs, []string{exercise}, filesOf) {
		for _, file := range p.Files {
			sources = append(sources, file.Source)
		}
	}
	for name, source := range crs.HandoutFiles {
		if path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			sources = append(sources, source)
		}
	}
	return slices.ContainsFunc(sources, importsSystemPackage)
}

// importsSystemPackage reports whether the source of a Go file imports one of systemPackages.
func importsSystemPackage(source []byte) bool {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ImportsOnly)
	return err == nil && slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool {
		imported, _ := strconv.Unquote(spec.Path.Value)
		root, _, _ := strings.Cut(imported, "/")
		return slices.Contains(systemPackages, imported) || slices.Contains(systemPackages, root)
	})
}

// A callResult is what happened when the solution was called once.
type callResult struct {
	failure         *report.Case  // why the call did not return, or nil if it returned
	results         []value.Value // the results, apart from a final error
	argsAfter       []value.Value // the arguments after the call, if they are the call's answer
	hasError        bool          // whether the call returned a non-nil error
	errorText       string        // the message of the returned error
	deniedBySandbox bool          // whether the call's error or output reads like a refusal by the sandbox
	errorNames      []string      // the names of the course's known errors that the returned error matches
}

// callSolution makes call number i of the case c, counting from 0. It returns an error only if
// the grader or the machine fails.
func callSolution(ctx context.Context, session *calls.Session, c *course.Case, i int) (callResult, error) {
	step := c.Series()[i]
	invocation := judge.NewInvocation(step, i, len(c.Series()))
	invocation.Request.Arguments.ReadBack = needsAnswer(step) && answerIsInArgs(step)
	outcome, failure, err := session.Call(ctx, c.Func.Package, invocation)
	result := callResult{failure: failure, results: outcome.Results, argsAfter: outcome.After}
	result.deniedBySandbox = judge.DeniedBySandbox(outcome)
	if outcome.Err != nil {
		result.hasError = true
		result.errorText = outcome.Err.Text
		result.errorNames = outcome.Err.Is
	}
	return result, err
}

// allValidUTF8 reports whether all the text in values, at any depth, is valid UTF-8.
func allValidUTF8(values []value.Value) bool {
	for _, v := range values {
		if !utf8.ValidString(v.Text) || !allValidUTF8(v.Items) {
			return false
		}
	}
	return true
}

// answerIsInArgs reports whether the answer to an unanswered call is the state of its arguments
// afterwards. That is so if the function returns nothing, or if the case has an empty "after" key.
func answerIsInArgs(call *course.Case) bool {
	return call.Func.ReturnsNothing() || indexOfKey(call.UnansweredNode.Keys, afterKey) >= 0
}

// newAnswer returns the key and value that record result in a case file. It returns a [caseError]
// if the call has no effect that a case file can describe.
func newAnswer(crs *course.Course, call *course.Case, result callResult) (answer, error) {
	answerWith := func(key string, value *yamlnode.Node) answer {
		return answer{call.Place, call.Name, call.UnansweredNode, key, value}
	}
	f := call.Func
	switch {
	case answerIsInArgs(call):
		args := changeableArgs(crs, f, result.argsAfter)
		if len(args.Keys) == 0 {
			return answer{}, newCaseError(call,
				"%s has no named argument that it could change; check it through a later call", f.Name)
		}
		return answerWith(afterKey, args), nil
	case !f.ReturnsError && !f.HasVisibleResult():
		return answer{}, newCaseError(call,
			"a case cannot see into what %s returns; name it with let, and check it through later calls", f.Name)
	case result.hasError && len(result.errorNames) == 1:
		return answerWith(errorKey, yamlnode.Text(result.errorNames[0])), nil
	case result.hasError:
		return answerWith(errorKey, yamlnode.Text("true")), nil
	case !f.HasVisibleResult():
		return answerWith(errorKey, yamlnode.Text("false")), nil
	}
	return answerWith(wantKey, crs.Codec.WriteResults(result.results, f)), nil
}

// changeableArgs returns a YAML mapping from the names of f's parameters to their values in args.
// It leaves out a parameter that has no name, whose value a case cannot describe, or whose type
// is a simple one such as int or string, which f cannot change for its caller.
func changeableArgs(crs *course.Course, f *signature.Func, args []value.Value) *yamlnode.Node {
	mapping := &yamlnode.Node{Kind: yamlnode.Mapping}
	for i, arg := range args {
		param := f.Params[i]
		isNamed := param.Name != "" && param.Name != "_"
		isSimple := !param.Type.Kind.MayBeMutable()
		if isNamed && !isSimple && param.Type.Visible() {
			mapping.Keys = append(mapping.Keys, yamlnode.Text(param.Name))
			mapping.Items = append(mapping.Items, crs.Codec.Write(arg, param.Type))
		}
	}
	return mapping
}
