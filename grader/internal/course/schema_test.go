package course

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gopkg.in/yaml.v3"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
)

const caseSchema, courseSchema = "schema.json", "course.schema.json"

func compile(t *testing.T, name string) *jsonschema.Schema {
	data, err := fs.ReadFile(cases.Files, name)
	require.NoError(t, err)
	assert.NotContains(t, strings.ToLower(string(data)), "huffman", "every course gets this schema")
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	require.NoError(t, err)
	compiler := jsonschema.NewCompiler()
	require.NoError(t, compiler.AddResource(name, document))
	schema, err := compiler.Compile(name)
	require.NoError(t, err)
	return schema
}

// validate reads text as an editor does, with YAML's own idea of each type.
func validate(t *testing.T, schema *jsonschema.Schema, text string) (faults error) {
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			return faults
		}
		require.NoError(t, err)
		keysAsText(&document)
		var v any
		require.NoError(t, document.Decode(&v))
		data, err := json.Marshal(v)
		require.NoError(t, err)
		v, err = jsonschema.UnmarshalJSON(bytes.NewReader(data))
		require.NoError(t, err)
		faults = errors.Join(faults, schema.Validate(v))
	}
}

func keysAsText(n *yaml.Node) {
	for i, child := range n.Content {
		if n.Kind == yaml.MappingNode && i%2 == 0 && child.Tag != "!!merge" {
			child.Tag = "!!str"
		}
		keysAsText(child)
	}
}

func TestSchemasHaveTheReadersKeys(t *testing.T) {
	file, course := compile(t, caseSchema), compile(t, courseSchema)
	items := func(key string) *jsonschema.Schema { return file.Properties[key].Items.(*jsonschema.Schema) }
	for schema, keys := range map[*jsonschema.Schema][]string{
		file:           exerciseKeys,
		items("cases"): caseKeys,
		items("cases").Properties["calls"].Items.(*jsonschema.Schema): callKeys,

		items("rules"):                      ruleKeys,
		items("badges"):                     badgeKeys,
		items("rules").Properties["growth"]: growthKeys,
		file.Properties["limits"]:           callLimitKeys,
		items("cases").Properties["error"]:  errorKeys,
		course:                              manifestKeys,
		course.Properties["limits"]:         limitKeys,

		file.Properties["functions"].AdditionalProperties.(*jsonschema.Schema): comparisonKeys,
	} {
		assert.ElementsMatch(t, keys, slices.Collect(maps.Keys(schema.Properties)), schema.Location)
		assert.Equal(t, false, schema.AdditionalProperties, schema.Location)
		for _, property := range schema.Properties {
			assert.NotEmpty(t, property.Description, property.Location)
		}
	}
}

func TestShippedFilesNameTheirSchemaAndFitIt(t *testing.T) {
	schemas := map[string]*jsonschema.Schema{caseSchema: compile(t, caseSchema), courseSchema: compile(t, courseSchema)}
	names, err := yamlFiles(cases.Files, ".")
	require.NoError(t, err)
	require.NotEmpty(t, names)
	for _, name := range names {
		text, err := readText(cases.Files, name, maxYAML)
		require.NoError(t, err)
		schema := caseSchema
		if name == path.Base(ManifestFile) {
			schema = courseSchema
		}
		line, _, _ := strings.Cut(text, "\n")
		if !strings.Contains(line, "$schema") && schema == caseSchema {
			continue // an instructor's own file need not ask for a schema
		}
		assert.Equal(t, "# yaml-language-server: $schema="+strings.Repeat("../", strings.Count(name, "/"))+schema, line, name)
		assert.NoError(t, validate(t, schemas[schema], text), name)
	}
}

func TestSchemasAndReaderAgree(t *testing.T) {
	const good, generated = call + ", want: [A], ", "call: Decode, generator: ties, "
	for _, test := range []struct {
		schema, file string
		good, bad    []string
	}{
		{caseSchema, "x.yaml", []string{
			plain, plain + "    hint:\n  -\n", head + "- {name: 007, " + good + "headline: yes}",
			one(good + "<<: {points: 0.5}"), one(generated + "size: 4096, count: 1000, seed: 0"),
			one("calls: [{let: x, call: ChooseBranch, args: [[A: 1, B: 1], 0]}, {call: Decode, args: [$x, 0], want: [A]}], unchanged: true"),
		}, []string{
			"cases: []", "exercise: hax\nversion: 2", "exercise: hax\ncase: []", "exercise: hax\nhints: a",
			"exercise: hax\nfunctions: {Hax: {want: 1}}", "exercise: hax\nbadges: [{name: a}]",
			"exercise: hax\nrules: [{name: a, growth: {from: 1}}]", head + "- {" + good + "}",
			one("want: 1"), one(`call: ""`), one("call: Decode, want: [], args: 1"), one(good + "wnat: 1"),
			one(good + "order: all"), one(good + "points: -1"), one(good + "points: lots"), one(good + "bits: -1"),
			one(good + "headline: 2"), one(generated + "size: 4097"), one(generated + "count: 1001"), one(generated + "count: 0"),
			one("calls: []"), one("calls: [{let: x}]"), one(good + "calls: [{" + good + "}]"), one("calls: [{" + good + "points: 1}]"), one(good + "after: [1]"),
		}},
		{courseSchema, "course.yaml", []string{
			manifest, manifest + "limits: {steps: 1_000, seconds: 0.5, memory_mib: 2047}",
		}, []string{
			"version: 1", "exercises: [hax]", "version: 2\nexercises: [hax]", manifest + "  - Leaf", manifest + "titel: a",
			manifest + "limits: {steps: 999}", manifest + "limits: {seconds: 0}", manifest + "limits: {memory_mib: 2048}",
		}},
	} {
		schema := compile(t, test.schema)
		for i, text := range slices.Concat(test.good, test.bad) {
			check := assert.NoError
			if i >= len(test.good) {
				check = assert.Error
			}
			_, err := Load(small(test.file, text), huffman.Kit(), Options{})
			check(t, err, "the reader, on %s", text)
			check(t, validate(t, schema, text), "the schema, on %s", text)
		}
	}
}
