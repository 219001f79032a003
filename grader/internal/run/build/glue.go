package build

import (
	"crypto/sha256"
	"fmt"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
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
	local := func(path string) string {
		return strings.TrimPrefix(signature.ByName(path), p.Name+".")
	}
	for _, t := range e.Package.Structs {
		var users []string
		for _, f := range e.Package.Funcs {
			if f.Uses(func(part *signature.Type) bool { return part == t }) {
				users = append(users, f.Name)
			}
		}
		for _, field := range t.Fields {
			code := fmt.Sprintf("func(%[1]sv %s) { var _ *%s = &%[1]sv.%[4]s }", g.prefix, t.Source(g.qualify), field.Type.Source(g.qualify), field.Name)
			mend := fmt.Sprintf("%s must keep its field %s %s", t.Source(local), field.Name, field.Type.Source(local))
			g.checks = append(g.checks, check{p.Name, t.Source(local), "_ = " + code, mend, users})
		}
	}
	for _, f := range e.Package.Funcs {
		code := fmt.Sprintf("{ var %sf %s = %s; %[1]sserve.AddFunc(%[4]q, %[1]sf) }", g.prefix, f.Type(g.qualify), f.Expr(""), f.ID())
		g.checks = append(g.checks, check{p.Name, f.Name, code, "the grader needs " + declaration(f, local), []string{f.Name}})
	}
	for _, name := range e.Package.Errors {
		code := fmt.Sprintf("%sserve.AddError(%q, %[2]s)", g.prefix, name)
		g.checks = append(g.checks, check{p.Name, name, code, "the error " + name + " must stay as in the stub", []string{name}})
	}
	return g
}

// declaration writes f's first line as the stub has it, less the names.
func declaration(f *signature.Func, qualify signature.Qualifier) string {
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
	if g.pkg.Restless {
		out = fmt.Appendf(out, "var _ = %sserve.Starting(%q); ", g.prefix, g.pkg.Name)
	}
	out = fmt.Appendf(out, "var _ = %sserve.AddError; func init() {\n%s}\n", g.prefix, &checks)

	u := unit{
		path: g.pathOf(g.pkg.Name), files: []source{{glueFile, out}}, lasting: isStub(g.course, g.pkg),
		imports: slices.Concat(slices.Collect(maps.Keys(g.pkg.Imports)), g.imports, []string{servePath, instrument.MeterPath}),
	}
	plan := instrument.Plan{Meter: g.prefix + "meter", StepsOnly: stepsOnly}
	if g.course.Excuses(g.pkg.Name) {
		plan.Excused = func(name string) bool { return g.course.Exercise(g.pkg.Name).Package.Func(name) != nil }
	}
	if !stepsOnly {
		u.imports, plan.Debug = withMetered(u.imports), g.pkg.DebugCode(g.course)
		plan.MapRanges = instrument.MapRanges(g.Checker(g.packages), g.pkg)
	}
	if !stepsOnly && g.traced == inspect.Owner(g.pkg.Name) {
		u.imports, u.lasting, plan.Trace = append(u.imports, instrument.TracePath), false, g.Checker(g.packages).Check(g.pkg)
	}
	for i, file := range g.pkg.Files {
		u.files = append(u.files, source{file.Name, plan.File(g.pkg, i)})
	}
	return u
}

var (
	diagnostic = regexp.MustCompile(`^(?:\./)?([\w.-]+\.go):(\d+)(:\d+)?(?:\[.*?\])?: `)
	mention    = regexp.MustCompile(`\./([\w.-]+\.go:\d+(?::\d+)?)(\[.*?\])?`)
)

// A mismatch is a check that failed, and the compiler's words with the mend.
type mismatch struct {
	check
	message string
}

// explain rewrites the compiler's output for the student. A complaint about the
// glue moves to the declaration that it is about.
func (g *glue) explain(output string) (own []string, failed []mismatch) {
	dir := "exercises/" + g.pkg.Name + "/"
	inGlue := false
	for line := range strings.SplitSeq(strings.ReplaceAll(output, g.prefix, ""), "\n") {
		text := line
		match := diagnostic.FindStringSubmatch(line)
		if match != nil {
			text = line[len(match[0]):]
		}
		text = mention.ReplaceAllString(text, dir+"$1")
		switch {
		case match == nil && inGlue:
			failed[len(failed)-1].message += "\n" + text
		case match == nil:
			own = append(own, text)
		default:
			number, _ := strconv.Atoi(match[2])
			i := number - glueHeader - 1
			if inGlue = match[1] == glueFile && 0 <= i && i < len(g.checks); inGlue {
				c := g.checks[i]
				failed = append(failed, mismatch{c, fmt.Sprintf("%s: %s\n\t%s", g.declared(c.name), strings.TrimSuffix(text, " value in variable declaration"), c.mend)})
			} else {
				own = append(own, dir+match[1]+":"+match[2]+match[3]+": "+text)
			}
		}
	}
	return own, failed
}

// declared returns where name is declared, or else the package's first line.
func (g *glue) declared(name string) token.Position {
	if at, ok := g.pkg.Declared[name]; ok {
		return at
	}
	file := 0
	for i := range g.pkg.Files {
		if g.pkg.Files[i].Name == g.pkg.Name+".go" {
			file = i
		}
	}
	return g.pkg.Fset.Position(g.pkg.Syntax[file].Package)
}
