package class

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"

	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/submission"
)

// writeSimilarity writes what JPlag and Dolos need besides the source, and says how to run them.
// JPlag takes a folder for each student; Dolos compares single files.
func (c *class) writeSimilarity(rows []row) error {
	starter, info := path.Join(similarityDir, "starter"), path.Join(similarityDir, "info.csv")
	var stubs []byte
	for _, name := range c.grader.Course.Order {
		for _, file := range submission.Stub(c.grader.Course, name) {
			stubs = append(stubs, file.Source...)
			if err := c.write(path.Join(starter, "exercises", name, file.Name), file.Source, ""); err != nil {
				return err
			}
		}
	}
	listed := []byte("filename\n")
	for _, r := range rows {
		if r.Err != nil || r.Empty {
			continue
		}
		name := "students/" + r.Key + ".go"
		listed = append(listed, name+"\n"...)
		source, err := joined(os.DirFS(c.out.path(sourceDir, r.Key)))
		if err == nil {
			err = c.write(path.Join(similarityDir, name), source, "")
		}
		if err != nil {
			return err
		}
	}
	if err := errors.Join(c.write(starter+".go", stubs, ""), c.write(info, listed, "")); err != nil {
		return err
	}
	quoted := func(name string) string { return console.Quote(c.out.path(name)) }
	c.Printf("%s", list("To look for copying, with the starter code left out:", []string{
		fmt.Sprintf("java -jar jplag.jar -l go -bc %s %s", quoted(starter), quoted(sourceDir)),
		fmt.Sprintf("dolos run -l go -i %s %s", quoted(starter+".go"), quoted(info)),
	}))
	return nil
}

func joined(source fs.FS) (all []byte, _ error) {
	err := fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || path.Ext(name) != ".go" {
			return err
		}
		data, err := fs.ReadFile(source, name)
		all = append(append(all, data...), '\n')
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		err = nil // all of it was refused
	}
	return all, err
}
