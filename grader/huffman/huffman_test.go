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
	outline, err = course.Outline(course.Embedded(cases.Files, solutions.Files), Kit())
	if err != nil {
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

// parseYAML returns the first document of text.
func parseYAML(t *testing.T, text string) *yamlnode.Node {
	t.Helper()
	documents, mistakes := yamlnode.Parse(text)
	require.Empty(t, mistakes)
	return documents[0]
}

// mustTree reads a tree that is written in the tree notation.
func mustTree(t *testing.T, text string) *tree {
	t.Helper()
	v, err := readTree(kitbridge.NodeOf(parseYAML(t, text)))
	require.NoError(t, err)
	return kit.As[*tree](v)
}

// newTrial returns a trial of the function fn. Each of args, got and want holds YAML
// values with commas between them. want may also be empty, or be the name of an error.
func newTrial(t *testing.T, fn, args, got, want string) kit.Trial {
	t.Helper()
	exercise, name, _ := strings.Cut(fn, ".")
	funcs := outline.Exercise(exercise).Package.Funcs
	f := funcs[slices.IndexFunc(funcs, func(f *signature.Func) bool { return f.Name == name })]
	read := func(text string, fields []signature.Field) (values []kit.Value) {
		for i, n := range parseYAML(t, "["+text+"]").Items {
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

// requireErrorText requires err to contain wantErr, or to be nil if wantErr is empty.
func requireErrorText(t *testing.T, wantErr string, err error) {
	t.Helper()
	if wantErr == "" {
		require.NoError(t, err)
	} else {
		require.ErrorContains(t, err, wantErr)
	}
}
