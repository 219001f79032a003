package course

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A caseLoader adds what the case files say to the exercises of a course.
type caseLoader struct {
	course  *Course
	options Options
	drafts  []*exerciseDraft // in the same order as course.Exercises
}

// An exerciseDraft is an exercise with the facts that are needed only while its case files are read.
type exerciseDraft struct {
	*Exercise
	defaults  map[*signature.Func]Comparison // what the "functions" key sets for each function's cases
	caseNames map[string]Place               // where each case name was first used

	// defaultsUncertain is true if a mistake may have hidden some of the defaults.
	// A case that seems to lack a judge is then not reported, since it may not be at fault.
	defaultsUncertain bool
}

// A document is one YAML document of a case file. It adds settings and cases to a single exercise.
type document struct {
	*caseFile
	course   *Course
	options  Options
	exercise *exerciseDraft
	top      mapping // the document's top-level keys
}

// readCases reads the case files that options select into c, which must be a new result of [Outline].
// It returns all the mistakes in the files as [Problems].
func (c *Course) readCases(options Options) error {
	refs, hasHidden, err := listCaseFiles(c.Source, options)
	c.HasHidden = hasHidden
	if err != nil {
		return err
	}
	if options.ChooseOnly != nil {
		if options.Only, err = options.ChooseOnly(c); err != nil {
			return err
		}
	}
	loader := newCaseLoader(c, options)
	files := withoutCopies(parseCaseFiles(refs, loader.canSkip), c.manifestFile.text)

	// A case may depend on defaults from a later file, so all the settings are read before any case.
	documents := loader.readSettings(files)
	for _, d := range documents {
		if loader.isSelected(d.exercise.Name) {
			d.readCaseList()
			d.addToDigest()
		}
	}

	var problems Problems
	for _, f := range files {
		if loader.affectsSelection(f, documents) {
			problems = append(problems, f.problems...)
		}
		if !f.extra {
			c.Files = append(c.Files, f.name)
			c.Files = append(c.Files, slices.Sorted(maps.Keys(f.includedTexts))...)
		}
	}
	if len(problems) == 0 {
		problems = loader.incompleteExercises(documents)
	}
	return problems.asError()
}

// newCaseLoader returns a loader with an empty draft for each exercise of c.
func newCaseLoader(c *Course, options Options) *caseLoader {
	loader := &caseLoader{course: c, options: options}
	for _, e := range c.Exercises {
		loader.drafts = append(loader.drafts, &exerciseDraft{
			Exercise:  e,
			defaults:  map[*signature.Func]Comparison{},
			caseNames: map[string]Place{},
		})
	}
	return loader
}

// readSettings reads everything in files except the cases. It returns the documents that name a known
// exercise. The main documents, which set an exercise's points or make it optional, come first.
func (l *caseLoader) readSettings(files []*caseFile) []*document {
	var main, others []*document
	for _, f := range files {
		for _, root := range f.documents {
			d := l.openDocument(f, root)
			if d == nil {
				continue
			}
			d.readExerciseSettings()
			if d.readPoints() {
				main = append(main, d)
			} else {
				others = append(others, d)
			}
		}
	}
	return append(main, others...)
}

// openDocument checks the top-level keys of root, which is a document of f, and finds its exercise.
// It records a problem and returns nil if the format is too new or the document names no known exercise.
func (l *caseLoader) openDocument(f *caseFile, root *yamlnode.Node) *document {
	if !f.checkVersion(root) {
		return nil
	}
	top := f.readMapping(root, "a case file", exerciseKeys)
	if top.isMissing("exercise") {
		f.errorf(root, "this does not say which exercise it is for; add a line such as exercise: %s", l.course.Order[0])
	}
	i := f.readChoice(top.get("exercise"), "exercise", l.course.Order)
	if i < 0 {
		return nil
	}
	if top.malformed {
		l.drafts[i].defaultsUncertain = true // The unknown key may be a misspelling of "functions".
	}
	return &document{caseFile: f, course: l.course, options: l.options, exercise: l.drafts[i], top: top}
}

// isSelected reports whether the options ask for the cases of the named exercise.
func (l *caseLoader) isSelected(exercise string) bool {
	return len(l.options.Only) == 0 || slices.Contains(l.options.Only, exercise)
}

// isNamedAfterUnselected reports whether f has the name of an exercise that is not selected.
// It is false for an extra file, since the user asked for that file by its name.
func (l *caseLoader) isNamedAfterUnselected(f *caseFile) bool {
	return !f.extra && l.course.Exercise(f.stem()) != nil && !l.isSelected(f.stem())
}

// exerciseKey matches anything that could be the key "exercise". The group is the rest of its line.
var exerciseKey = regexp.MustCompile(`(?i)exercise["']?\s*:(.*)`)

// canSkip reports whether f need not be parsed. That is so if [Options.ChooseOnly] is in use, f is
// named after an exercise that is not selected, and f plainly says that it is for that exercise alone.
func (l *caseLoader) canSkip(f *caseFile) bool {
	if l.options.ChooseOnly == nil || !l.isNamedAfterUnselected(f) {
		return false
	}
	return !slices.ContainsFunc(exerciseKey.FindAllStringSubmatch(f.text, -1), func(match []string) bool {
		return strings.TrimSpace(match[1]) != f.stem()
	})
}

// affectsSelection reports whether the mistakes in f should be reported. They are not if f is named
// after an exercise that is not selected and has no document for a selected exercise,
// because a mistake in one exercise's file need not stop the work on another exercise.
func (l *caseLoader) affectsSelection(f *caseFile, documents []*document) bool {
	if !l.isNamedAfterUnselected(f) {
		return true
	}
	return slices.ContainsFunc(documents, func(d *document) bool {
		return d.caseFile == f && l.isSelected(d.exercise.Name)
	})
}

// incompleteExercises returns a problem for each selected exercise that has no main document or no cases.
// documents must have the main documents first.
func (l *caseLoader) incompleteExercises(documents []*document) (problems Problems) {
	manifest := l.course.manifestFile
	for i, e := range l.drafts {
		if !l.isSelected(e.Name) {
			continue
		}
		if e.File == "" {
			const format = "the exercise %s has no points; " +
				"write cases/%[1]s.yaml with exercise: %[1]s, points and cases"
			problems = append(problems, manifest.problemAt(manifest.exerciseNode(i).Line, fmt.Sprintf(format, e.Name)))
		} else if len(e.Cases) == 0 {
			main := documents[slices.IndexFunc(documents, func(d *document) bool { return d.exercise == e })]
			message := "the exercise " + e.Name + " has no cases; add one under cases"
			problems = append(problems, main.problemAt(e.Line, message))
		}
	}
	return problems
}
