package build

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/instrument"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// glueFile is a name that no student's file is given.
const glueFile = "grader.glue.go"

// Glue is the file added to a student's package. It registers each function
// under the type that the stub gave it.
type glue struct {
	*job
	pkg *inspect.Package
	// prefix starts every name that the glue declares. It comes from a hash of
	// the source, so the source cannot use or shadow those names.
	prefix  string
	imports []string
	checks  []check
}

// A check is a line of glue that compiles only if a declaration is as in the stub.
type check struct {
	exercise, name string
	code, mend     string
	spoils         []string // the functions and errors that are of no use without it
	plain          bool     // the compiler's words would only confuse
}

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
	local := within(p.Name)
	for _, t := range e.Package.Types {
		var users []string
		for _, f := range e.Package.Funcs {
			if f.UsesType(func(part *signature.Type) bool { return part == t }) {
				users = append(users, f.Name)
			}
		}
		for _, field := range t.Fields {
			code := fmt.Sprintf("func(%[1]sv %s) { var _ *%s = &%[1]sv.%[4]s }", g.prefix, t.Source(g.qualify), field.Type.Source(g.qualify), field.Name)
			mend := fmt.Sprintf("%s must keep its field %s %s", t.Source(local), field.Name, field.Type.Source(local))
			g.checks = append(g.checks, check{exercise: p.Name, name: t.Source(local), code: "_ = " + code, mend: mend, spoils: users})
		}
		for _, c := range t.Constants {
			if t.Kind == signature.String {
				c.Text = strconv.Quote(c.Text)
			}
			// A case that names a constant stands for its value. Two equal keys do not compile.
			code := fmt.Sprintf("_ = map[bool]int{0 == 1: 0, %s == %s: 1}", c.Name, c.Text)
			g.checks = append(g.checks, check{exercise: p.Name, name: c.Name, code: code, mend: "the constant " + c.Name + " must keep its value, " + c.Text, spoils: users, plain: true})
		}
	}
	for _, f := range e.Package.Funcs {
		c := check{exercise: p.Name, name: f.Name, mend: needs(f, local), spoils: []string{f.Name}}
		if f.Form == signature.Driver || f.Form == signature.DriverOnly {
			continue
		}
		c.code = fmt.Sprintf("{ var %sf %s = %s; %[1]sserve.AddFunc(%[4]q, %[1]sf) }", g.prefix, f.Type(g.qualify), f.Expr(""), f.ID())
		if f.Form == signature.FuncVariable {
			c.code = g.prefix + "serve.Later(func() " + c.code + ")" // an init function may set it
		}
		g.checks = append(g.checks, c)
	}
	for _, name := range e.Package.Errors {
		code := fmt.Sprintf("%sserve.AddError(%q, %[2]s)", g.prefix, name)
		g.checks = append(g.checks, check{exercise: p.Name, name: name, code: code, mend: "the error " + name + " must stay as in the stub", spoils: []string{name}})
	}
	return g
}

// within qualifies names as the source of an exercise does.
func within(exercise string) signature.Qualifier {
	return func(path string) string { return strings.TrimPrefix(signature.ByName(path), exercise+".") }
}

func needs(f *signature.Func, qualify signature.Qualifier) string {
	return "the grader needs " + declaration(f, qualify)
}

// declaration writes f's first line as the stub has it, less the names.
func declaration(f *signature.Func, qualify signature.Qualifier) string {
	switch f.Form {
	case signature.DriverOnly:
		return f.Declaration
	case signature.Variable:
		return "var " + f.Name + " " + f.Results[0].Type.Source(qualify)
	}
	_, method, isMethod := strings.Cut(f.Name, ".")
	if !isMethod {
		return strings.Replace(f.Type(qualify), "func", "func "+f.Name, 1)
	}
	rest := *f
	rest.Params = f.Params[1:]
	return strings.Replace(rest.Type(qualify), "func", "func ("+f.Params[0].Type.Source(qualify)+") "+method, 1)
}

func (g *glue) qualify(path string) string {
	if path == g.course.API.Root+"/"+g.pkg.Name {
		return ""
	}
	if !slices.Contains(g.imports, path) {
		g.imports = append(g.imports, path)
	}
	return g.prefix + signature.ByName(path)
}

// glueHeader is how many lines come before the first check.
const glueHeader = 1

// unit returns the package with its glue, which is first so that it initialises first.
func (g *glue) unit(stepsOnly bool) unit {
	var checks strings.Builder
	for _, check := range g.checks {
		fmt.Fprintln(&checks, check.code)
	}
	out := fmt.Appendf(nil, "package %s; import %sserve %q; ", g.pkg.Syntax[0].Name.Name, g.prefix, servePath)
	for _, path := range g.imports {
		if name := g.prefix + signature.ByName(path); strings.Contains(checks.String(), name) {
			out = fmt.Appendf(out, "import %s %q; ", strings.TrimSuffix(name, "."), path)
		}
	}
	if g.pkg.HasInitEffects {
		out = fmt.Appendf(out, "var _ = %sserve.Starting(%q); ", g.prefix, g.pkg.Name)
	}
	out = fmt.Appendf(out, "var _ = %sserve.AddError; func init() {\n%s}\n", g.prefix, &checks)

	u := unit{
		path: g.pathOf(g.pkg.Name), files: []source{{glueFile, out}}, lasting: isStub(g.course, g.pkg),
		imports: slices.Concat(slices.Collect(maps.Keys(g.pkg.Imports)), g.imports, []string{servePath, instrument.MeterPath}),
	}
	plan := instrument.Plan{Meter: g.prefix + "meter", StepsOnly: stepsOnly}
	if g.course.IsExemptImport(g.pkg.Name) {
		plan.Exempt = func(name string) bool { return g.course.Exercise(g.pkg.Name).Package.AsksFor(name) }
	}
	if !stepsOnly {
		u.imports, plan.Debug = withMetered(u.imports), g.pkg.DebugCode(g.course)
		plan.MapRanges = instrument.MapRanges(g.Checker(g.packages), g.pkg)
	}
	if !stepsOnly && g.traced == layout.Exercise(g.pkg.Name) {
		u.imports, u.lasting, plan.Trace = append(u.imports, instrument.TracePath), false, g.Checker(g.packages).Check(g.pkg)
	}
	for i, file := range g.pkg.Files {
		u.files = append(u.files, source{file.Name, plan.File(g.pkg, i)})
	}
	return u
}
