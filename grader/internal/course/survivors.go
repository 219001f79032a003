package course

import (
	"errors"
	"io/fs"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// SurvivorsFile is the path of the file that lists the small changes to a course's solutions that are still right
// answers, and that the cases therefore need not catch.
const SurvivorsFile = layout.SolutionsRoot + "/testdata/survivors.yaml"

// A Survivor is a one-line change to a reference solution that is still a correct answer.
// "grader verify --mutants" expects the cases to catch every change that it makes, except these.
type Survivor struct {
	Solution string // the solution's file
	From     string // the line before the change, without its indentation
	To       string // the line after the change, or "" if the line is deleted
	Place           // where [SurvivorsFile] lists the survivor
}

// ReadSurvivors returns the survivors in the course's [SurvivorsFile], or
// none if there is no such file. It returns the file's mistakes as [Problems].
func ReadSurvivors(source Source) ([]Survivor, error) {
	if _, err := fs.Stat(source.FS, SurvivorsFile); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	f := parseYAMLFile(source.fileRef(SurvivorsFile))
	var survivors []Survivor
	for _, root := range f.documents {
		if !f.checkVersion(root) {
			continue
		}
		top := f.readMapping(root, "the file", []string{"version", "survivors"})
		for _, n := range f.readList(top.get("survivors"), "survivors") {
			survivors = append(survivors, f.readSurvivor(n))
		}
	}
	return survivors, f.problems.asError()
}

// readSurvivor reads one item of the list of survivors. The item must give a reason, which is only for people to read.
func (f *yamlFile) readSurvivor(n *yamlnode.Node) Survivor {
	m := f.readMapping(n, "a survivor", []string{"file", "from", "to", "reason"})
	if !m.malformed && (!m.has("file") || !m.has("from") || f.readString(m.get("reason")) == "") {
		f.errorf(n, "a survivor needs file, from, to and reason; say why it is a right answer")
	}
	return Survivor{
		Solution: f.readString(m.get("file")),
		From:     f.readString(m.get("from")),
		To:       f.readString(m.get("to")),
		Place:    f.placeOf(n),
	}
}
