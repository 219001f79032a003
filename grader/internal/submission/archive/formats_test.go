package archive_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/submission/archive"
)

// sample returns an archive from testdata. GNU tar and 7-Zip made them all from the same folder.
func sample(tb testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(tb, err)
	return string(data)
}

// longText returns the content of long.txt in the samples. It repeats itself at a distance
// that Deflate64 can reach and Deflate cannot.
func longText() (text string) {
	for i := range 16 {
		text += fmt.Sprintf("%x\n", sha256.Sum256(fmt.Append(nil, i)))
	}
	return text + strings.Repeat("ab", 25_000) + text + strings.Repeat("z", 150_000) + text
}

func TestFormats(t *testing.T) {
	t.Parallel()
	unzipped, err := gzip.NewReader(strings.NewReader(sample(t, "hw.tar.gz")))
	require.NoError(t, err)
	plain, err := io.ReadAll(unzipped)
	require.NoError(t, err)
	all := files{"hw.tar": string(plain), "renamed.zip": sample(t, "hw.7z"), "hw.tar-1.gz": sample(t, "hw.tar.gz")}
	for _, name := range strings.Fields("hw.tar.gz hw.tar.xz hw.tar.bz2 hw.7z deflate64.zip bzip2.zip") {
		all[name] = sample(t, name)
	}
	text := longText()
	for name, data := range all {
		seen, err := visit(files{name: data}.Dir(t))
		require.NoError(t, err, name)
		assert.ElementsMatch(t, []string{name + "/hw/é.go=package a\n", name + "/hw/long.txt=" + text}, seen, name)
	}
}

// tarOf returns a gzipped tar archive of files that are full of zeros. Sizes must be whole MiB.
func tarOf(t *testing.T, headers ...tar.Header) string {
	var out strings.Builder
	packed, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	w := tar.NewWriter(packed)
	for _, header := range headers {
		require.NoError(t, w.WriteHeader(&header))
		for range header.Size >> 20 {
			_, _ = w.Write(make([]byte, 1<<20))
		}
	}
	require.NoError(t, w.Close())
	require.NoError(t, packed.Close())
	return out.String()
}

func TestAnUnreadableArchiveIsReportedAndTheRestIsRead(t *testing.T) {
	t.Parallel()
	locked := []byte(files{"a": "1"}.Zip(t))
	locked[strings.Index(string(locked), "PK\x01\x02")+8] |= 1
	corrupted := strings.Replace(files{"a": "right"}.Zip(t), "right", "wrong", 1)
	link := tarOf(t, tar.Header{Name: "a.go", Typeflag: tar.TypeSymlink, Linkname: "b"})
	huge := tarOf(t, tar.Header{Name: "a", Size: 257 << 20})
	for want, in := range map[string]files{
		"z.zip/a cannot be read: the zip has a password": {"z.zip": string(locked)},
		"cannot be read: zip: checksum":                  {"z.zip": corrupted},
		"compressed by method 98":                        {"z.zip": sample(t, "ppmd.zip")},
		"z.7z: it has a password":                        {"z.7z": sample(t, "locked.7z")},
		"z.7z: it is a damaged 7z":                       {"z.7z": sample(t, "hw.7z")[:100]},
		"z.tgz: it is a damaged gzip":                    {"z.tgz": sample(t, "hw.tar.gz")[:900]},
		"z.zip: it is a RAR archive":                     {"z.zip": "Rar!\x1a\x07\x01\x00"},
		"more than the limit of 256 MiB":                 {"z.tgz": huge},
		"z.tgz/a.go is a link":                           {"z.tgz": link},
	} {
		seen, err := visit(in.With(files{"good": "1"}).Dir(t))
		require.NoError(t, err, want)
		assert.Contains(t, seen, "good=1", want)
		assert.Contains(t, strings.Join(seen, "\n"), want)
	}
}

