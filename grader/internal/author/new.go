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
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// exerciseTemplate is a txtar archive of the files of a new exercise.
//
//go:embed new.txtar
var exerciseTemplate string

// courseTemplate is a txtar archive of the files of a new course that has no exercises.
//
//go:embed start.txtar
var courseTemplate string

// New implements "grader new". It adds a small working exercise with the given name to the course,
// and then writes the stubs. In an empty folder, or in a Go module that is not a course yet, New
// creates the course first.
func New(env grading.Env, name string) error {
	source, err := findOrCreateCourse(env, name)
	if err != nil {
		return err
	}
	written, err := addExercise(source, name)
	for _, file := range written {
		env.Printf("wrote %s", file)
	}
	if err != nil {
		return err
	}
	return writeStubs(env)
}

// findOrCreateCourse returns the course on disk that env refers to. If there is none, it creates one with no
// exercises in env.Dir or the current folder. exercise is the name of the exercise about to be added; if that name
// is not valid, nothing is created and the error from the search is returned.
func findOrCreateCourse(env grading.Env, exercise string) (course.Source, error) {
	dir := cmp.Or(env.Dir, ".")
	source, err := env.OnDisk()
	if err == nil {
		return source, nil
	}
	if _, statErr := os.Stat(filepath.Join(dir, course.ManifestFile)); statErr == nil || !course.ValidName(exercise) {
		return source, err
	}
	if err := createCourse(env, dir); err != nil {
		return source, err
	}
	return course.Open(dir)
}

// createCourse makes dir a course with no exercises, and prints the name of each file that it writes, except the
// manifest. It never overwrites a file, and it returns an error if dir is neither empty nor a Go module.
func createCourse(env grading.Env, dir string) error {
	goMod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil && !isEmptyDir(dir) {
		return errors.New("there is no course here; go to a course's folder, or start a course in an empty folder, " +
			"or run go mod init NAME to start one here")
	}
	module := cmp.Or(course.ModulePath(goMod), modulePathFor(dir))
	if module == handout.EngineModule && goMod == nil {
		module += "-course"
	}
	placeholders := strings.NewReplacer(
		"MODULE", module,
		"TITLE", path.Base(module),
		"VERSION", strconv.Itoa(course.Version),
		"RELEASE", course.OldestGo,
	)
	files := handout.Schemas(env.Finder)
	for _, file := range txtar.Parse([]byte(placeholders.Replace(courseTemplate))).Files {
		files[file.Name] = file.Data
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if exists(filepath.Join(dir, name)) {
			continue
		}
		if err := textfile.Write(filepath.Join(dir, name), files[name]); err != nil {
			return err
		}
		// New reports the manifest later, when the first exercise is added to it.
		if name != course.ManifestFile {
			env.Printf("wrote %s", name)
		}
	}
	return nil
}

// exists reports whether there is a file, a folder or a symbolic link at the given path.
func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

// isEmptyDir reports whether dir is missing, or holds nothing but junk such as .DS_Store.
func isEmptyDir(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return !slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return !archive.IsJunk(entry.Name()) })
}

// nonAlphanumeric matches a run of the characters that modulePathFor replaces with a hyphen.
var nonAlphanumeric = regexp.MustCompile(`[^a-z0-9]+`)

// modulePathFor makes up a module path from the name of a folder. For example, the folder
// "My Course" gives example.com/my-course.
func modulePathFor(dir string) string {
	absolute, _ := filepath.Abs(dir)
	name := nonAlphanumeric.ReplaceAllString(strings.ToLower(filepath.Base(absolute)), "-")
	return "example.com/" + cmp.Or(strings.Trim(name, "-"), "course")
}

// addExercise writes a new exercise's solution, README and cases, and lists the exercise in the
// manifest. It returns the paths of the files that it wrote, even if it then failed.
func addExercise(source course.Source, name string) (written []string, err error) {
	if err := checkNewName(source, name); err != nil {
		return nil, err
	}
	manifest, err := openYAML(source, course.ManifestFile)
	if err != nil {
		return nil, err
	}
	if err := appendToExerciseList(manifest, name); err != nil {
		return nil, err
	}
	for _, file := range txtar.Parse([]byte(strings.ReplaceAll(exerciseTemplate, "NAME", name))).Files {
		if err := textfile.Write(filepath.Join(source.Dir, file.Name), file.Data); err != nil {
			return written, err
		}
		written = append(written, file.Name)
	}
	return append(written, course.ManifestFile), manifest.save(source.Dir)
}

// checkNewName returns an error unless name is a valid exercise name that the course uses neither
// in its manifest nor for a file or folder.
func checkNewName(source course.Source, name string) error {
	manifest, err := course.ReadManifest(source)
	switch {
	case err != nil:
		return err
	case !course.ValidName(name):
		return fmt.Errorf("%q cannot be an exercise; use a Go package name in lower case, such as runlength", name)
	case slices.Contains(manifest.Order, name):
		return fmt.Errorf("the course has an exercise %s already; choose another name", name)
	}
	for _, target := range []string{layout.SolutionDir(name), layout.Dir(name), "cases/" + name + ".yaml"} {
		if exists(filepath.Join(source.Dir, target)) {
			return fmt.Errorf("%s exists already; choose another name, or list %s in %s yourself",
				target, name, course.ManifestFile)
		}
	}
	return nil
}

// appendToExerciseList inserts name at the end of the manifest's list of exercises, in the style
// that the list already has. It returns an error if the edited list is not one item longer.
func appendToExerciseList(manifest *yamlEditor, name string) error {
	key, list := findExerciseList(manifest.original)
	switch {
	case key == nil:
		manifest.insertLineAfter(manifest.lineCount(), "exercises: ["+name+"]")
	case list.Flow:
		manifest.appendToFlow(list, name)
	case len(list.Items) == 0:
		manifest.insertLineAfter(key.Line, "  - "+name)
	default:
		lastLine := list.Items[len(list.Items)-1].Line
		indent, _, _ := strings.Cut(manifest.line(lastLine), "-")
		manifest.insertLineAfter(lastLine, indent+"- "+name)
	}
	if _, edited := findExerciseList(manifest.edited()); len(edited.Items) != len(list.Items)+1 {
		return fmt.Errorf("%s: cannot add to its list of exercises; write that list with one name on each line",
			manifest.name)
	}
	return nil
}

// findExerciseList returns the "exercises" key in the text of a manifest, and the key's value.
// If there is no such key, it returns nil and an empty node.
func findExerciseList(text string) (key, list *yamlnode.Node) {
	documents, _ := parseYAML(text)
	for _, document := range documents {
		if i := indexOfKey(document.Keys, "exercises"); i >= 0 {
			return document.Keys[i], document.Items[i]
		}
	}
	return nil, &yamlnode.Node{}
}
