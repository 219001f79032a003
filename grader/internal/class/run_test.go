package class

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/run/sandbox"
)

func TestGradingNeedsASandboxOrAWaiver(t *testing.T) {
	_, err := confinement(sandbox.Sandbox{}, false)
	assert.ErrorContains(t, err, "docker run")
	assert.ErrorContains(t, err, "--no-sandbox")
	waived, err := confinement(sandbox.Detect(), true)
	assert.NoError(t, err)
	assert.Equal(t, "none", waived.String())
}
