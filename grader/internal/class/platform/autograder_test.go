package platform_test

import (
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/course"
)

func TestAutograderScriptHasTheFlagsAndTheTimeout(t *testing.T) {
	t.Parallel()
	c := &course.Course{}
	c.Limits.Deadline = time.Minute
	handout := map[string][]byte{"go.mod": []byte("module m\n")}
	for _, test := range []struct {
		only       []string
		showHidden bool
		wantFlags  string
	}{
		{nil, false, "check-all --hidden --confine --redact"},
		{[]string{"leaf", "hax"}, true, "check leaf hax --hidden --confine"},
	} {
		options := platform.AutograderOptions{Only: test.only, ShowHidden: test.showHidden}
		zip, err := platform.AutograderFiles(c, handout, options)
		require.NoError(t, err)
		assert.Equal(t, []string{"course/go.mod", "run_autograder", "setup.sh"}, slices.Sorted(maps.Keys(zip)))
		assert.Contains(t, string(zip["run_autograder"]),
			`timeout 300 "$root/source/grader" `+test.wantFlags+" --course")
	}
}

func TestAnAutograderFitsInFortyMinutes(t *testing.T) {
	t.Parallel()
	c := &course.Course{}
	c.Limits.Deadline = 40 * time.Minute
	handout := map[string][]byte{course.ManifestFile: []byte("title: 010\nlimits: {deadline_seconds: 2400}\n")}
	zip, err := platform.AutograderFiles(c, handout, platform.AutograderOptions{})
	require.NoError(t, err)

	assert.Equal(t, 40*time.Minute, platform.AutograderTimeout(c))
	assert.Contains(t, string(zip["run_autograder"]), "timeout 2340 ")
	assert.Equal(t, "title: 010\nlimits: {deadline_seconds: 2100}\n", string(zip["course/"+course.ManifestFile]))
}
