package class

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/submission"
)

// The inputs for two plagiarism checkers. JPlag compares folders, so it uses sourceDir as
// it is. Dolos compares single files, so it gets each student's source joined into one.
const (
	jplagStarterDir  = similarityDir + "/starter"    // the stubs, laid out like a student's source
	dolosStarterFile = similarityDir + "/starter.go" // the stubs, joined into one file
	dolosListFile    = similarityDir + "/info.csv"   // lists each student's joined file
)

// writeSimilarity writes the similarity folder, and prints the commands that run JPlag and Dolos.
func (p *publisher) writeSimilarity() error {
	if err := p.writeStarterCode(); err != nil {
		return err
	}
	if err := p.writeJoinedSources(); err != nil {
		return err
	}
	quoted := func(name string) string { return console.Quote(p.folder.path(name)) }
	p.Printf("%s", indentedList("To look for copying, with the starter code left out:", []string{
		fmt.Sprintf("java -jar jplag.jar -l go -bc %s %s", quoted(jplagStarterDir), quoted(sourceDir)),
		fmt.Sprintf("dolos run -l go -i %s %s", quoted(dolosStarterFile), quoted(dolosListFile)),
	}))
	return nil
}

// writeStarterCode writes the stubs of all exercises for both checkers, which then ignore that code.
func (p *publisher) writeStarterCode() error {
	var joined []byte
	for _, exercise := range p.course.Order {
		for _, file := range submission.Stub(p.course, exercise) {
			joined = append(joined, file.Source...)
			if err := p.write(path.Join(jplagStarterDir, layout.File(exercise, file.Name)), file.Source); err != nil {
				return err
			}
		}
	}
	return p.write(dolosStarterFile, joined)
}

// writeJoinedSources writes one file for each student whose source was graded, and the list of those files.
func (p *publisher) writeJoinedSources() error {
	list := []byte("filename\n")
	for _, r := range p.rows {
		if r.Err != nil || r.Empty {
			continue
		}
		source, err := joinGoFiles(os.DirFS(p.folder.path(sourceDir, r.Key)))
		if err != nil {
			return err
		}
		name := "students/" + r.Key + ".go"
		if err := p.write(path.Join(similarityDir, name), source); err != nil {
			return err
		}
		list = append(list, name+"\n"...)
	}
	return p.write(dolosListFile, list)
}

// joinGoFiles returns the content of every Go file in fsys, each followed by a line break.
// A missing folder is not an error, since a student has none if all their files were refused.
func joinGoFiles(fsys fs.FS) ([]byte, error) {
	var joined []byte
	err := fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || path.Ext(name) != ".go" {
			return err
		}
		data, err := fs.ReadFile(fsys, name)
		joined = append(joined, data...)
		joined = append(joined, '\n')
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return joined, nil
	}
	return joined, err
}
