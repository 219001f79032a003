package author

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
)

func TestMain(m *testing.M) { gradingtest.Main(m) }

func TestFillKeepsEncodingAndLineEndings(t *testing.T) {
	t.Parallel()
	const unanswered = "exercise: textcodec # café\r\n" +
		"cases:\r\n" +
		"  - name: é\r\n" +
		"    call: Decode\r\n" +
		"    args: [[é: 1, b: 1], 01]"
	const answered = unanswered + "\r\n" + `    want: "é b"`
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(filepath.Join(dir, "cases"), cases.Files))
	file := filepath.Join(dir, "cases", "mine.yaml")
	grader := gradingtest.Grader(t, gradingtest.Course(t))
	solutions := gradingtest.Solutions(t, grader.Course)
	for _, charset := range []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF8BOM,
		charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		encode := func(text string) []byte {
			data, err := charset.NewEncoder().Bytes([]byte(text))
			require.NoError(t, err)
			return data
		}
		require.NoError(t, os.WriteFile(file, encode(unanswered), 0o666))
		source, err := course.Open(dir)
		require.NoError(t, err)
		options := course.Options{AllowUnanswered: true, Only: []string{"textcodec"}}
		grader.Course, err = course.Load(source, huffman.Kit(), options)
		require.NoError(t, err)

		answers, err := computeAnswers(t.Context(), grader, solutions)
		require.NoError(t, err)
		require.NoError(t, writeAnswers(source, answers))

		got, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.Equal(t, encode(answered), got, charset)
	}
}

func TestInsertAnswers(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ before, after string }{
		"as the last key, above the comment on the next case": {
			"cases:\n- call: F\n  args:\n  - 1\n\n# next\n- call: G\n",
			"cases:\n- call: F\n  args:\n  - 1\n  want: 7\n\n# next\n- call: G\n",
		},
		"inside brackets": {
			"cases: [{name: \"}\", call: F }] # end\n",
			"cases: [{name: \"}\", call: F, want: 7 }] # end\n",
		},
		"after a trailing comma": {
			"cases: [{call: F,}]\n",
			"cases: [{call: F, want: 7}]\n",
		},
		"after a key that was left blank": {
			"cases:\n- Want:  # here\n  call: F\n",
			"cases:\n- Want: 7  # here\n  call: F\n",
		},
		"as the first key, when a last key would cut a block of text short": {
			"cases:\n- call: F\n  name: |+\n    text\n\n- call: G\n",
			"cases:\n- want: 7\n  call: F\n  name: |+\n    text\n\n- call: G\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			documents, valid := parseYAML(test.before)
			require.True(t, valid)
			firstCase := &course.Case{UnansweredNode: documents[0].Items[0].Items[0]}
			editor := editorOf(t, test.before)
			require.NoError(t, insertAnswers(editor, []answer{{firstCase, wantKey, yamlnode.Bare("7")}}))
			assert.Equal(t, test.after, editor.edited())
		})
	}
}

func TestAllValidUTF8LooksInsideValues(t *testing.T) {
	t.Parallel()
	assert.True(t, allValidUTF8([]value.Value{value.Items(value.Value{Text: "é"})}))
	assert.False(t, allValidUTF8([]value.Value{value.Items(value.Value{Text: "\xc3"})}))
}
