package build

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/instrument"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

const (
	// glueFile is the name of the generated file. No student's file can have it.
	glueFile = "grader.glue.go"
	// firstAssertionLine is the line of that file on which its first assertion stands.
	firstAssertionLine = 2
	// timeZonesPath is the package that builds the time zones into a worker, which cannot read the system's.
	timeZonesPath = "time/tzdata"
)

// A glue is the generated file that is added to a student's package. It registers each
// function with the worker, and asserts that each declaration is as the stub has it.
type glue struct {
	*job
	pkg *inspect.Package
	// prefix starts every name that the glue declares. It comes from a hash of
	// the source, so the source cannot use or shadow those names.
	prefix     string
	imports    []string // the packages whose types the assertions mention
	assertions []assertion
}

// An assertion is one line of glue, which compiles only if its requirement is met.
type assertion struct {
	call.Requirement
	code       string
	dependents []string // the functions and errors that cannot be used otherwise
}

// newGlue returns the glue for p. That of a helper package has no assertions.
func (j *job) newGlue(p *inspect.Package) *glue {
	hash := sha256.New()
	for _, file := range p.Files {
		hash.Write(file.Source)
	}
	g := &glue{job: j, pkg: p, prefix: fmt.Sprintf("g%x_", hash.Sum(nil)[:8])}
	e := j.course.Exercise(p.Name)
	if e == nil {
		return g
	}
	for _, t := range e.Package.Types {
		g.assertType(t, e.Package.Funcs)
	}
	for _, f := range e.Package.Funcs {
		if f.Form != signature.Driver && f.Form != signature.DriverOnly {
			g.registerFunc(f)
		}
	}
	for _, name := range e.Package.Errors {
		g.assertions = append(g.assertions, assertion{
			Requirement: call.Requirement{Kind: call.RequiredError, Exercise: p.Name, Name: name},
			code:        fmt.Sprintf("%sserve.AddError(%q, %[2]s)", g.prefix, name),
			dependents:  []string{name},
		})
	}
	return g
}

// assertType adds assertions on the fields and the constants of t. Those of funcs that use t depend on them.
func (g *glue) assertType(t *signature.Type, funcs []*signature.Func) {
	var users []string
	for _, f := range funcs {
		if f.UsesType(func(part *signature.Type) bool { return part == t }) {
			users = append(users, f.Name)
		}
	}
	add := func(kind call.RequirementKind, name, want, code string) {
		requirement := call.Requirement{Kind: kind, Exercise: g.pkg.Name, Name: name, Want: want}
		g.assertions = append(g.assertions, assertion{requirement, code, users})
	}
	asWritten := qualifierIn(g.pkg.Name)
	for _, field := range t.Fields {
		code := fmt.Sprintf("_ = func(%[1]sv %s) { var _ *%s = &%[1]sv.%[4]s }",
			g.prefix, t.Source(g.qualify), field.Type.Source(g.qualify), field.Name)
		add(call.RequiredField, t.Source(asWritten), field.Name+" "+field.Type.Source(asWritten), code)
	}
	for _, constant := range t.Constants {
		literal := constant.Text
		if t.Kind == signature.String {
			literal = strconv.Quote(literal)
		}
		// A case that names a constant stands for its value. If the value has
		// changed, this map has the key false twice, which does not compile.
		code := fmt.Sprintf("_ = map[bool]int{0 == 1: 0, %s == %s: 1}", constant.Name, literal)
		add(call.RequiredConstant, constant.Name, literal, code)
	}
}

// registerFunc adds the assertion that registers f with the worker under the type that the stub gave it.
func (g *glue) registerFunc(f *signature.Func) {
	code := fmt.Sprintf("{ var %sf %s = %s; %[1]sserve.AddFunc(%[4]q, %[1]sf) }",
		g.prefix, f.Type(g.qualify), f.Expr(""), f.ID())
	if f.Form == signature.FuncVariable {
		// An init function of the student's may be what sets the variable.
		code = g.prefix + "serve.AfterInit(func() " + code + ")"
	}
	g.assertions = append(g.assertions, assertion{funcRequirement(f), code, []string{f.Name}})
}

// removeAssertions takes the failed assertions out of the glue.
func (g *glue) removeAssertions(failed []failedAssertion) {
	g.assertions = slices.DeleteFunc(g.assertions, func(a assertion) bool {
		return slices.ContainsFunc(failed, func(f failedAssertion) bool { return f.assertion.code == a.code })
	})
}

// qualifierIn returns a qualifier that writes names as the source of an exercise does.
func qualifierIn(exercise string) signature.Qualifier {
	return func(path string) string { return strings.TrimPrefix(signature.ByName(path), exercise+".") }
}

