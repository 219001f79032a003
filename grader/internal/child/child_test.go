package child_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/child"
)

var echo = &child.Program{Name: "echo", Main: func(args []string) int {
	fmt.Printf("%q", args)
	return 7
}}

func TestMain(m *testing.M) {
	child.Dispatch(echo)
	os.Exit(m.Run())
}

func TestAChildGetsItsArgumentsAndSetsTheExitCode(t *testing.T) {
	cmd, err := echo.Command(t.Context(), "a b", "-test.run")
	require.NoError(t, err)
	out, _ := cmd.Output()
	assert.Equal(t, `["a b" "-test.run"]`, string(out))
	assert.Equal(t, 7, cmd.ProcessState.ExitCode())
}

func TestAProgramThatIsNotDispatchedCannotStart(t *testing.T) {
	_, err := (&child.Program{Name: "other", Main: echo.Main}).Command(t.Context())
	assert.ErrorContains(t, err, "child.Dispatch")
}
