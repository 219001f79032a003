package author_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/author"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
)

func TestFillKeepsEncodingAndLineEnds(t *testing.T) {
	const before = "exercise: textcodec # café\r\ncases:\r\n  - name: é\r\n    call: Decode\r\n    args: [[é: 1, b: 1], 01]"
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(filepath.Join(dir, "cases"), cases.Files))
	file := filepath.Join(dir, "cases", "mine.yaml")
	g := gradingtest.Grader(t, gradingtest.Course(t))
	solutions := gradingtest.Solutions(t, g.Course)
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		encode := func(parts ...string) []byte {
			data, err := e.NewEncoder().Bytes([]byte(strings.Join(parts, "\r\n")))
			require.NoError(t, err)
			return data
		}
		require.NoError(t, os.WriteFile(file, encode(before), 0o666))
		source, err := course.Open(dir)
		require.NoError(t, err)
		g.Course, err = course.Load(source, huffman.Kit(), course.Options{AllowUnanswered: true})
		require.NoError(t, err)
		_, err = author.FillCases(t.Context(), g, solutions)
		require.NoError(t, err)
		after, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.Equal(t, encode(before, `    want: "é b"`), after, e)
	}
}
