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

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// glueFile is a name that no student's file is given.
const glueFile = "grader.glue.go"

// Glue is the file added to a student's package. It declares the step counter,
// and registers each function under the type that the stub gave it.
type glue struct {
	course *course.Course
	pkg    *inspect.Package
	// prefix starts every name that the glue declares. It comes from a hash of
	// the source, so the source cannot use or shadow those names.
	prefix  string
	imports []string
	checks  []check
}

// A check is a line of glue that compiles only if a declaration is as in the stub.
type check struct {
	code, name, mend string
}

func newGlue(c *course.Course, p *inspect.Package) *glue {
	hash := sha256.New()
	for _, file := range p.Files {
		hash.Write(file.Source)
	}
	g := &glue{course: c, pkg: p, prefix: fmt.Sprintf("g%x_", hash.Sum(nil)[:8])}
	stub := c.Exercise(p.Name).Package
	local := func(path string) string {
		return strings.TrimPrefix(signature.ByName(path), p.Name+".")
	}
	for _, t := range stub.Structs {
		for _, field := range t.Fields {
			code := fmt.Sprintf("func(%[1]sv %s) { var _ *%s = &%[1]sv.%[4]s }", g.prefix, t.Source(g.qualify), field.Type.Source(g.qualify), field.Name)
			mend := fmt.Sprintf("%s must keep its field %s %s", t.Source(local), field.Name, field.Type.Source(local))
			g.checks = append(g.checks, check{"_ = " + code, t.Source(local), mend})
		}
	}
	for _, f := range stub.Funcs {
		code := fmt.Sprintf("{ var %sf %s = %s; %[1]sserve.AddFunc(%[4]q, %[1]sf) }", g.prefix, f.Type(g.qualify), f.Expr(""), f.ID())
		g.checks = append(g.checks, check{code, f.Name, "the grader needs " + declaration(f, local)})
	}
	for _, name := range stub.Errors {
		code := fmt.Sprintf("%sserve.AddError(%q, %[2]s)", g.prefix, name)
		g.checks = append(g.checks, check{code, name, "the error " + name + " must stay as in the stub"})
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
func (g *glue) unit(checked bool) unit {
	var out strings.Builder
	fmt.Fprintf(&out, "package %s; import %sserve %q; ", g.pkg.Name, g.prefix, servePath)
	for _, path := range g.imports {
		if checked {
			fmt.Fprintf(&out, "import %s%s %q; ", g.prefix, strings.TrimSuffix(signature.ByName(path), "."), path)
		}
	}
	if g.pkg.Restless {
		fmt.Fprintf(&out, "var _ = %sserve.Starting(%q); ", g.prefix, g.pkg.Name)
	}
	fmt.Fprintf(&out, "var %[1]ssteps %[1]sserve.Counter; func init() { %[1]sserve.Count(%q, &%[1]ssteps)\n", g.prefix, g.pkg.Name)
	for _, check := range g.checks {
		if checked {
			fmt.Fprintln(&out, check.code)
		}
	}
	out.WriteString("}\n")

	u := unit{
		path: g.course.API.Root + "/" + g.pkg.Name, files: []source{{glueFile, []byte(out.String())}}, lasting: isStub(g.course, g.pkg),
		imports: slices.Concat(slices.Collect(maps.Keys(g.pkg.Imports)), g.imports, []string{servePath}),
	}
	for i, file := range g.pkg.Files {
		u.files = append(u.files, source{file.Name, g.pkg.Instrumented(i, g.prefix+"steps.Step()")})
	}
	return u
}

var (
	diagnostic = regexp.MustCompile(`^(?:\./)?([\w.-]+\.go):(\d+)(:\d+)?(?:\[.*?\])?: `)
	mention    = regexp.MustCompile(`\./([\w.-]+\.go:\d+(?::\d+)?)(\[.*?\])?`)
)

// explain rewrites the compiler's output for the student. A complaint about the
// glue moves to the declaration that it is about, with the mend.
func (g *glue) explain(output string) (message string, onlyGlue bool) {
	dir := "exercises/" + g.pkg.Name + "/"
	var own, mismatches []string
	into := &own
	for line := range strings.SplitSeq(strings.ReplaceAll(output, g.prefix, ""), "\n") {
		match := diagnostic.FindStringSubmatch(line)
		if match == nil {
			*into = append(*into, mention.ReplaceAllString(line, dir+"$1"))
			continue
		}
		text := mention.ReplaceAllString(line[len(match[0]):], dir+"$1")
		number, _ := strconv.Atoi(match[2])
		if i := number - glueHeader - 1; match[1] == glueFile && 0 <= i && i < len(g.checks) {
			into = &mismatches
			at := g.declared(g.checks[i].name)
			*into = append(*into, fmt.Sprintf("%s: %s\n\t%s", at, strings.TrimSuffix(text, " value in variable declaration"), g.checks[i].mend))
		} else {
			into = &own
			*into = append(*into, dir+match[1]+":"+match[2]+match[3]+": "+text)
		}
	}
	return strings.Join(slices.Concat(own, mismatches), "\n"), len(own) == 0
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
