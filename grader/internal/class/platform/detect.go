package platform

import (
	"errors"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// maxWrappers is the number of wrappers that may be around a download. A wrapper is a folder or
// an archive that holds the whole download, and is not one student's work.
const maxWrappers = 4

var (
	errEmptyDownload = errors.New("it is empty; download the submissions again")
	errOneSubmission = errors.New("this is one submission, not a class; " +
		"use grader check-all --submission, or name the folder that holds every student's")
)

// A detector works out which platform a download came from, and which students are in it.
type detector struct {
	options Options
	spool   *archive.Spool // holds the archives that the detector opens; its owner closes it
}

// A detection is a platform, and the students who are in a download if it came from that platform.
type detection struct {
	platform *Platform
	students []*Student
}

// detect returns the platform and the students of a download, given the items at its top.
// It looks inside at most the given number of wrappers. It returns errEmptyDownload if there are
// no items, and errOneSubmission if the items are one student's exercises.
func (d detector) detect(items []item, wrappers int) (detection, error) {
	if len(items) == 0 {
		return detection{}, errEmptyDownload
	}
	found, err := d.tryPlatforms(items)
	if err != nil {
		return detection{}, err
	}
	if wrappers > 0 {
		inner, isWrapper, err := d.unwrap(items, found.platform, wrappers-1)
		if isWrapper || err != nil {
			return inner, err
		}
	}
	if found.platform == Folders && isOneSubmission(items, d.options.Exercises) {
		return detection{}, errOneSubmission
	}
	return found, nil
}

// tryPlatforms returns the first platform that recognizes most of the items, not counting spreadsheets,
// or else [Folders]. If staff named a platform, only that one is tried, and one recognized item is enough.
// An item that the platform does not recognize becomes a student too, with a note that says so.
func (d detector) tryPlatforms(items []item) (detection, error) {
	book := d.options.Gradebook
	for _, p := range all {
		chosen := p == d.options.Platform
		if d.options.Platform != nil && !chosen {
			continue
		}
		known := hints{book: book, isOwnBook: book != nil && book.platform == p, chosen: chosen}
		students, unrecognized, err := p.parseDownload(items, known)
		if err != nil {
			return detection{}, err
		}
		recognizesMost := len(items)-len(unrecognized) > len(withoutSpreadsheets(unrecognized))
		if len(students) == 0 || !chosen && !recognizesMost {
			continue
		}
		for _, s := range studentPerItem(unrecognized) {
			s.unrecognized = true
			s.Notef("it is not named as %s names an upload", p)
			students = append(students, s)
		}
		return detection{platform: p, students: students}, nil
	}
	return detection{platform: Folders, students: studentPerItem(items)}, nil
}

// unwrap reports whether the items are one wrapper, apart from spreadsheets, and if so returns the class inside. A
// single folder or archive is a wrapper if it holds a class, and is otherwise one student's work. outer is the
// platform that recognized the items, and wrappers is how many more may be inside this one. inner means nothing
// unless isWrapper is true.
func (d detector) unwrap(items []item, outer *Platform, wrappers int) (inner detection, isWrapper bool, err error) {
	candidates := studentPerItem(withoutSpreadsheets(items))
	if len(candidates) != 1 {
		return detection{}, false, nil
	}
	wrapper := candidates[0].uploads[0]
	inner, err = d.detect(wrapper.contents(d.spool), wrappers)
	if errors.Is(err, errEmptyDownload) || errors.Is(err, errOneSubmission) {
		return detection{}, false, nil
	}
	if err != nil {
		return detection{}, false, err
	}
	// If a platform named the item, the folders inside belong to one student. But a platform
	// that makes only files cannot have named a folder.
	isUpload := outer != Folders && (!outer.filesOnly || !wrapper.isFolder())
	return inner, inner.platform != Folders || severalHaveContainers(inner.students) && !isUpload, nil
}

// isOneSubmission reports whether the items look like the top of one student's work: enough of them are
// named for an exercise, or are the exercises' folder or go.mod. A large class needs more such
// names than a small one, so that a few stray files do not cause it to be refused.
func isOneSubmission(items []item, exercises []string) bool {
	evidence := 0
	for _, it := range items {
		switch {
		case it.name == layout.Root || it.name == "go.mod":
			evidence += 2
		case slices.Contains(exercises, strings.TrimSuffix(it.name, path.Ext(it.name))):
			evidence++
		}
	}
	return evidence >= max(min(2, len(items)), len(items)/10)
}

// withoutSpreadsheets returns a copy of items that leaves out the files that may be gradebooks.
func withoutSpreadsheets(items []item) []item {
	return slices.DeleteFunc(slices.Clone(items), item.isSpreadsheet)
}

// severalHaveContainers reports whether more than one of the students has a folder or an archive as an upload.
func severalHaveContainers(students []*Student) bool {
	count := 0
	for _, s := range students {
		if slices.ContainsFunc(s.uploads, item.isContainer) {
			count++
		}
	}
	return count > 1
}

// maxNestedDownloads is the most students without ids whom [refuseNestedDownloads] checks.
// More than that are simply a class.
const maxNestedDownloads = 20

// refuseNestedDownloads finds each student without an id whose upload is really a platform's whole download,
// as when two sections' downloads are side by side. [Student.Entries] then returns an error for that student,
// so that a class is not graded as one person.
func refuseNestedDownloads(students []*Student, options Options) {
	var withoutID []*Student
	for _, s := range students {
		if s.ID == "" && len(s.uploads) > 0 {
			withoutID = append(withoutID, s)
		}
	}
	if len(withoutID) > maxNestedDownloads {
		return
	}
	for _, s := range withoutID {
		if p := platformOfNested(s.uploads[0], options); p != nil {
			s.refusal = archive.Refusef("it is a whole export of %s; grade it by itself", p)
		}
	}
}

// platformOfNested returns the platform if upload is a platform's download of several students, and otherwise nil.
func platformOfNested(upload item, options Options) *Platform {
	var spool archive.Spool
	defer spool.Close()
	d := detector{options: Options{Exercises: options.Exercises}, spool: &spool}
	found, err := d.detect([]item{upload}, maxWrappers)
	if err != nil || found.platform == Folders || len(found.students) <= 1 {
		return nil
	}
	// A student's screenshots may be named much as Canvas names uploads, but the student's code is not.
	if slices.ContainsFunc(found.students, isUnrecognizedWork) {
		return nil
	}
	return found.platform
}

// isUnrecognizedWork reports whether s stands for a folder, an archive or a Go file that the platform did not name.
func isUnrecognizedWork(s *Student) bool {
	return s.unrecognized && (s.uploads[0].isContainer() || path.Ext(s.uploads[0].name) == ".go")
}
