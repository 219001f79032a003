// Package stubs generates, from a course's solutions, the files that students are handed.
//
// For each exercise it generates a stub, which is the solution with the answers taken out, and a
// Go test that runs the exercise's cases. It also generates the handout archive, which keeps an
// unedited copy of those files together with the READMEs, the drivers and the given code.
package stubs

import (
	"bytes"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

// A Plan says how a course's generated files differ from what its solutions would generate now.
// Every path starts at the top of the course.
type Plan struct {
	// Stale lists the files that [Plan.Apply] writes, in the order in which it writes them.
	Stale []string
	// StaleInArchive lists the files whose copy in the handout archive is missing or out of date.
	StaleInArchive []string
	// EditedStubs lists the stubs that somebody has edited. Apply leaves them alone.
	EditedStubs []string
	// HandwrittenTests lists the handwritten tests that have the file name that a generated test
	// would normally get. Apply leaves them alone.
	HandwrittenTests []string

	contents map[string][]byte // the new contents of each stale file
}

// NewPlan generates a course's files in memory, and compares them with the files in source.
// It writes nothing.
func NewPlan(source course.Source) (*Plan, error) {
	manifest, err := course.ReadManifest(source)
	if err != nil {
		return nil, err
	}
	files, err := handoutFiles(source.FS, manifest)
	if err != nil {
		return nil, err
	}
	packed, err := packArchive(files)
	if err != nil {
		return nil, err
	}
	archived, _ := course.ReadHandoutFiles(source) // a new course has no archive yet

	plan := &Plan{contents: map[string][]byte{}}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !bytes.Equal(files[name], archived[name]) {
			plan.StaleInArchive = append(plan.StaleInArchive, name)
		}
	}
	for _, exercise := range manifest.Order {
		test := testPath(source.FS, exercise)
		plan.addIfStale(source.FS, test, files[test])
		if usual := defaultTestPath(exercise); test != usual && isHandwritten(source.FS, usual) {
			plan.HandwrittenTests = append(plan.HandwrittenTests, usual)
		}

		stub := layout.Stub(exercise)
		if isEdited(source.FS, stub, archived[stub], files[stub]) {
			plan.EditedStubs = append(plan.EditedStubs, stub)
		} else {
			plan.addIfStale(source.FS, stub, files[stub])
		}
	}
	slices.Sort(plan.Stale)
	// The old archive is what shows that an old stub is unedited, so the archive is written last.
	plan.addIfStale(source.FS, course.HandoutArchive, packed)
	return plan, nil
}

// addIfStale adds the named file to the plan, unless the file already has the wanted contents.
func (p *Plan) addIfStale(fsys fs.FS, name string, want []byte) {
	if current, _ := readText(fsys, name); !bytes.Equal(current, want) {
		p.Stale = append(p.Stale, name)
		p.contents[name] = want
	}
}

// isEdited reports whether the named stub is a text file that differs from both its archived
// version and its newly generated version.
func isEdited(fsys fs.FS, stub string, archived, generated []byte) bool {
	current, err := readText(fsys, stub)
	return err == nil && !bytes.Equal(current, archived) && !bytes.Equal(current, generated)
}

// UpToDate reports whether no file is stale and no stub has been edited.
func (p *Plan) UpToDate() bool { return len(p.Stale) == 0 && len(p.EditedStubs) == 0 }

// Apply writes the stale files to the course in dir.
func (p *Plan) Apply(dir string) error {
	for _, name := range p.Stale {
		if err := textfile.Write(filepath.Join(dir, name), p.contents[name]); err != nil {
			return err
		}
	}
	return nil
}
