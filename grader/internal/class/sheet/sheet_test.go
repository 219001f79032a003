package sheet

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// mustParse parses the text of a CSV file.
func mustParse(t *testing.T, text string) *Sheet {
	t.Helper()
	s, err := parse([]byte(text))
	require.NoError(t, err, "%q", text)
	return s
}

func TestParseAcceptsEachSeparatorAndLineEnd(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"name,\"a; b, c\"\nZoë,7\n",
		"\ufeffname;\"a; b, c\"\r\nZoë;7\r\n",
		"name\ta; b, c\rZoë\t7",
		"name\ta; b, c\r\r\rZo\xeb\t7\r",
	} {
		s := mustParse(t, text)
		require.Len(t, s.Rows, 2, "%q", text)
		assert.Equal(t, "a; b, c", s.Rows[0].Cell(1), "%q", text)
		assert.Equal(t, "Zoë", s.Rows[1].Cell(0), "%q", text)
	}
}

func TestRow(t *testing.T) {
	t.Parallel()
	s := mustParse(t, "id,\" Full\u00a0\n name \",ID\n\n , ,\n")
	require.Len(t, s.Rows, 2)
	header, blank := s.Rows[0], s.Rows[1]

	assert.Equal(t, 3, header.Len())
	assert.Equal(t, " Full\u00a0\n name ", header.RawCell(1))
	assert.Equal(t, "Full name", header.Cell(1))
	assert.Empty(t, header.Cell(-1))
	assert.Empty(t, header.Cell(3))
	assert.Equal(t, 0, header.FindColumn("full name", "ID"))
	assert.Equal(t, 1, header.FindColumn("FULL NAME"))
	assert.Equal(t, -1, header.FindColumn("name"))
	assert.False(t, header.Blank())
	assert.True(t, blank.Blank())
	assert.Equal(t, 4, blank.Line)
}

func TestReadErrorsNameTheFileAndLine(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.csv")
	_, err := Read(path)
	require.ErrorContains(t, err, "a.csv: there is no CSV file of at most 32 MiB here")

	for text, want := range map[string]string{
		"PK\x03\x04":       "a.csv:1: this is a spreadsheet's workbook",
		"\xd0\xcf\x11\xe0": "a.csv:1: this is a spreadsheet's workbook",
		"a,b\n\x81\x8d,1":  "a.csv:1: this is not text in a known encoding",
		"a,b\n\"c,d\ne,f":  "a.csv:2: this is not CSV",
	} {
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
		_, err := Read(path)
		assert.ErrorContains(t, err, want)
	}
}

func TestWithColumnChangesOnlyTheGivenCells(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ before, text, after string }{
		"a plain cell":        {"a,b,c\r\nx,1, z\r\n", "7.5", "a,b,c\r\nx,7.5, z\r\n"},
		"a quoted cell":       {"a,b\nx,\"1\"\ny,2", "7.5", "a,b\nx,\"7.5\"\ny,2"},
		"the separator in it": {"a,b\nx,\n", "7,5", "a,b\nx,\"7,5\"\n"},
		"a short row":         {"a;b\rx\r", "7,5", "a;b\rx;7,5\r"},
		"Windows-1252":        {"a,b\nZo\xeb,1\n", "2", "a,b\nZo\xeb,2\n"},
	} {
		got, err := mustParse(t, test.before).WithColumn(1, map[int]string{1: test.text})
		require.NoError(t, err, name)
		assert.Equal(t, test.after, string(got), name)
	}
}

func TestEncodeWritesAByteOrderMarkAndCRLF(t *testing.T) {
	t.Parallel()
	got, err := Encode([][]string{{"student", "score"}, {"Li, Wei", "7.5"}})
	require.NoError(t, err)
	assert.Equal(t, "\ufeffstudent,score\r\n\"Li, Wei\",7.5\r\n", string(got))
}

func TestEscapeFormula(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"=1+1":       "'=1+1",
		"+x":         "'+x",
		"-x":         "'-x",
		"@x":         "'@x",
		"  =x":       "'  =x",
		"\t=x":       "' =x",
		"\r=x":       `\r=x`,
		"a;=x":       "a;'=x",
		"a\n=x":      `a\n=x`,
		"Anne-Marie": "Anne-Marie",
	} {
		assert.Equal(t, want, EscapeFormula(text))
	}
}

func TestNumber(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]float64{
		"7,5":      7.5,
		"-.5":      -0.5,
		"−2":       -2,
		"+3":       3,
		"1,234":    1.234,
		"1.234,50": 1234.5,
		"1,234.50": 1234.5,
		"1 234,5":  1234.5,
	} {
		got, ok := ParseNumber(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "-", "NaN", "1e3", "5\n4", "0x10", "7/10", "1.2.3", "1 234"} {
		_, ok := ParseNumber(text)
		assert.False(t, ok, text)
	}
}

func TestFullWidthAndScientificCells(t *testing.T) {
	t.Parallel()
	s, err := parse([]byte("a,Modified （grade）\n"))
	require.NoError(t, err)
	assert.Equal(t, 1, s.Rows[0].FindColumn("modified (grade)"))
	for text, want := range map[string]float64{"－１．５": -1.5, "-2.5E+00": -2.5, "1,00000E+03": 1000} {
		got, ok := ParseNumber(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, got, text)
	}
}
