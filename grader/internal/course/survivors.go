package course

import (
	"errors"
	"io/fs"
)

// SurvivorsFile lists the mutants that are right answers too.
const SurvivorsFile = "solutions/testdata/survivors.yaml"

// A Survivor is a change to a solution that no case should catch.
type Survivor struct {
	Solution string // the file
	From, To string // the line, without its indentation; To is empty if it is dropped
	Place
}

// ReadSurvivors reads SurvivorsFile, if the course has one.
func ReadSurvivors(source Source) ([]Survivor, error) {
	if _, err := fs.Stat(source.FS, SurvivorsFile); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	f := &file{fsys: source.FS, name: SurvivorsFile, shown: SurvivorsFile}
	f.parse()
	var survivors []Survivor
	for _, document := range f.documents {
		if !f.version(document) {
			continue
		}
		top, _ := f.fields(document, "the file", []string{"version", "survivors"})
		for _, n := range f.list(top["survivors"], "survivors") {
			keys, clean := f.fields(n, "a survivor", []string{"file", "from", "to", "reason"})
			if clean && (keys["file"] == nil || keys["from"] == nil || f.string(keys["reason"]) == "") {
				f.errorf(n, "a survivor needs file, from, to and reason; say why it is a right answer")
			}
			survivors = append(survivors, Survivor{f.string(keys["file"]), f.string(keys["from"]), f.string(keys["to"]), f.place(n)})
		}
	}
	return survivors, f.problems.err()
}
