package archive_test

import (
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/archive/archivetest"
)

type files = archivetest.Files

// visit returns "PATH=CONTENT" for each file within dir, and the error for each one that was skipped.
func visit(dir string) (seen []string, err error) {
	entries, err := archive.List(dir)
	if err != nil {
		return nil, err
	}
	err = archive.Visit(entries, func(e archive.Entry) error {
		if e.IsLink {
			seen = append(seen, e.Path+" is a link")
			return nil
		}
		data, err := e.Read(1 << 20)
		if err == nil {
			seen = append(seen, e.Path+"="+string(data))
		}
		return err
	}, func(err error) { seen = append(seen, err.Error()) })
	return seen, err
}

// nest puts f inside depth zips, each of which is called z.zip.
func nest(t *testing.T, depth int, f files) files {
	for range depth {
		f = files{"z.zip": f.Zip(t)}
	}
	return f
}

func TestVisit(t *testing.T) {
	t.Parallel()
	junk := files{
		"a": "1", ".git/HEAD": "", "__MACOSX/._a": "", "b/.DS_Store": "", "Thumbs.db": "", "node_modules/c": "",
	}
	for name, test := range map[string]struct {
		in   files
		want []string
	}{
		"junk":            {junk, []string{"a=1"}},
		"junk in a zip":   {nest(t, 1, junk), []string{"z.zip/a=1"}},
		"three zips deep": {nest(t, 3, files{"a": "1"}), []string{"z.zip/z.zip/z.zip/a=1"}},
		"links":           {nest(t, 1, files{"a.zip": "-> b"}), []string{"z.zip/a.zip is a link"}},
		"a damaged zip":   {files{"a.ZIP": "PK", "b": "1"}, []string{"a.ZIP: it is damaged, or not a zip", "b=1"}},
		"absolute paths": {
			nest(t, 1, files{"/home/ann/a": "1", `C:\Users\b`: "2", `\\?\D:\c`: "3", "/home/.git/d": ""}),
			[]string{"z.zip/home/ann/a=1", "z.zip/Users/b=2", "z.zip/c=3"},
		},
		"made from a folder below": {
			nest(t, 1, files{"../../hw/": "", "../../hw/a": "1"}), []string{"z.zip/hw/a=1"},
		},
		"zips under other names": {
			files{"hw": files{"a": "1"}.Zip(t), "hw.zip.txt": files{"b": "2"}.Zip(t), "notes": "PK is short"},
			[]string{"hw/a=1", "hw.zip.txt/b=2", "notes=PK is short"},
		},
		"a document that is a zip": {files{"a.docx": "PK\x03\x04"}, []string{"a.docx=PK\x03\x04"}},
		"paths as other zip programs write them": {
			nest(t, 1, files{"/": "", "./a": "1", `b\c`: "2", "\x81": "3"}),
			[]string{"z.zip/a=1", "z.zip/b/c=2", "z.zip/ü=3"},
		},
	} {
		seen, err := visit(test.in.Dir(t))
		require.NoError(t, err, name)
		assert.Equal(t, test.want, seen, name)
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	many := func(n int, prefix string) files {
		f := files{}
		for i := range n {
			f[prefix+strconv.Itoa(i)] = ""
		}
		return f
	}
	longName := strings.Repeat("a", 3000)
	half := many(archive.MaxFiles/2, "").Zip(t)
	for want, in := range map[string]files{
		"../a climbs":            nest(t, 1, files{`..\a`: "", "b": ""}),
		".git/../../a climbs":    nest(t, 1, files{".git/../../a": ""}),
		"b/../../a climbs":       nest(t, 2, files{"/b/../../a": ""}),
		"nested more than 3":     nest(t, 4, files{"a": ""}),
		"nested more than 40":    nest(t, 1, files{strings.Repeat("a/", 41) + "a": ""}),
		"folders are nested":     {strings.Repeat("a/", 41) + "a": ""},
		"more than 10000 files":  {"a.zip": half, "b.zip": half},
		"z.zip: it holds more":   nest(t, 1, many(100, strings.Repeat("a", 60_000))),
		"path of more than 4096": nest(t, 1, nest(t, 1, many(1, longName)).Under(longName)),
		"larger than the limit":  nest(t, 1, files{"a": strings.Repeat(" ", 2<<20)}),
	} {
		_, err := visit(in.Dir(t))
		assert.ErrorContains(t, err, want)
		assert.ErrorAs(t, err, new(*archive.Refusal), want)
	}
}

func TestAnArchiveThatIsTooLargeIsSkipped(t *testing.T) {
	t.Parallel()
	var skipped error
	entries := []archive.Entry{{Path: "a.zip", Size: archive.MaxBytes + 1}}
	require.NoError(t, archive.Visit(entries, nil, func(err error) { skipped = err }))
	assert.ErrorContains(t, skipped, "limit of 64 MiB")
}

func TestReadDoesNotTrustTheListedSize(t *testing.T) {
	t.Parallel()
	entries, err := archive.List(filepath.Join(files{"a": "12345"}.Dir(t), "a"))
	require.NoError(t, err)
	entries[0].Size = 1
	_, err = entries[0].Read(4)
	assert.ErrorContains(t, err, "larger than")
}

func TestLinksAndLegacyNamesOnDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	linkErr := os.Symlink(files{"secret": ""}.Dir(t), filepath.Join(dir, "link"))
	nameErr := os.Mkdir(filepath.Join(dir, "\xdc"), 0o777)
	if linkErr != nil || nameErr != nil {
		t.Skip("this file system has no links, or only Unicode names")
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, "\xdc", "a"), []byte("1"), 0o666))
	seen, err := visit(dir)
	require.NoError(t, err)
	assert.Equal(t, []string{"link is a link", "\xdc/a=1"}, seen)
}

// A zip is refused as the upload's fault, or lists only paths that stay inside it.
func FuzzZip(f *testing.F) {
	f.Add(files{"a/b.go": "package b", "c.zip": files{"d.go": "x", ".git/e": ""}.Zip(f)}.Zip(f))
	f.Add(sample(f, "deflate64.zip"))
	f.Fuzz(func(t *testing.T, data string) {
		open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(data)), nil }
		entries := []archive.Entry{{Path: "z.zip", Size: int64(len(data)), Open: open}}
		err := archive.Visit(entries, func(e archive.Entry) error {
			require.False(t, archive.EscapesRoot(e.Path), e.Path)
			_, err := e.Read(1 << 20)
			return err
		}, func(error) {})
		if err != nil {
			require.ErrorAs(t, err, new(*archive.Refusal))
		}
	})
}
