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

// The names of the schemas in the cases folder.
const (
	caseSchema   = "schema.json"
	courseSchema = "course.schema.json"
)

// compile returns the built-in course's schema with this name.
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

// validate returns the schema's errors in text. It reads text as an editor does, with YAML's own types.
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

// keysAsText marks every key under n as a string, because JSON has no other kind of key.
func keysAsText(n *yaml.Node) {
	for i, child := range n.Content {
		if n.Kind == yaml.MappingNode && i%2 == 0 && child.Tag != "!!merge" {
			child.Tag = "!!str"
		}
		keysAsText(child)
	}
}

func TestSchemasHaveTheReadersKeys(t *testing.T) {
	t.Parallel()
	file, course := compile(t, caseSchema), compile(t, courseSchema)
	items := func(key string) *jsonschema.Schema { return file.Properties[key].Items.(*jsonschema.Schema) }
	for schema, keys := range map[*jsonschema.Schema][]string{
		file:           exerciseKeys,
		items("cases"): caseKeys,
		items("cases").Properties["calls"].Items.(*jsonschema.Schema): seriesCallKeys,

		items("rules"):                      ruleKeys,
		items("badges"):                     badgeKeys,
		items("rules").Properties["growth"]: growthKeys,
		file.Properties["limits"]:           callLimitKeys,
		items("cases").Properties["error"]:  errorKeys,
		course:                              manifestKeys,
		course.Properties["limits"]:         courseLimitKeys,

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
	t.Parallel()
	schemas := map[string]*jsonschema.Schema{
		caseSchema:   compile(t, caseSchema),
		courseSchema: compile(t, courseSchema),
	}
	names, err := findYAMLFiles(cases.Files, ".")
	require.NoError(t, err)
	require.NotEmpty(t, names)
	for _, name := range names {
		text, err := readText(cases.Files, name, maxYAMLMiB)
		require.NoError(t, err)
		schema := caseSchema
		if name == path.Base(ManifestFile) {
			schema = courseSchema
		}
		line, _, _ := strings.Cut(text, "\n")
		if !strings.Contains(line, "$schema") && schema == caseSchema {
			continue // an instructor's own file need not ask for a schema
		}
		schemaPath := strings.Repeat("../", strings.Count(name, "/")) + schema
		assert.Equal(t, "# yaml-language-server: $schema="+schemaPath, line, name)
		assert.NoError(t, validate(t, schemas[schema], text), name)
	}
}

func TestSchemasAndReaderAgree(t *testing.T) {
	t.Parallel()
	const good = decodeCall + ", want: [A], "
	const generated = "call: Decode, generator: ties, "
	growth := func(keys string) string {
		return plainFile + "rules: [{name: a, message: b, call: Decode, growth: {generator: ties, " + keys + "}}]"
	}
	for _, test := range []struct {
		schema, file string
		good, bad    []string
	}{
		{caseSchema, "x.yaml", []string{
			plainFile,
			plainFile + "    hint:\n  -\n",
			fileHeader + "- {name: 007, " + good + "headline: yes}",
			oneCase(good + "<<: {points: 0.5}"),
			oneCase(generated + "size: 4096, count: 1000, seed: 0"),
			oneCase("calls: [{let: x, call: ChooseBranch, args: [[A: 1, B: 1], 0]}, " +
				"{call: Decode, args: [$x, 0], want: [A]}], unchanged: true"),
			growth("size: 100000, max_work: 2_000"), growth("from: 8, to: 16, exponent: 1.5"),
		}, []string{
			growth("max_work: 9"), growth("size: 100001, max_work: 9"), growth("size: 8, max_work: 0"),
			growth("from: 8, to: 16"), growth("from: 8, to: 16, exponent: 1.5, max_work: 9"),
			"cases: []", "exercise: hax\nversion: 2", "exercise: hax\ncase: []", "exercise: hax\nhints: a",
			"exercise: hax\nfunctions: {Hax: {want: 1}}", "exercise: hax\nbadges: [{name: a}]",
			"exercise: hax\nrules: [{name: a, growth: {from: 1}}]", fileHeader + "- {" + good + "}",
			oneCase("want: 1"), oneCase(`call: ""`), oneCase("call: Decode, want: [], args: 1"),
			oneCase(good + "wnat: 1"), oneCase(good + "order: all"), oneCase(good + "points: -1"),
			oneCase(good + "points: lots"), oneCase(good + "bits: -1"), oneCase(good + "headline: 2"),
			oneCase(generated + "size: 4097"), oneCase(generated + "count: 1001"), oneCase(generated + "count: 0"),
			oneCase("calls: []"), oneCase("calls: [{let: x}]"), oneCase(good + "calls: [{" + good + "}]"),
			oneCase("calls: [{" + good + "points: 1}]"), oneCase(good + "after: [1]"),
		}},
		{courseSchema, "course.yaml", []string{
			smallManifest, smallManifest + "limits: {steps: 1_000, seconds: 0.5, memory_mib: 2047}",
		}, []string{
			"version: 1", "exercises: [hax]", "version: 2\nexercises: [hax]",
			smallManifest + "  - Leaf", smallManifest + "titel: a", smallManifest + "limits: {steps: 999}",
			smallManifest + "limits: {seconds: 0}", smallManifest + "limits: {memory_mib: 2048}",
		}},
	} {
		schema := compile(t, test.schema)
		for i, text := range slices.Concat(test.good, test.bad) {
			check := assert.NoError
			if i >= len(test.good) {
				check = assert.Error
			}
			var err error
			if test.schema == courseSchema {
				_, err = Load(smallCourse(test.file, text), huffman.Kit(), Options{})
			} else {
				_, err = loadSmall(t, Options{}, test.file, text)
			}
			check(t, err, "the reader, on %s", text)
			check(t, validate(t, schema, text), "the schema, on %s", text)
		}
	}
}