func TestAnArchiveThatAsksForTooMuchMemoryDoesNotStopTheGrader(t *testing.T) {
	t.Parallel()
	// Make the second header ask for a dictionary of 3 GiB, and correct its checksum.
	greedy := []byte(sample(t, "hw.tar.xz"))
	greedy[bytes.Index(greedy, []byte{0x21, 0x01})+2] = 39
	end := 12 + 4*int(greedy[12])
	binary.LittleEndian.PutUint32(greedy[end:], crc32.ChecksumIEEE(greedy[12:end]))

	// The converter may fail, or may finish without touching the memory. The other file is read either way.
	seen, err := visit(files{"z.txz": string(greedy), "good": "1"}.Dir(t))
	require.NoError(t, err)
	assert.Contains(t, seen, "good=1")
}

func TestATarWithAbsolutePathsAndNoExtensionIsRead(t *testing.T) {
	t.Parallel()
	seen, err := visit(files{"hw": tarOf(t, tar.Header{Name: "/home/ann/a"})}.Dir(t))
	require.NoError(t, err)
	assert.Equal(t, []string{"hw/home/ann/a="}, seen)
}

func TestATarWithAnUnsafePathIsRefused(t *testing.T) {
	t.Parallel()
	_, err := visit(files{"z.tgz": tarOf(t, tar.Header{Name: "b/../../a"})}.Dir(t))
	assert.ErrorContains(t, err, "climbs")
}

func TestNamesInOldCodePages(t *testing.T) {
	t.Parallel()
	// The bytes are from Python's codecs.
	for _, test := range []struct{ page, raw, want string }{
		{"Shift-JIS", "\x8c\xdc\x8f\x5c\x97\x92", "五十嵐"},
		{"Big5", "\xb3\x5c", "許"},
		{"Big5", "\xb3\x5c\xa7\xd3\xa6\x77", "許志安"},
		{"GBK", "\xd5\xc5\xce\xb0", "张伟"},
		{"EUC-KR", "\xb1\xe8\xb9\xce\xc1\xd8", "김민준"},
		{"CP850", "M\x81ller", "Müller"},
		{"CP850", "Jo\xc6o S\x9bren", "João Søren"},
		{"CP866", "\x88\xa2\xa0\xad\xae\xa2", "Иванов"},
		{"Windows-1252", "Andr\xe9 G\xfcnther", "André Günther"},
	} {
		data := files{test.raw + "/a.go": "", test.raw + `\b.go`: "", "é/c.go": ""}.Zip(t)
		entries, err := archive.Unzip(strings.NewReader(data), int64(len(data)), 1<<20)
		require.NoError(t, err)
		var seen []string
		for _, e := range entries {
			seen = append(seen, e.Path+" "+e.GuessedCodePage)
		}
		want := []string{test.want + "/a.go " + test.page, test.want + "/b.go " + test.page, "é/c.go "}
		assert.ElementsMatch(t, want, seen)
	}
}

func TestTheUnicodePathFieldIsUsedUnlessItIsStale(t *testing.T) {
	t.Parallel()
	const (
		raw  = "Zo\x89/a"
		name = "许/a"
	)
	current := crc32.ChecksumIEEE([]byte(raw))
	for checksum, want := range map[uint32]archive.Entry{
		current:     {Path: "许/a"},
		current + 1: {Path: "Zoë/a", GuessedCodePage: "CP850"},
	} {
		field := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(name)), 0, 1}, checksum)
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		_, err := w.CreateHeader(&zip.FileHeader{Name: raw, Extra: append(field, name...)})
		require.NoError(t, err)
		require.NoError(t, w.Close())
		entries, err := archive.Unzip(bytes.NewReader(out.Bytes()), int64(out.Len()), 1<<20)
		require.NoError(t, err)
		assert.Equal(t, want, archive.Entry{Path: entries[0].Path, GuessedCodePage: entries[0].GuessedCodePage})
	}
}
