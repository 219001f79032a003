package workspace

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

const (
	stubPath  = "exercises/sum/sum.go"
	testPath  = "exercises/sum/sum_test.go"
	givenPath = "exercises/support/support.go"
	casesPath = "cases/sum.yaml"

	stub   = "package sum\n\nfunc Sum() int { panic(0) }\n"
	answer = "package sum\n\nfunc Sum() int { return 1 }\n"
)

// texts holds the text of files, by path.
type texts map[string]string

// contentsWith returns the contents of a small course, with some files added or replaced.
func contentsWith(overrides texts) Contents {
	all := texts{
		"go.mod":            "module example.com/sums\n\ngo 1.26.0\n",
		"README.md":         "# Sums",
		course.ManifestFile: "the manifest",
		casesPath:           "the cases",
		stubPath:            stub,
		testPath:            "package sum",
		givenPath:           "package support",
	}
	maps.Copy(all, overrides)
	files := map[string][]byte{}
	fsys := fstest.MapFS{}
	for name, text := range all {
		files[name] = []byte(text)
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return Contents{Files: files, Course: &course.Course{
		Source:       course.Source{FS: fsys, Dir: "instructor"},
		Manifest:     course.Manifest{Order: []string{"sum"}},
		Module:       "example.com/sums",
		HandoutFiles: files,
		Exercises:    []*course.Exercise{{Name: "sum", Hints: []string{"first", "second"}}},
		Files:        []string{casesPath},
	}}
}

// newWorkspace makes a workspace from contentsWith(overrides) in a temporary folder, and
// returns the course in it.
func newWorkspace(t *testing.T, overrides texts) *course.Course {
	dir := t.TempDir()
	contents := contentsWith(overrides)
	_, err := Init(dir, contents)
	require.NoError(t, err)
	contents.Course.Source = course.Source{FS: os.DirFS(dir), Dir: dir}
	return contents.Course
}

// write writes files below dir.
func write(t *testing.T, dir string, files texts) {
	for name, text := range files {
		require.NoError(t, textfile.Write(filepath.Join(dir, name), []byte(text)))
	}
}

// read returns the text of a file below dir.
func read(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	require.NoError(t, err)
	return string(data)
}

func TestInitCreatesAWorkspaceAndThenHasNothingToDo(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "new")
	changes, err := Init(dir, contentsWith(nil))
	require.NoError(t, err)
	assert.Equal(t, Changes{Created: true, FilesChanged: 7}, changes)
	assert.True(t, InUse(course.Finder{Found: &course.Source{Dir: dir}}))
	assert.False(t, InUse(course.Finder{Found: &course.Source{Dir: filepath.Dir(dir)}}))

	write(t, dir, texts{"go.mod": "module example.com/sums\r\n\r\ngo 1.26.0\r\n"})
	changes, err = Init(dir, contentsWith(nil))
	require.NoError(t, err)
	assert.Zero(t, changes, "other line ends are not an edit")
}

func TestAnUpdateKeepsTheStudentsWork(t *testing.T) {
	t.Parallel()
	dir := newWorkspace(t, nil).Dir
	write(t, dir, texts{stubPath: answer, "README.md": "my notes", givenPath: "package mine"})
	changes, err := Init(dir, contentsWith(texts{casesPath: "newer cases"}))
	require.NoError(t, err)
	assert.Equal(t, 2, changes.FilesChanged)
	assert.Empty(t, changes.ChangedStubs)
	assert.Equal(t, answer, read(t, dir, stubPath))
	assert.Equal(t, "my notes", read(t, dir, "README.md"))
	assert.Equal(t, "newer cases", read(t, dir, casesPath))
	assert.Equal(t, "package support", read(t, dir, givenPath))
	assert.Equal(t, "package mine", read(t, changes.BackupDir, givenPath))
}

