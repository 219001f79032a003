package class

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/run/sandbox"
)

// While the mark exists, the submission's process kills itself, as a system that is short of memory would.
func TestAWorkerThatIsKilledTwiceLeavesTheStudentForTheNextRun(t *testing.T) {
	t.Parallel()
	const code = `package apart
import ("os"; "time")
func One() int {
	if _, err := os.Stat(%q); err == nil {
		self, _ := os.FindProcess(os.Getpid())
		self.Kill()
		time.Sleep(time.Hour)
	}
	return 1
}`
	mark := filepath.Join(files{"mark": ""}.Dir(t), "mark")
	c := newTestClass(t, arithmeticUpload("ann", "-n"), arithmeticUpload("bob", "-n"))
	c.add(files{"ann/apart.go": fmt.Sprintf(code, mark)})
	c.useCourse(gradingtest.SmallCourse(t, gradingtest.Arithmetic))
	c.grader.Sandbox = sandbox.Sandbox{}

	assert.ErrorContains(t, ungradedError(c.run().rows), "ann could not be graded")
	assert.Contains(t, c.lines(gradesFile)[1], `ann,,,7,,,,,"NOT GRADED: the system killed`)
	assert.Contains(t, c.lines(gradesFile)[2], "bob,,7,7,")
	for _, name := range []string{"students/ann/report.json", summariesDir + "/ann.json", resultsDir + "/ann.json"} {
		assert.NoFileExists(t, c.path(name))
	}

	require.NoError(t, os.Remove(mark))
	assert.Equal(t, []string{"ann"}, c.run().graded)
	assert.Contains(t, c.lines(gradesFile)[1], "ann,,7,7,")
}

func TestASleepingSubmissionIsNotGradedTwice(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, arithmeticUpload("ann", "-n"), files{"bob/essay.pdf": ""})
	c.add(files{"ann/apart.go": "package apart\nimport \"time\"\nfunc One() int { time.Sleep(time.Hour); return 1 }"})
	crs := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	crs.Limits.Time = time.Second
	log := c.useCourse(crs)

	assert.Equal(t, 6.0, c.run().rows[0].Score)
	// Each of the two students is graded once.
	assert.Equal(t, []string{"apart", "apart", "base", "base", "top", "top"}, log.take())
}