// funcRequirement returns the requirement that f is declared as in its stub.
func funcRequirement(f *signature.Func) call.Requirement {
	return call.Requirement{Kind: call.RequiredFunc, Exercise: f.Package, Name: f.Name, Want: declarationOf(f)}
}

// declarationOf returns the first line of f's declaration, without the names of its parameters.
func declarationOf(f *signature.Func) string {
	qualify := qualifierIn(f.Package)
	_, method, isMethod := strings.Cut(f.Name, ".")
	switch {
	case f.Form == signature.DriverOnly:
		return f.Declaration
	case f.Form == signature.Variable:
		return "var " + f.Name + " " + f.Results[0].Type.Source(qualify)
	case !isMethod:
		return strings.Replace(f.Type(qualify), "func", "func "+f.Name, 1)
	}
	withoutReceiver := *f
	withoutReceiver.Params = f.Params[1:]
	receiver := f.Params[0].Type.Source(qualify)
	return strings.Replace(withoutReceiver.Type(qualify), "func", "func ("+receiver+") "+method, 1)
}

// qualify is the [signature.Qualifier] for the glue's own code. It adds each package to g.imports.
func (g *glue) qualify(path string) string {
	if path == g.importPath(g.pkg.Name) {
		return ""
	}
	if !slices.Contains(g.imports, path) {
		g.imports = append(g.imports, path)
	}
	return g.prefix + signature.ByName(path)
}

// source returns the glue's file. Everything before the assertions is on its first line.
func (g *glue) source() []byte {
	var assertions strings.Builder
	for _, a := range g.assertions {
		fmt.Fprintln(&assertions, a.code)
	}
	out := fmt.Appendf(nil, "package %s; import %sserve %q; ", g.pkg.Syntax[0].Name.Name, g.prefix, servePath)
	for _, path := range g.imports {
		if qualifier := g.prefix + signature.ByName(path); strings.Contains(assertions.String(), qualifier) {
			out = fmt.Appendf(out, "import %s %q; ", strings.TrimSuffix(qualifier, "."), path)
		}
	}
	if g.pkg.LoadsTimeZones {
		out = fmt.Appendf(out, "import _ %q; ", timeZonesPath)
	}
	if g.pkg.HasInitEffects {
		out = fmt.Appendf(out, "var _ = %sserve.Initializing(%q); ", g.prefix, g.pkg.Name)
	}
	return fmt.Appendf(out, "var _ = %sserve.AddError; func init() {\n%s}\n", g.prefix, &assertions)
}

// An instrumentation says how much is added to the student's source before it is compiled.
type instrumentation int

const (
	fullInstrumentation instrumentation = iota
	// stepsOnly leaves out everything that could change the compiler's errors.
	stepsOnly
)

// unit returns the package with its glue. The glue's file is first, so that it initializes first.
func (g *glue) unit(level instrumentation) unit {
	p := g.pkg
	plan := instrument.Plan{
		Meter:     g.prefix + "meter",
		StepsOnly: level == stepsOnly,
		Trace:     level == fullInstrumentation && g.traced == layout.Exercise(p.Name),
	}
	if g.course.IsExemptImport(p.Name) {
		plan.Exempt = g.course.Exercise(p.Name).Package.AskedNames()
	}
	u := unit{
		path:      g.importPath(p.Name),
		files:     append([]source{{glueFile, g.source()}}, sourcesOf(p)...),
		settings:  fmt.Sprint(plan),
		imports:   append([]string{servePath, instrument.MeterPath}, g.imports...),
		shareable: g.isUntouchedStub() && !plan.Trace,
	}
	u.instrument = func() ([]source, error) {
		instrumented, err := g.Analyzer.Instrument(g.ctx, g.packages, p, plan)
		files := []source{u.files[0]}
		for i, data := range instrumented {
			files = append(files, source{p.Files[i].Name, data})
		}
		return files, err
	}
	u.imports = slices.AppendSeq(u.imports, maps.Keys(p.Imports))
	if p.LoadsTimeZones {
		u.imports = append(u.imports, timeZonesPath)
	}
	if level == fullInstrumentation {
		u.imports = withMeteredCopies(u.imports)
	}
	if plan.Trace {
		u.imports = append(u.imports, instrument.TracePath)
	}
	return u
}

// isUntouchedStub reports whether the package is exactly as it was handed out.
func (g *glue) isUntouchedStub() bool {
	return len(g.pkg.Files) == 1 && bytes.Equal(g.pkg.Files[0].Source, g.course.HandoutFiles[layout.Stub(g.pkg.Name)])
}
