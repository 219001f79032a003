package grading

import (
	"bytes"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// file returns the student's file that the compiler knew by this name. Only their own
// can be quoted, whatever a worker claims.
func (b *built) file(compiled string) (inspect.File, bool) {
	for name, p := range b.packages {
		for _, file := range p.Files {
			if inspect.Filename(name, file) == compiled && b.borrowed[inspect.Owner(name)] == nil {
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

// inStudentsTerms names files as the student does, and quotes the line at fault.
func (b *built) inStudentsTerms(verdict report.Case) report.Case {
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
			if b.borrowed[inspect.Owner(name)] != nil {
				known = "the reference version of " + name + ", line "
			}
			renames = append(renames, inspect.Filename(name, file)+":", known)
		}
	}
	verdict.Message = strings.NewReplacer(renames...).Replace(verdict.Message)
	return verdict
}
