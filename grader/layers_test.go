package grader_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The linter checks which packages may import which, but it sees only direct imports.
// These rules are about indirect imports too.
func TestWhatEachProgramLinks(t *testing.T) {
	t.Parallel()
	// dependencies lists the packages and all that they import, except for the standard library.
	dependencies := func(packages string) string {
		return shell(t, "..")(0, "go list -deps -f {{if.Module}}{{.ImportPath}}{{end}} "+packages)
	}
	assert.NotRegexp(t, `huffman|/exercises/|/solutions|/cases`, dependencies("./grader ./grader/gradertest"),
		"the engine must not depend on the built-in course")
	assert.NotRegexp(t, `/exercises/|/solutions/`, dependencies("./cmd/grader"),
		"the grader must not link an answer")
	assert.NotRegexp(t, `/cli|/sandbox|/build|/archive|cobra`, dependencies("./grader/gradertest ./grader/huffman"),
		"an exercise's test must stay small, because students wait for it to link")
	for _, imported := range strings.Fields(dependencies("./grader/internal/guest/serve")) {
		assert.Contains(t, imported, "/guest/", "a worker may use only the guest packages and the standard library")
	}

	inWorkspace := shell(t, t.TempDir())
	inWorkspace(0, "grader init .")
	assert.NotRegexp(t, `net/http|wazero|sevenzip|tzdata`, inWorkspace(0, "go list -deps ./cmd/grader"),
		"a workspace's grader must stay small, because students wait for it to compile")
}
