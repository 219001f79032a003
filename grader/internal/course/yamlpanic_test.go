package course

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gopkg.in/yaml.v3"
)

// mergeAndListKey is two entries of a mapping. gopkg.in/yaml.v3 panics if it decodes a mapping
// that has both into a struct or a map. The grader avoids that by decoding only into yaml.Node.
const mergeAndListKey = "<<: {a: 1}, [x]: 2"

// listKeyMessage is what the grader says about such a mapping.
const listKeyMessage = "a key must be plain text, not a list of 1"

// If this test fails, the library has been fixed, and the other tests in this file guard against nothing.
func TestTheYAMLLibraryPanicsOnAMergeWithAListKey(t *testing.T) {
	t.Parallel()
	text := []byte("{" + mergeAndListKey + "}")
	assert.Panics(t, func() { _ = yaml.Unmarshal(text, new(struct{ A int })) })
	assert.Panics(t, func() { _ = yaml.Unmarshal(text, new(map[string]string)) })
	assert.NoError(t, yaml.Unmarshal(text, new(yaml.Node)))
}

// withMergeAndListKey returns variants of text, which must be YAML in flow style. There is one with
// mergeAndListKey added to each mapping, and one with such a mapping in place of each value and each key.
func withMergeAndListKey(t *testing.T, text string) (variants []string) {
	t.Helper()
	var document, shape yaml.Node
	require.NoError(t, yaml.Unmarshal([]byte(text), &document))
	require.NoError(t, yaml.Unmarshal([]byte("{"+mergeAndListKey+"}"), &shape))
	addVariant := func(n *yaml.Node, replacement yaml.Node) {
		original := *n
		*n = replacement
		variant, err := yaml.Marshal(&document)
		require.NoError(t, err)
		variants = append(variants, string(variant))
		*n = original
	}
	var visit func(n *yaml.Node)
	visit = func(n *yaml.Node) {
		addVariant(n, *shape.Content[0])
		if n.Kind == yaml.MappingNode {
			extended := *n
			extended.Content = slices.Concat(n.Content, shape.Content[0].Content)
			addVariant(n, extended)
		}
		for _, child := range n.Content {
			visit(child)
		}
	}
	visit(document.Content[0])
	return variants
}

// requireMergeAndListKeyIsRefused checks that read accepts text,
// and that it returns an ordinary error about the key for every variant from withMergeAndListKey.
func requireMergeAndListKeyIsRefused(t *testing.T, text string, read func(text string) error) {
	t.Helper()
	require.NoError(t, read(text))
	for _, variant := range withMergeAndListKey(t, text) {
		require.ErrorContains(t, read(variant), listKeyMessage, variant)
	}
}

func TestAMergeWithAListKeyInTheManifest(t *testing.T) {
	t.Parallel()
	const text = "{version: 1, title: a, kit: b, demo: c, exercises: [hax], limits: {steps: 1000, seconds: 1}}"
	requireMergeAndListKeyIsRefused(t, text, func(text string) error {
		_, err := ReadManifest(smallCourse("course.yaml", text))
		return err
	})
}

func TestAMergeWithAListKeyInACaseFile(t *testing.T) {
	t.Parallel()
	const text = `{version: 1, exercise: decode, hints: [a], limits: {steps: 1000}, functions: {Decode: {order: any}},
  rules: [{name: a, call: Decode, growth: {generator: ties, from: 1, to: 2, exponent: 2}}],
  badges: [{name: a, forbid: [for]}],
  cases: [
    {name: a, call: Decode, args: {tree: [A: 1, B: 1], bits: 0}, want: [A], after: {tree: [A: 1, B: 1]}},
    {name: b, call: Decode, args: [{A: 1}, 2], error: {is: ErrBadBit, contains: bit}, hint: a, symptom: [b]},
    {name: c, call: Decode, generator: ties, size: 2},
    {name: d, calls: [{let: [s, _], call: DecodeOne, args: [{A: 1}, 0]}, {call: Decode, args: [{A: 1}, $s]}]}]}`
	const judged = "{exercise: hax, cases: [{name: a, call: Hax, args: [1, 1], judge: same-ink, params: {ink: 1}}]}"
	for _, text := range []string{text, judged} {
		requireMergeAndListKeyIsRefused(t, text, func(text string) error {
			_, err := casesIn(t, text)
			return err
		})
	}
}

func TestAMergeWithAListKeyInTheSurvivorsFile(t *testing.T) {
	t.Parallel()
	const text = "{version: 1, survivors: [{file: a.go, from: b, to: c, reason: d}]}"
	requireMergeAndListKeyIsRefused(t, text, func(text string) error {
		_, err := ReadSurvivors(Source{FS: fstest.MapFS{SurvivorsFile: {Data: []byte(text)}}})
		return err
	})
}

func TestAMergeWithAListKeyInATypedCall(t *testing.T) {
	t.Parallel()
	c, err := smallOutline()
	require.NoError(t, err)
	readCall := func(list string) error {
		args := strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(list), "["), "]")
		_, err := c.ReadCalls(fmt.Sprintf("Decode(%s)", args))
		return err
	}
	const args = "[[{A: 1}, {B: 1}], 0]"
	require.NoError(t, readCall(args))
	for _, variant := range withMergeAndListKey(t, args) {
		assert.ErrorContains(t, readCall(variant), "these arguments cannot be read", variant)
	}
}
