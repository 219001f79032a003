package mutate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/mutate"
)

func TestAll(t *testing.T) {
	mutants, err := mutate.All([]byte("package p\nimport \"x\"\nfunc f() {\n\tx.G(a < 2, !b)\n\treturn 0, err\n}\n"))
	require.NoError(t, err)
	var changes []string
	for _, m := range mutants {
		assert.Equal(t, map[int]string{4: "x.G(a < 2, !b)", 5: "return 0, err"}[m.Line], m.From)
		assert.Contains(t, string(m.Source), m.To)
		changes = append(changes, m.To)
	}
	assert.ElementsMatch(t, []string{
		"", "", "x.G(!b, a < 2)", "x.G(a <= 2, !b)", "x.G(a > 2, !b)", "x.G(a < 3, !b)", "x.G(a < 1, !b)", "x.G(a < 2, b)",
	}, changes)
}
