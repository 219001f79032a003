package corpus

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// applyPatch returns the answer that a unified diff describes, given the diff's path and text. A line
// that starts with "Diagnosis:" sets [Answer.Diagnosis]. The solutions themselves are not modified.
//
// Each hunk is located by its old text and not by its line numbers, so that editing a comment
// elsewhere in a solution does not break the patch.
func applyPatch(solutions *submission.Submission, name, text string) (Answer, error) {
	answer := Answer{File: name, Submission: solutions}
	var target string // the path of the file that the next hunks change
	lines := strings.SplitAfter(text, "\n")
	for i, line := range lines {
		switch {
		case strings.HasPrefix(line, "Diagnosis:"):
			answer.Diagnosis = strings.TrimSpace(strings.TrimPrefix(line, "Diagnosis:"))
		case strings.HasPrefix(line, "+++ "):
			target = targetPath(line)
		case strings.HasPrefix(line, "@@"):
			if !answer.applyHunk(target, parseHunk(lines[i+1:])) {
				return Answer{}, fmt.Errorf("%s:%d: this hunk does not match exactly one place in %s; "+
					"make the patch again with git diff", name, i+1, target)
			}
		}
	}
	return answer, nil
}

// targetPath returns the path in a diff's "+++" line, without git's "b/" prefix or diff's timestamp.
func targetPath(line string) string {
	name := strings.TrimPrefix(strings.TrimPrefix(line, "+++ "), "b/")
	name, _, _ = strings.Cut(strings.TrimSpace(name), "\t")
	return name
}

// A hunk is one change in a diff. Both texts are whole lines, and both include the context lines.
type hunk struct {
	oldText, newText string
}

// parseHunk returns the hunk at the start of lines, which are the lines after a "@@" header.
// The hunk ends at the first line that cannot be part of a hunk.
func parseHunk(lines []string) hunk {
	var h hunk
	for _, line := range lines {
		switch {
		case line == "\n", strings.HasPrefix(line, " "): // editors often strip the space from a blank line
			context := strings.TrimPrefix(line, " ")
			h.oldText += context
			h.newText += context
		case strings.HasPrefix(line, "-") && !strings.HasPrefix(line, "--- "):
			h.oldText += line[1:]
		case strings.HasPrefix(line, "+"):
			h.newText += line[1:]
		default:
			return h
		}
	}
	return h
}

// applyHunk applies h to the answer's file at the path target, and reports whether it could. It
// changes nothing unless the file exists and has the hunk's old text in exactly one place.
func (a *Answer) applyHunk(target string, h hunk) bool {
	exercise := path.Base(path.Dir(target))
	files := slices.Clone(a.Submission.Packages[exercise])
	i := slices.IndexFunc(files, func(file inspect.File) bool { return file.Path == target })
	if i < 0 {
		return false
	}
	// With a newline in front of each text, a match can only begin at the start of a line.
	source := "\n" + string(files[i].Source)
	if strings.Count(source, "\n"+h.oldText) != 1 {
		return false
	}
	patched := strings.Replace(source, "\n"+h.oldText, "\n"+h.newText, 1)
	files[i].Source = []byte(strings.TrimPrefix(patched, "\n"))
	a.Submission = a.Submission.With(map[string][]inspect.File{exercise: files})
	a.Changed = slices.Compact(append(a.Changed, exercise))
	return true
}
