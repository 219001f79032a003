package submission

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A chooser decides which files of an upload are graded for each exercise.
type chooser struct {
	course     *course.Course
	notes      *noteList
	candidates []candidate               // the student's Go files, except those in helper packages
	helpers    map[string]*helperPackage // by the path of their folder
	nonGoCode  []string                  // the paths of assembly, C and similar files
	corrected  []CorrectedImport
	ambiguous  bool // set when one of two possible answers is chosen
}

// exerciseFiles returns the files to grade for an exercise: those of the best folder, without
// duplicates, followed by those of its helper packages. It adds notes about files that it leaves out.
func (ch *chooser) exerciseFiles(exercise string) []inspect.File {
	filesByDir := map[string][]analyzedFile{}
	var wrongPackage []candidate // in a folder named after the exercise, but of no exercise's package
	for _, file := range ch.candidates {
		switch {
		case file.exercise == exercise:
			dir := path.Dir(file.path)
			filesByDir[dir] = append(filesByDir[dir], analyze(file, ch.course.Exercise(exercise)))
		case file.exercise == "" && path.Base(path.Dir(file.path)) == exercise:
			wrongPackage = append(wrongPackage, file)
		}
	}
	if len(filesByDir) == 0 {
		// Grade these files after all, so that the compiler says what is wrong with them.
		return ch.prepareForCompiler(wrongPackage)
	}

	dirs := rankDirs(filesByDir, exercise)
	bestDir := dirs[0]
	chosen := ch.withoutDuplicates(filesByDir[bestDir], exercise)
	for _, dir := range dirs[1:] {
		for _, file := range filesByDir[dir] {
			ch.noteRejected(file, chosen[0], chosen)
		}
	}
	for _, file := range wrongPackage {
		if path.Dir(file.path) == bestDir {
			ch.notes.addf("%s was left out: it does not start with package %s",
				ch.notes.displayPath(file.path), exercise)
		}
	}
	return slices.Concat(
		ch.prepareForCompiler(chosen),
		ch.refusedNonGoCode(bestDir),
		ch.helperFiles(exercise, bestDir),
	)
}

// rankDirs returns the folders that hold files of an exercise, with the most likely answer first. It prefers a
// folder with more than stubs, then one whose path ends in exercises/NAME, then one called NAME, then the least
// deeply nested, and then the first in alphabetical order.
func rankDirs(filesByDir map[string][]analyzedFile, exercise string) []string {
	hasWork := func(dir string) bool {
		return slices.ContainsFunc(filesByDir[dir], func(file analyzedFile) bool { return file.hasWork })
	}
	isStandardDir := func(dir string) bool { return strings.HasSuffix("/"+dir, "/"+layout.Dir(exercise)) }
	return slices.SortedFunc(maps.Keys(filesByDir), func(a, b string) int {
		return cmp.Or(
			trueFirst(hasWork(a), hasWork(b)),
			trueFirst(isStandardDir(a), isStandardDir(b)),
			trueFirst(path.Base(a) == exercise, path.Base(b) == exercise),
			cmp.Compare(strings.Count(a, "/"), strings.Count(b, "/")),
			cmp.Compare(a, b),
		)
	})
}

// trueFirst is a comparison function that sorts true before false.
func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// noteRejected adds a note that winner was graded in place of rejected, and marks the
// submission as ambiguous. It does neither if rejected is identical to one of the chosen
// files, or is only a stub. A stub does get the note if winner is in or below the stub's
// folder, because the student may then believe that the stub's file is the one that is graded.
func (ch *chooser) noteRejected(rejected analyzedFile, winner candidate, chosen []candidate) {
	if containsSource(chosen, rejected.source) {
		return
	}
	isStub := !rejected.hasWork && len(rejected.requiredNames) > 0
	winnerIsNearby := strings.HasPrefix(winner.path, path.Dir(rejected.path)+"/")
	if isStub && !winnerIsNearby {
		return
	}
	ch.ambiguous = true
	ch.notes.addf("two files could be the answer: %s was graded, and %s was not",
		ch.notes.displayPath(winner.path), ch.notes.displayPath(rejected.path))
}

// prepareForCompiler returns the files of one package with safe names and corrected imports.
// They are sorted by name, as the go command sorts them, which decides the order of initialisation.
func (ch *chooser) prepareForCompiler(chosen []candidate) []inspect.File {
	var files []inspect.File
	names := safeNames{}
	for _, file := range chosen {
		files = append(files, inspect.File{
			Name:   names.assign(file.name),
			Path:   ch.notes.displayPath(file.path),
			Source: ch.fixImports(file),
		})
	}
	slices.SortFunc(files, func(a, b inspect.File) int { return cmp.Compare(a.Name, b.Name) })
	return files
}

// refusedNonGoCode returns, for each assembly, C or similar file in dir, a file that has no source and whose
// Refused field tells the student why. It returns none unless dir is named after an exercise or is a helper
// package, since in any other folder such a file may have nothing to do with the answer.
func (ch *chooser) refusedNonGoCode(dir string) []inspect.File {
	if ch.course.Exercise(path.Base(dir)) == nil && ch.helpers[dir] == nil {
		return nil
	}
	const reason = "assembly and C are not allowed; write the answer in Go, and remove this file"
	var files []inspect.File
	for _, name := range ch.nonGoCode {
		if path.Dir(name) == dir {
			files = append(files, inspect.File{Path: ch.notes.displayPath(name), Refused: reason})
		}
	}
	return files
}
