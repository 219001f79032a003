package layout_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/layout"
)

func TestRelativeUndoesDir(t *testing.T) {
	pkg, below := layout.Relative(layout.Dir("heaptree/pq"))
	assert.True(t, below)
	assert.Equal(t, "heaptree/pq", pkg)
	assert.Equal(t, "heaptree", layout.Exercise(pkg))

	_, below = layout.Relative("exercises-old/heaptree")
	assert.False(t, below, "a folder whose name only starts like the root")
}

func TestReleasedPaths(t *testing.T) {
	assert.Equal(t, "exercises/decode/decode.go", layout.Stub("decode"))
	assert.Equal(t, "exercises/decode/driver_test.go", layout.Driver("decode"))
	assert.Equal(t, "exercises/decode/README.md", layout.Readme("decode"))
	assert.Equal(t, "solutions/decode", layout.SolutionDir("decode"))
	assert.True(t, layout.IsCourseImport(layout.ImportRoot("example.com/x")+"/leaf"))
	assert.False(t, layout.IsCourseImport("container/heap"))
}
