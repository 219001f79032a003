package grading

import (
	"bytes"
	"fmt"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// file returns the student's file that the compiler knew by this name. Only their own
// can be quoted, whatever a worker claims.
func (b *built) file(compiled string) (inspect.File, bool) {
	for name, p := range b.packages {
		for _, file := range p.Files {
			if inspect.Filename(name, file) == compiled && b.borrowed[layout.Exercise(name)] == nil {
				return file, true
			}
		}
	}
	return inspect.File{}, false
}

// locate names a line as the student does, and quotes it. It returns nil if it is not theirs.
func (b *built) locate(compiled string, line int) *report.Location {
	file, ok := b.file(compiled)
	if !ok {
		return nil
	}
	at := &report.Location{File: file.Path, Line: line}
	if lines := bytes.Split(file.Source, []byte("\n")); 0 < line && line <= len(lines) {
		code := bytes.TrimSpace(lines[line-1])
		at.Code = strings.ToValidUTF8(string(code[:min(len(code), 200)]), "")
	}
	return at
}

// inStudentsTerms names files as the student does, and quotes the line at fault. f is
// the function that was called last, or nil.
func (b *built) inStudentsTerms(exercise string, f *signature.Func, verdict report.Case) report.Case {
	if verdict.Status != report.Failed {
		return verdict
	}
	if at := verdict.At; at != nil {
		verdict.At = b.locate(at.File, at.Line)
	}
	var renames []string
	for name, p := range b.packages {
		for _, file := range p.Files {
			known := file.Path + ":"
			if b.borrowed[layout.Exercise(name)] != nil {
				known = "the reference version of " + name + ", line "
			}
			renames = append(renames, inspect.Filename(name, file)+":", known)
		}
	}
	if f != nil {
		verdict.Driver = judge.DriverNote(f, func(g *signature.Func) string {
			if at, declared := b.packages[g.Package].Declared[g.Name]; declared {
				return fmt.Sprintf(" (%s:%d)", at.Filename, at.Line)
			}
			return ""
		})
	}
	if verdict.Limit != "" && b.submission.IsReference {
		verdict.Message = fmt.Sprintf("the solution needs more than the limit on %s allows; if it is right, raise %[1]s under limits in %s, or in %s for every exercise",
			verdict.Limit, b.Course.Exercise(exercise).File, course.ManifestFile)
	}
	renamer := strings.NewReplacer(renames...)
	verdict.Message, verdict.Driver = renamer.Replace(verdict.Message), renamer.Replace(verdict.Driver)
	return verdict
}
