package course

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/txtar"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/kit"
)

// Options say which cases to read.
type Options struct {
	Hidden          bool
	Extra           []string // more case files, or folders of them
	Only            []string // if not empty, the cases of other exercises are skipped
	AllowUnanswered bool     // accept cases that lack their want
}

// Load reads a course. Mistakes in its files come back together, as [Problems].
func Load(source Source, k kit.Kit, options Options) (*Course, error) {
	c, err := Outline(source, k)
	if err != nil {
		return nil, err
	}
	return c, c.ReadCases(options)
}

// Outline reads all of a course but its case files.
func Outline(source Source, k kit.Kit) (*Course, error) {
	f := new(manifestFile)
	manifest, err := f.read(source)
	if err != nil {
		return nil, err
	}
	if manifest.KitPackage == "" {
		k = kit.Kit{}
	} else if manifest.KitPackage != k.Package {
		return nil, f.refuse("kit", "the course needs the kit %s, which this program lacks; use the course's own: go run ./cmd/grader",
			manifest.KitPackage)
	}
	if len(manifest.Order) == 0 {
		return nil, f.refuse("exercises", "the course lists no exercises; list them under exercises, or run grader new NAME")
	}
	c := &Course{Source: source, Manifest: manifest, Kit: k, Codec: k.Notations, manifest: f}
	if c.HandoutFiles, err = ReadHandoutFiles(source); err != nil {
		return nil, err
	}
	c.Module = ModulePath(c.HandoutFiles["go.mod"])
	if c.API, err = signature.Load(c.Module, c.HandoutFiles, c.Order); err != nil {
		return nil, fmt.Errorf("%s: %w; mend the solution and run grader stubs", HandoutArchive, err)
	}
	for i, name := range c.Order {
		pkg := c.API.Packages[name]
		if pkg == nil || pkg.Name == "" {
			f.errorf(f.keys["exercises"].Items[i], "the exercise %s has no stub; check its spelling, or run grader stubs", name)
		}
		c.Exercises = append(c.Exercises, &Exercise{Name: name, Package: pkg, defaults: map[*signature.Func]Comparison{}})
	}
	if err := f.problems.err(); err != nil {
		return nil, err
	}
	c.dropDependents()
	return c, nil
}

// dropDependents forgets the packages that are neither exercises nor fit to be
// given code, which must build whatever a student has written. One is left when
// an exercise is taken off the course's list.
func (c *Course) dropDependents() {
	unfit := slices.Clone(c.Order)
	for i := 0; i < len(unfit); i++ {
		for dir, pkg := range c.API.Packages {
			if dir != signature.AdapterDir && !slices.Contains(unfit, dir) && slices.Contains(pkg.Imports, c.API.Root+"/"+unfit[i]) {
				unfit = append(unfit, dir)
				delete(c.API.Packages, dir)
			}
		}
	}
}

// HandoutHeader opens the archive of the exercises, and holds its version.
const HandoutHeader = "huffgrade exercises, version 1. Written by \"grader stubs\"; do not edit.\n"

// ReadHandoutFiles returns the files of the course's archive, by path.
func ReadHandoutFiles(source Source) (map[string][]byte, error) {
	data, err := fs.ReadFile(source.FS, HandoutArchive)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %s; run grader stubs to write it", HandoutArchive, reason(err))
	}
	archive := txtar.Parse([]byte(textfile.Clean(data)))
	if string(archive.Comment) != HandoutHeader {
		return nil, fmt.Errorf("%s:1: this is not an archive that this grader wrote; run grader stubs, or install a newer grader", HandoutArchive)
	}
	files := map[string][]byte{}
	for _, file := range archive.Files {
		if !fs.ValidPath(file.Name) {
			return nil, fmt.Errorf("%s holds the path %q, which leaves the course; run grader stubs", HandoutArchive, file.Name)
		}
		files[file.Name] = file.Data
	}
	return files, nil
}

// ModulePath returns the module that a go.mod file declares, or "".
func ModulePath(gomod []byte) string {
	for line := range strings.Lines(textfile.Clean(gomod)) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == "module" {
			return strings.Trim(words[1], `"`)
		}
	}
	return ""
}

