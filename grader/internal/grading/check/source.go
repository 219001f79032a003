package check

import (
	"bytes"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// StudentFile returns the file that the compiler knew as compiledName, and whether it is one of the
// student's own. Only their own files may be quoted, whatever name their process claims.
func (job *Job) StudentFile(compiledName string) (inspect.File, bool) {
	for name, p := range job.Packages {
		for _, file := range p.Files {
			if inspect.Filename(name, file) == compiledName && job.Borrowed[layout.Exercise(name)] == nil {
				return file, true
			}
		}
	}
	return inspect.File{}, false
}

// Locate returns a line of the file that the compiler knew as compiledName, under the student's
// own name for that file and with the line's code. It returns nil if the file is not the student's.
func (job *Job) Locate(compiledName string, line int) *report.Location {
	const maxQuotedBytes = 200
	file, ok := job.StudentFile(compiledName)
	if !ok {
		return nil
	}
	at := &report.Location{File: file.Path, Line: line}
	if lines := bytes.Split(file.Source, []byte("\n")); 0 < line && line <= len(lines) {
		code := bytes.TrimSpace(lines[line-1])
		at.Code = strings.ToValidUTF8(string(code[:min(len(code), maxQuotedBytes)]), "")
	}
	return at
}

// WithStudentPaths returns a failed verdict with its files named as the student names them,
// and with the line at fault quoted. It returns any other verdict as it is.
func (job *Job) WithStudentPaths(verdict report.Case) report.Case {
	if verdict.Status != report.Failed {
		return verdict
	}
	if at := verdict.At; at != nil {
		verdict.At = job.Locate(at.File, at.Line)
	}
	var pairs []string
	for name, p := range job.Packages {
		for _, file := range p.Files {
			shown := file.Path + ":"
			if job.Borrowed[layout.Exercise(name)] != nil {
				shown = "the reference version of " + name + ", line "
			}
			pairs = append(pairs, inspect.Filename(name, file)+":", shown)
		}
	}
	renamer := strings.NewReplacer(pairs...)
	verdict.Message = renamer.Replace(verdict.Message)
	verdict.Driver = renamer.Replace(verdict.Driver)
	return verdict
}