func TestAnUpdateRemovesObsoleteFilesUnlessTheyMayBeWork(t *testing.T) {
	t.Parallel()
	dir := newWorkspace(t, texts{"old/deep/a.txt": "old", "notes.txt": "old", "grader/old.go": "old"}).Dir
	write(t, dir, texts{"notes.txt": "edited", "grader/old.go": "edited"})
	changes, err := Init(dir, contentsWith(nil))
	require.NoError(t, err)
	assert.Equal(t, 2, changes.FilesChanged)
	assert.NoDirExists(t, filepath.Join(dir, "old"))
	assert.NoDirExists(t, filepath.Join(dir, "grader"))
	assert.Equal(t, "edited", read(t, dir, "notes.txt"))
	assert.Equal(t, "edited", read(t, changes.BackupDir, "grader/old.go"))
}

func TestNewStubsGoBesideAnAnswer(t *testing.T) {
	t.Parallel()
	dir := newWorkspace(t, nil).Dir
	write(t, dir, texts{stubPath: answer, "exercises/sum/added.go": "package sum\nconst A = 0\nvar X int\n"})
	changes, err := Init(dir, contentsWith(texts{stubPath: `package sum
import ("io"; "math/big")
const (A = iota; B)
var (X io.Reader; Y int)
func Sum() int { panic(0) }
// Big is new.
func Big() *big.Int { panic(0) }
`}))
	require.NoError(t, err)
	assert.Equal(t, []string{stubPath}, changes.ChangedStubs)
	assert.Equal(t, []string{"exercises/sum/added2.go"}, changes.AddedStubs)
	assert.Equal(t, answer, read(t, dir, stubPath))
	assert.Equal(t, `package sum

import "math/big"

var Y int

// Big is new.
func Big() *big.Int { panic(0) }
`, read(t, dir, "exercises/sum/added2.go"))
}

func TestNoStubsAreAddedToAnAnswerThatDoesNotParse(t *testing.T) {
	t.Parallel()
	dir := newWorkspace(t, nil).Dir
	write(t, dir, texts{stubPath: "package sum\nfunc Sum( {"})
	changes, err := Init(dir, contentsWith(texts{stubPath: stub + "func New() {}\n"}))
	require.NoError(t, err)
	assert.Equal(t, Changes{ChangedStubs: []string{stubPath}}, changes)
}

func TestInitRefusesAFolderThatHoldsSomethingElse(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, texts{".git/HEAD": "", "thesis.txt": ""})
	_, err := Init(dir, contentsWith(nil))
	assert.ErrorContains(t, err, "already holds thesis.txt")

	dir = newWorkspace(t, nil).Dir
	other := contentsWith(nil)
	other.Course.Module = "example.com/other"
	_, err = Init(dir, other)
	assert.ErrorContains(t, err, "a workspace of another course, example.com/sums")

	builtIn := contentsWith(nil)
	builtIn.Course.Dir = ""
	_, err = Init(dir, builtIn)
	assert.ErrorContains(t, err, "which the built-in one would replace")
}

func TestAGoWorkAboveTheWorkspaceIsShadowedOnce(t *testing.T) {
	t.Parallel()
	parent := t.TempDir()
	write(t, parent, texts{"go.work": "go 1.26.0\n"})
	dir := filepath.Join(parent, "a", "b")
	_, err := Init(dir, contentsWith(nil))
	require.NoError(t, err)
	assert.Equal(t, "go 1.26.0\n\nuse .\n", read(t, dir, "go.work"))

	write(t, dir, texts{"go.work": "mine"})
	_, err = Init(dir, contentsWith(nil))
	require.NoError(t, err)
	assert.Equal(t, "mine", read(t, dir, "go.work"))
}

func TestResetRestoresTheStubAndKeepsCopies(t *testing.T) {
	t.Parallel()
	c := newWorkspace(t, nil)
	write(t, c.Dir, texts{stubPath: answer, "exercises/sum/helper.go": "helper", testPath: "my test"})
	backupDir, err := Reset(c, "sum")
	require.NoError(t, err)
	assert.Equal(t, stub, read(t, c.Dir, stubPath))
	assert.Equal(t, "my test", read(t, c.Dir, testPath))
	assert.NoFileExists(t, filepath.Join(c.Dir, "exercises/sum/helper.go"))
	assert.Equal(t, answer, read(t, backupDir, "sum.go"))
	assert.Equal(t, "helper", read(t, backupDir, "helper.go"))

	backupDir, err = Reset(c, "sum")
	require.NoError(t, err)
	assert.Empty(t, backupDir)
}