// ReadCases completes a course that Outline returned. What that read may be used meanwhile.
func (c *Course) ReadCases(options Options) error {
	files, err := c.caseFiles(options)
	if err != nil {
		return err
	}
	var parsing sync.WaitGroup
	for _, f := range files {
		parsing.Go(f.parse)
	}
	parsing.Wait()
	files = c.withoutCopies(files)

	r := reader{Course: c, options: options, names: map[[2]string]Place{}}
	documents := r.describe(files)
	for _, d := range documents {
		r.cases(d)
	}
	var problems Problems
	for _, f := range files {
		if r.concerns(f, documents) {
			problems = append(problems, f.problems...)
		}
		if !f.extra {
			c.Files = append(append(c.Files, f.name), slices.Sorted(maps.Keys(f.included))...)
		}
	}
	if len(problems) == 0 {
		problems = r.incomplete(documents)
	}
	return problems.err()
}

// withoutCopies leaves out what a sync tool or a file manager made: a file whose text is
// that of the manifest, or of another file that is visible or has a shorter name.
func (c *Course) withoutCopies(files []*file) []*file {
	manifest, _ := readText(c.FS, ManifestFile, maxYAML)
	originals := map[string]*file{manifest: {}}
	for _, f := range files {
		if o := originals[f.text]; o == nil || o.hidden == f.hidden && o.extra == f.extra && len(f.name) < len(o.name) {
			originals[f.text] = f
		}
	}
	return slices.DeleteFunc(files, func(f *file) bool { return f.text != "" && originals[f.text] != f })
}

// caseFiles lists the visible files, then the extra ones, then the hidden ones.
func (c *Course) caseFiles(options Options) ([]*file, error) {
	names, err := yamlFiles(c.FS, "cases")
	if err != nil {
		return nil, err
	}
	var visible, hidden []*file
	for _, name := range names {
		f := &file{fsys: c.FS, name: name, shown: name, hidden: isHidden(name)}
		c.HasHidden = c.HasHidden || f.hidden
		if !f.hidden && name != ManifestFile {
			visible = append(visible, f)
		} else if f.hidden && options.Hidden {
			hidden = append(hidden, f)
		}
	}
	for _, given := range options.Extra {
		extra, err := c.extraFiles(given)
		if err != nil {
			return nil, fmt.Errorf("--cases %s: %s; name a YAML file or a folder of them", given, reason(err))
		}
		for _, f := range extra {
			same := func(g *file) bool { return g.fsys == f.fsys && g.name == f.name || g.shown == f.shown }
			f.hidden = isHidden(f.shown)
			switch {
			case slices.ContainsFunc(visible, same), slices.ContainsFunc(hidden, same):
			case f.hidden:
				hidden = append(hidden, f)
			default:
				visible = append(visible, f)
			}
		}
	}
	return append(visible, hidden...), nil
}

func isHidden(name string) bool { return strings.HasPrefix(strings.ToLower(name), HiddenDir+"/") }

// extraFiles opens a path given with --cases. Outside the course, its own
// folder is as far as !file reaches.
func (c *Course) extraFiles(given string) ([]*file, error) {
	abs, err := filepath.Abs(given)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(abs)
	if err != nil {
		return nil, err
	}
	fsys, shownDir := c.FS, ""
	top, err := filepath.Rel(c.Dir, abs)
	if err != nil || !filepath.IsLocal(top) {
		shownDir, top = given, "."
		if !info.IsDir() {
			shownDir, top = filepath.Dir(given), filepath.Base(given)
		}
		root, err := os.OpenRoot(shownDir)
		if err != nil {
			return nil, err
		}
		fsys = root.FS()
	}
	names := []string{filepath.ToSlash(top)}
	if info.IsDir() {
		if names, err = yamlFiles(fsys, names[0]); err != nil {
			return nil, err
		}
	}
	var files []*file
	for _, name := range names {
		if name != ManifestFile {
			files = append(files, &file{fsys: fsys, name: name, shown: path.Join(filepath.ToSlash(shownDir), name), extra: true})
		}
	}
	if len(files) == 0 {
		return nil, fs.ErrNotExist
	}
	return files, nil
}

func yamlFiles(fsys fs.FS, dir string) ([]string, error) {
	var names []string
	err := fs.WalkDir(fsys, dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		// Editors and archivers leave dot files beside the real ones.
		skip := name != dir && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX")
		switch ext := strings.ToLower(path.Ext(name)); {
		case skip && entry.IsDir():
			return fs.SkipDir
		case !skip && !entry.IsDir() && (ext == ".yaml" || ext == ".yml"):
			names = append(names, name)
		}
		return nil
	})
	return names, err
}
