package grader_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The linter holds the order of the wings. It sees only direct imports, and these are about all.
func TestWhatEachProgramLinks(t *testing.T) {
	t.Parallel()
	run := shell(t, "..")
	imports := func(packages string) string {
		return run(0, "go list -deps -f {{if.Module}}{{.ImportPath}}{{end}} "+packages)
	}

	assert.NotRegexp(t, `huffman|/exercises/|/solutions|/cases`, imports("./grader ./grader/gradertest"), "the engine knows nothing of the course")
	assert.NotRegexp(t, `/exercises/|/solutions/`, imports("./cmd/grader"), "the grader links no answer")
	assert.NotRegexp(t, `/cli|/sandbox|/build|/archive|cobra`, imports("./grader/gradertest ./grader/huffman"), "students wait for this link")
	handout := t.TempDir()
	run(0, "grader init "+handout)
	assert.NotRegexp(t, `net/http|wazero|sevenzip|tzdata`, run(0, "go -C "+handout+" list -deps ./cmd/grader"), "students wait for this compile")
	for _, imported := range strings.Fields(imports("./grader/internal/guest/serve")) {
		assert.Contains(t, imported, "/guest/", "a worker needs only the standard library")
	}
}