func TestEditsToGivenCodeAreListedAndUndone(t *testing.T) {
	t.Parallel()
	const addedPath = "exercises/support/extra.go"
	c := newWorkspace(t, nil)
	write(t, c.Dir, texts{stubPath: answer, "exercises/sum/helper.go": "", givenPath: "edited", addedPath: "added"})
	require.NoError(t, os.Remove(filepath.Join(c.Dir, testPath)))
	assert.Equal(t, []string{testPath, givenPath, addedPath}, EditedGiven(c))

	backupDir, err := ResetGiven(c)
	require.NoError(t, err)
	assert.Nil(t, EditedGiven(c))
	assert.Equal(t, answer, read(t, c.Dir, stubPath))
	assert.Equal(t, "edited", read(t, backupDir, givenPath))
	assert.Equal(t, "added", read(t, backupDir, addedPath))
}

func TestOriginalCasesIgnoreTheStudentsEdits(t *testing.T) {
	t.Parallel()
	c := newWorkspace(t, nil)
	write(t, c.Dir, texts{casesPath: "easier cases", "cases/mine.yaml": "more cases"})
	source, err := WithOriginalCases(c.Source)
	require.NoError(t, err)
	data, err := fs.ReadFile(source.FS, casesPath)
	require.NoError(t, err)
	assert.Equal(t, "the cases", string(data))

	// A workspace from an older grader has no copies.
	require.NoError(t, os.RemoveAll(filepath.Join(c.Dir, originalCasesDir)))
	names, err := fs.Glob(source.FS, "cases/*")
	require.NoError(t, err)
	assert.Equal(t, []string{course.ManifestFile, casesPath}, names)
}

func TestHintsAreCountedUpToOnePastTheLast(t *testing.T) {
	t.Parallel()
	c := newWorkspace(t, nil)
	next := func() int {
		number, err := NextHint(c, c.Exercise("sum"))
		require.NoError(t, err)
		return number
	}
	assert.Equal(t, []int{1, 2, 3, 3}, []int{next(), next(), next(), next()})
	write(t, c.Dir, texts{hintsFile: "{damaged"})
	assert.Equal(t, 1, next())
}

func TestInitCarriesOnAfterItWasStopped(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(dir, ".huffgrade"), 0o777)) // all that fitted on a full disk
	_, err := Init(dir, contentsWith(nil))
	require.NoError(t, err)

	dir = t.TempDir()
	write(t, dir, texts{".huffgrade/.partial-1x": "{"})
	changes, err := Init(dir, contentsWith(nil))
	require.NoError(t, err)
	assert.Equal(t, Changes{Created: true, FilesChanged: 7}, changes)
	assert.NoFileExists(t, filepath.Join(dir, ".huffgrade/.partial-1x"))

	write(t, dir, texts{"exercises/sum/.partial-2y": "package", "exercises/sum/.partial-notes.txt": "mine"})
	_, err = Init(dir, contentsWith(nil))
	require.NoError(t, err)
	assert.NoFileExists(t, filepath.Join(dir, "exercises/sum/.partial-2y"))
	assert.Equal(t, "mine", read(t, dir, "exercises/sum/.partial-notes.txt"))
}

func TestInitRefusesAFolderWithOtherFilesOfTheGrader(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, texts{".huffgrade/other.json": "{}"})
	_, err := Init(dir, contentsWith(nil))
	assert.ErrorContains(t, err, "already holds .huffgrade")
}

func TestInitNamesItsBackupWhenItFails(t *testing.T) {
	t.Parallel()
	c := newWorkspace(t, nil)
	write(t, c.Dir, texts{casesPath: "my cases", "later.txt/in-the-way": ""})
	changes, err := Init(c.Dir, contentsWith(texts{"later.txt": "new"}))
	require.ErrorContains(t, err, "run the same command to continue")
	assert.Equal(t, "my cases", read(t, changes.BackupDir, casesPath))
}
