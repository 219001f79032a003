package build

import (
	"bytes"
	"fmt"
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/suggest"
)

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
				if text = strings.TrimSuffix(text, " value in variable declaration") + "\n\t"; c.plain {
					text = ""
				}
				failed = append(failed, mismatch{c, fmt.Sprintf("%s: %s%s", g.declared(c.name), text, c.mend)})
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

// unwritten returns the verdict on a function that is simply not there, as one that was added to
// the exercise after its release. It is nil if the package has something that may be meant for it.
func (g *glue) unwritten(name string) *report.Case {
	pkg := g.course.Exercise(g.pkg.Name).Package
	if _, declared := g.pkg.Declared[name]; declared || !pkg.AsksFor(name) {
		return nil
	}
	stub := g.course.HandoutFiles[layout.Stub(g.pkg.Name)]
	for other := range g.pkg.Declared {
		short := other[strings.LastIndex(other, ".")+1:]
		if !bytes.Contains(stub, []byte(short)) && (token.IsExported(short) || suggest.IsTypo(other, []string{name})) || !pkg.AsksFor(other) && strings.HasSuffix("."+strings.ToLower(name), "."+strings.ToLower(short)) {
			return nil
		}
	}
	return &report.Case{Status: report.Todo, Detail: report.Detail{Stub: name, Undeclared: true, Message: name + " is not written yet; " + needs(pkg.Func(name), within(g.pkg.Name))}}
}
