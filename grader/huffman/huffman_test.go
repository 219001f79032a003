package huffman

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
	"example.com/huffgrade/solutions"
)

// outline gives the types of the course's functions.
var outline *course.Course

func TestMain(m *testing.M) {
	var err error
	if outline, err = course.Outline(course.Embedded(cases.Files, solutions.Files), Kit()); err != nil {
		panic(err)
	}
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
	m.Run()
}

const (
	// textbook has the codes A 0, B 100, C 1010, D 1011, E 1100, F 1101, G 1110, H 1111.
	textbook = "[A: 8, [[B: 3, [C: 1, D: 1]], [[E: 1, F: 1], [G: 1, H: 1]]]]"
	// abc has the codes a 0, b 10, c 11.
	abc = "[a: 2, [b: 1, c: 1]]"
)

func parse(t *testing.T, text string) *yamlnode.Node {
	t.Helper()
	documents, mistakes := yamlnode.Parse(text)
	require.Empty(t, mistakes)
	return documents[0]
}

func treeOf(t *testing.T, text string) *tree {
	t.Helper()
	v, err := readTree(kitbridge.NodeOf(parse(t, text)))
	require.NoError(t, err)
	return kit.As[*tree](v)
}

// trialOf reads a trial whose values are YAML, with commas between them. want
// may be empty, or name an error.
func trialOf(t *testing.T, fn, args, got, want string) kit.Trial {
	t.Helper()
	exercise, name, _ := strings.Cut(fn, ".")
	funcs := outline.Exercise(exercise).Package.Funcs
	f := funcs[slices.IndexFunc(funcs, func(f *signature.Func) bool { return f.Name == name })]
	read := func(text string, fields []signature.Field) (values []kit.Value) {
		for i, n := range parse(t, "["+text+"]").Items {
			v, err := outline.Codec.Read(n, fields[i].Type)
			require.NoError(t, err)
			values = append(values, kitbridge.Wrap(v))
		}
		return values
	}
	trial := kit.Trial{Func: fn, Args: read(args, f.Params), Got: read(got, f.Results)}
	if strings.HasPrefix(want, "Err") {
		trial.WantError = want
	} else {
		trial.Want = read(want, f.Results)
	}
	return trial
}

// requireFlaw wants no error if flaw is empty.
func requireFlaw(t *testing.T, flaw string, err error) {
	t.Helper()
	if flaw == "" {
		require.NoError(t, err)
	} else {
		require.ErrorContains(t, err, flaw)
	}
}
