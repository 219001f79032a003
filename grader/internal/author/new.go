package author

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/internal/yamlnode"
)

//go:embed new.txtar
var template string

// New adds an exercise. In a module that is not a course yet, it starts one.
func New(env grading.Env, name string) error {
	dir := cmp.Or(env.Dir, ".")
	_, missing := os.Stat(filepath.Join(dir, course.ManifestFile))
	source, err := env.OnDisk()
	if err != nil && missing != nil && course.ValidName(name) {
		if err = start(dir); err == nil {
			source, err = course.Open(dir)
		}
	}
	if err != nil {
		return err
	}
	written, err := add(source, name)
	for _, file := range written {
		env.Sayf("wrote %s", file)
	}
	if err == nil {
		_, err = Stubs(env, false)
	}
	return err
}

// start makes dir, which holds a Go module, a course with no exercises.
func start(dir string) error {
	gomod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil {
		return errors.New("there is no course here; go to one, or to start one run go mod init NAME and try again")
	}
	manifest := fmt.Sprintf("version: %d\ntitle: %s\nexercises:\n", course.Version, path.Base(course.ModulePath(gomod)))
	return textfile.Write(filepath.Join(dir, course.ManifestFile), []byte(manifest))
}

// add writes an exercise's solution, README and cases, and returns their paths.
func add(source course.Source, name string) ([]string, error) {
	manifest, err := course.ReadManifest(source)
	switch {
	case err != nil:
		return nil, err
	case !course.ValidName(name):
		return nil, fmt.Errorf("%q cannot be an exercise; use a Go package name in lower case, such as runlength", name)
	case slices.Contains(manifest.Order, name):
		return nil, fmt.Errorf("the course has an exercise %s already; choose another name", name)
	}
	for _, taken := range []string{"solutions/" + name, "exercises/" + name, "cases/" + name + ".yaml"} {
		if _, err := os.Lstat(filepath.Join(source.Dir, taken)); err == nil {
			return nil, fmt.Errorf("%s exists already; choose another name, or list %s in %s yourself", taken, name, course.ManifestFile)
		}
	}
	d, err := openDraft(source, course.ManifestFile)
	if err == nil {
		err = d.list(name)
	}
	if err != nil {
		return nil, err
	}
	var written []string
	for _, file := range txtar.Parse([]byte(strings.ReplaceAll(template, "NAME", name))).Files {
		if err := textfile.Write(filepath.Join(source.Dir, file.Name), file.Data); err != nil {
			return written, err
		}
		written = append(written, file.Name)
	}
	return append(written, course.ManifestFile), d.save(source.Dir)
}

// list adds an exercise at the end of the manifest's list.
func (d *draft) list(name string) error {
	exercises := func(text string) (key, list *yamlnode.Node) {
		documents, _ := yamlnode.Parse(textfile.Clean([]byte(text)))
		for _, document := range documents {
			if i := slices.IndexFunc(document.Keys, func(key *yamlnode.Node) bool { return strings.EqualFold(key.Text, "exercises") }); i >= 0 {
				return document.Keys[i], document.Items[i]
			}
		}
		return nil, &yamlnode.Node{}
	}
	key, before := exercises(d.text)
	switch n := len(before.Items); {
	case key == nil:
		d.insertLine(len(d.starts)-1, "exercises: ["+name+"]")
	case before.Flow:
		d.appendFlow(before, name)
	case n == 0:
		d.insertLine(key.Line, "  - "+name)
	default:
		indent, _, _ := strings.Cut(d.line(before.Items[n-1].Line), "-")
		d.insertLine(before.Items[n-1].Line, indent+"- "+name)
	}
	if _, after := exercises(d.String()); len(after.Items) != len(before.Items)+1 {
		return fmt.Errorf("%s: cannot add to its list of exercises; write that list with one name a line", d.name)
	}
	return nil
}
