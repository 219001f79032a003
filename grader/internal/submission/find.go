package submission

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// FromEntries picks the source of each exercise out of the files of an upload. Paths in
// reports and notes start with displayDir.
//
// It returns an [*archive.Refusal] if the upload is unsafe or past a limit, or if a part of
// the upload is unreadable and the rest holds no exercise.
func FromEntries(c *course.Course, entries []archive.Entry, displayDir string) (*Submission, error) {
	notes := &noteList{displayDir: displayDir}
	upload, err := scanUpload(c, entries, notes)
	if err != nil {
		return nil, err
	}
	candidates, helpers := splitHelperPackages(upload.studentCandidates())
	chooser := &chooser{course: c, notes: notes, candidates: candidates, helpers: helpers, nonGoCode: upload.nonGoCode}

	packages := map[string][]inspect.File{}
	for _, exercise := range c.Order {
		if files := chooser.exerciseFiles(exercise); len(files) > 0 {
			packages[exercise] = refuseExcessTokens(files)
		} else if name := upload.misnamed[exercise]; name != "" {
			notes.addf("%s was left out: an answer must be plain text, in a file whose name ends in .go",
				notes.displayPath(name))
		}
	}
	upload.addOversizedFiles(packages)

	switch {
	case len(packages) > 0:
	case upload.readErr != nil:
		return nil, upload.readErr
	case len(upload.firstNames) == 0:
		notes.addf("the submission is empty")
	default:
		notes.addf("the submission holds no Go source of any exercise; it has %s",
			strings.Join(upload.firstNames, ", "))
	}
	return &Submission{
		Packages:  packages,
		Notes:     notes.texts,
		Unread:    upload.readErr != nil,
		Ambiguous: chooser.ambiguous,

		CorrectedImports: chooser.corrected,
	}, nil
}

// maxNotes is how many notes one submission may have.
const maxNotes = 20

// A noteList collects the notes of a submission, and knows how paths are shown to the user.
type noteList struct {
	displayDir string
	texts      []string
}

// addf adds a formatted note, unless the list already has maxNotes.
func (n *noteList) addf(format string, args ...any) {
	if len(n.texts) < maxNotes {
		n.texts = append(n.texts, fmt.Sprintf(format, args...))
	}
}

// displayPath returns a path within the upload as notes and reports show it.
func (n *noteList) displayPath(name string) string { return path.Join(n.displayDir, name) }

// courseDirs are the folders at the top of a workspace or a clone that hold no work of the student's.
var courseDirs = []string{layout.SolutionsRoot, "grader", "engine", "cases", "cmd", "docs"}

// studentCandidates returns the candidates that are not in one of the course's own folders.
// An answer in such a folder is not the student's, but a person should make sure, so the
// first one gets a note.
func (u *inventory) studentCandidates() []candidate {
	var kept []candidate
	noted := false
	for _, file := range u.candidates {
		courseDir, inCourseDir := u.enclosingCourseDir(file.path)
		if !inCourseDir {
			kept = append(kept, file)
			continue
		}
		if !noted && file.exercise != "" && analyze(file, u.course.Exercise(file.exercise)).hasWork {
			noted = true
			u.notes.addf("%s was left out: that folder is the course's, and answers belong in %s",
				u.notes.displayPath(courseDir), layout.Root)
		}
	}
	return kept
}

// enclosingCourseDir returns the path of the course's own folder (see courseDirs) that holds
// the named file, and reports whether there is one.
func (u *inventory) enclosingCourseDir(name string) (string, bool) {
	dirs := strings.Split(path.Dir(name), "/")
	for i, dir := range dirs {
		if slices.Contains(courseDirs, dir) && u.courseRoots[path.Join(dirs[:i]...)] {
			return path.Join(dirs[:i+1]...), true
		}
	}
	return "", false
}

// addOversizedFiles writes a note for each file that was too large to read. It also adds
// the file, as refused, to the exercise that its path suggests, so that no other exercise fails.
func (u *inventory) addOversizedFiles(packages map[string][]inspect.File) {
	for _, name := range slices.Sorted(maps.Keys(u.oversized)) {
		refused := inspect.File{Path: u.notes.displayPath(name), Refused: u.oversized[name]}
		u.notes.addf("%s: %s", refused.Path, refused.Refused)

		dir := path.Dir(name)
		exercise := cmp.Or(
			u.course.Exercise(path.Base(dir)),
			u.course.Exercise(stem(name)),
			u.course.Exercise(path.Base(path.Dir(dir))), // The file may be in a helper package.
		)
		if exercise != nil {
			packages[exercise.Name] = append(packages[exercise.Name], refused)
		}
	}
}

// refuseExcessTokens returns a copy of the files of one exercise. The file that takes their total number of tokens
// past [inspect.MaxTokens], and each file after it, loses its source and is marked as refused.
func refuseExcessTokens(files []inspect.File) []inspect.File {
	var checked []inspect.File
	tokens := 0
	for _, file := range files {
		tokens = addTokens(tokens, file.Source)
		if tokens > inspect.MaxTokens {
			file = inspect.File{Path: file.Path, Refused: tooManyTokens}
		}
		checked = append(checked, file)
	}
	return checked
}

// tooManyTokens is the reason for refusing a file that takes its package past [inspect.MaxTokens].
const tooManyTokens = "this is more code than can be compiled: " +
	"past 200,000 words and signs in one exercise, or brackets 1,000 deep; remove what is generated or pasted"

// addTokens returns total plus the number of tokens in source. To save time, it returns
// total unchanged if that is already past [inspect.MaxTokens].
func addTokens(total int, source []byte) int {
	if total > inspect.MaxTokens {
		return total
	}
	return total + inspect.CountTokens(source)
}
