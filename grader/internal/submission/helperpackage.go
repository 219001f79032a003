package submission

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A helperPackage is a package of the student's own, such as heaptree/pq. A folder is a helper
// package if it lies below a folder with files of an exercise, and some file imports it by a
// path that ends in the exercise's name and the way down from there.
type helperPackage struct {
	exercise    string // such as "heaptree"
	exerciseDir string // the folder in the upload that holds the exercise's files
	subdir      string // the path from exerciseDir to the helper package, such as "pq"
	files       []candidate
}

// splitHelperPackages separates the files of helper packages from the rest of the candidates.
// It returns the rest, and the helper packages by the path of their folder.
func splitHelperPackages(candidates []candidate) ([]candidate, map[string]*helperPackage) {
	exercisesByDir := groupExercisesByDir(candidates)
	imported := importSuffixes(candidates)

	var rest []candidate
	helpers := map[string]*helperPackage{}
	for _, file := range candidates {
		dir := path.Dir(file.path)
		helper := helpers[dir]
		if helper == nil {
			helper = helperPackageAt(dir, exercisesByDir, imported)
		}
		if helper == nil {
			rest = append(rest, file)
			continue
		}
		helper.files = append(helper.files, file)
		helpers[dir] = helper
	}
	return rest, helpers
}

// groupExercisesByDir returns, for each folder, the exercises that its candidates belong to.
func groupExercisesByDir(candidates []candidate) map[string][]string {
	exercisesByDir := map[string][]string{}
	for _, file := range candidates {
		dir := path.Dir(file.path)
		exercise := file.exercise
		if exercise != "" && !slices.Contains(exercisesByDir[dir], exercise) {
			exercisesByDir[dir] = append(exercisesByDir[dir], exercise)
		}
	}
	return exercisesByDir
}

// importSuffixes returns the set of every ending of every import path in the candidates.
// An import of "a/b/c" gives "a/b/c", "b/c" and "c".
func importSuffixes(candidates []candidate) map[string]bool {
	suffixes := map[string]bool{}
	for _, file := range candidates {
		for _, suffix := range file.imports {
			for suffix != "" {
				suffixes[suffix] = true
				_, suffix, _ = strings.Cut(suffix, "/")
			}
		}
	}
	return suffixes
}

// safeSubdir matches a relative path whose folders have only letters, digits, underscores and hyphens.
var safeSubdir = regexp.MustCompile(`^[\w-]+(/[\w-]+)*$`)

// helperPackageAt returns a helper package without files if dir is the folder of one, and otherwise nil. If several
// folders above dir qualify as its exercise's, the nearest is used. exercisesByDir lists the exercises that have
// files in each folder, and imported holds every ending of every import path in the upload.
func helperPackageAt(dir string, exercisesByDir map[string][]string, imported map[string]bool) *helperPackage {
	for parent := dir; parent != "." && parent != "/"; {
		parent = path.Dir(parent)
		subdir := strings.TrimPrefix(dir, parent+"/")
		for _, exercise := range slices.Backward(exercisesByDir[parent]) {
			if imported[exercise+"/"+subdir] && safeSubdir.MatchString(subdir) {
				return &helperPackage{exercise: exercise, exerciseDir: parent, subdir: subdir}
			}
		}
	}
	return nil
}

// helperFiles returns the files of the helper packages below exerciseDir, the folder that was
// chosen for an exercise. Each file's name starts with its subfolder, as in pq/pq.go.
func (ch *chooser) helperFiles(exercise, exerciseDir string) []inspect.File {
	var files []inspect.File
	for _, dir := range slices.Sorted(maps.Keys(ch.helpers)) {
		helper := ch.helpers[dir]
		if helper.exercise != exercise || helper.exerciseDir != exerciseDir {
			continue
		}
		var analyzed []analyzedFile
		for _, file := range helper.files {
			analyzed = append(analyzed, analyze(file, nil))
		}
		chosen := ch.withoutDuplicates(analyzed, path.Base(dir))
		for _, file := range slices.Concat(ch.prepareForCompiler(chosen), ch.refusedNonGoCode(dir)) {
			file.Name = helper.subdir + "/" + cmp.Or(file.Name, "refused") // A refused file has no name.
			files = append(files, file)
		}
	}
	return files
}
