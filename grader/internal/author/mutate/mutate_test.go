package mutate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/mutate"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

func TestAllChangesStatementsButNotImportsOrResultsBesideErrors(t *testing.T) {
	t.Parallel()
	mutants, err := mutate.All([]byte("package p\nimport \"x\"\nfunc f() {\n\tx.G(a < 2, !b)\n\treturn 0, err\n}\n"))
	require.NoError(t, err)
	originalLines := map[int]string{4: "x.G(a < 2, !b)", 5: "return 0, err"}
	var changes []string
	for _, m := range mutants {
		assert.Equal(t, originalLines[m.Line], m.From)
		assert.Contains(t, string(m.Source), m.To)
		changes = append(changes, m.To)
	}
	assert.ElementsMatch(t, []string{
		"", "", // each statement is deleted
		"x.G(!b, a < 2)",
		"x.G(a <= 2, !b)", "x.G(a > 2, !b)",
		"x.G(a < 3, !b)", "x.G(a < 1, !b)",
		"x.G(a < 2, b)",
	}, changes)
}

func TestAllChangesEachKindOfLiteral(t *testing.T) {
	t.Parallel()
	for literal, replacement := range map[string]string{
		"0": "1", "2.5": "(2.5 + 1)", "'0'": "'1'", `""`: `"x"`, `"a"`: `""`, "true": "false",
	} {
		mutants, err := mutate.All([]byte("package p\nvar v = " + literal))
		require.NoError(t, err)
		assert.Equal(t, []mutate.Mutant{{
			Source: []byte("package p\nvar v = " + replacement),
			Line:   2,
			From:   "var v = " + literal,
			To:     "var v = " + replacement,
		}}, mutants)
	}
}

func TestAllJoinsTheLinesOfOneChange(t *testing.T) {
	t.Parallel()
	mutants, err := mutate.All([]byte("package p\nvar v = f(a,\n\tb) // note\n"))
	require.NoError(t, err)
	require.Len(t, mutants, 1)
	assert.Equal(t, "var v = f(a, b) // note", mutants[0].From)
	assert.Equal(t, "var v = f(b, a) // note", mutants[0].To)
}

func TestWithEmptyFuncs(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ name, before, after string }{
		{"F", "func F() int { return 1 }", "func F() (_ int) {if 0 == 0 { return }; return 1 }"},
		{"F", "func F() (int, error) { g() }", "func F() (_ int, _ error) {if 0 == 0 { return }; g() }"},
		{"T.F", "func (*T) F() (n int) { g() }", "func (*T) F() (n int) {if 0 == 0 { return }; g() }"},
		{"V", "var V = 1", "var V = 1\nfunc init() { zeroedV(&V) }; func zeroedV[T any](p *T) { *p = *new(T) }\n"},
	} {
		files := []inspect.File{{Name: "p.go", Source: []byte("package p\n" + test.before)}}
		emptied := mutate.WithEmptyFuncs(files, &signature.Func{Name: test.name})
		require.Len(t, emptied, 1, test.before)
		assert.Equal(t, "package p\n"+test.after, string(emptied[0].Source))
		assert.Equal(t, "package p\n"+test.before, string(files[0].Source), "the original is not modified")
	}
}

func TestWithEmptyFuncsReturnsNilIfNothingChanges(t *testing.T) {
	t.Parallel()
	files := []inspect.File{
		{Name: "p.go", Source: []byte("package p\nfunc F() (T, error) { return T{}, nil }\nfunc G() int { return 1 }")},
		{Name: "helper/helper.go", Source: []byte("package helper\nfunc F() int { return 1 }")},
	}
	assert.Nil(t, mutate.WithEmptyFuncs(files, &signature.Func{Name: "F"}))
}
