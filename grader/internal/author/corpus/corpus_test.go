package corpus

import (
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A patch is refused at a line, or leaves the solutions themselves as they were.
func FuzzPatch(f *testing.F) {
	f.Add("Diagnosis: x\n--- a/solutions/p/p.go\n+++ b/solutions/p/p.go\n@@ -1 +1 @@\n one\n-two\n+2\n\n")
	f.Fuzz(func(t *testing.T, text string) {
		const source = "one\ntwo\n\nthree\n"
		solutions := &submission.Submission{Packages: map[string][]inspect.File{"p": {{Path: "solutions/p/p.go", Source: []byte(source)}}}}
		if _, err := patch(solutions, text); err != nil {
			require.Regexp(t, `^\d+: `, err.Error())
		}
		require.Equal(t, source, string(solutions.Packages["p"][0].Source))
	})
}
