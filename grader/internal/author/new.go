package author

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/txtar"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/handout"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/internal/yamlnode"
)

//go:embed new.txtar
var template string

//go:embed start.txtar
var startTemplate string

// New adds an exercise. In an empty folder, or a module that is not a course yet, it starts one.
func New(env grading.Env, name string) error {
	dir := cmp.Or(env.Dir, ".")
	_, missing := os.Stat(filepath.Join(dir, course.ManifestFile))
	source, err := env.OnDisk()
	if err != nil && missing != nil && course.ValidName(name) {
		if err = start(env, dir); err == nil {
			source, err = course.Open(dir)
		}
	}
	if err != nil {
		return err
	}
	written, err := add(source, name)
	for _, file := range written {
		env.Printf("wrote %s", file)
	}
	if err == nil {
		_, err = Stubs(env, false)
	}
	return err
}

var notInModulePath = regexp.MustCompile(`[^a-z0-9]+`)

// start makes dir a course with no exercises, and leaves alone any file that is there.
func start(env grading.Env, dir string) error {
	gomod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	entries, _ := os.ReadDir(dir)
	if err != nil && slices.ContainsFunc(entries, func(e os.DirEntry) bool { return !archive.IsJunk(e.Name()) }) {
		return errors.New("there is no course here; go to one, or start one in an empty folder, or here after go mod init NAME")
	}
	abs, _ := filepath.Abs(dir)
	module := cmp.Or(course.ModulePath(gomod), "example.com/"+cmp.Or(strings.Trim(notInModulePath.ReplaceAllString(strings.ToLower(filepath.Base(abs)), "-"), "-"), "course"))
	if module == handout.EngineModule && gomod == nil {
		module += "-course"
	}
	text := strings.NewReplacer("MODULE", module, "TITLE", path.Base(module), "VERSION", strconv.Itoa(course.Version), "RELEASE", course.OldestGo).Replace(startTemplate)
	files := handout.Schemas(env.Finder)
	for _, file := range txtar.Parse([]byte(text)).Files {
		files[file.Name] = file.Data
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			continue
		} else if err := textfile.Write(filepath.Join(dir, name), files[name]); err != nil {
			return err
		}
		if name != course.ManifestFile {
			env.Printf("wrote %s", name)
		}
	}
	return nil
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
