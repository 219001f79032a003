package archive

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/bodgit/sevenzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxConverterHeap is how many bytes of memory the converter may use.
const maxConverterHeap = 160 << 20

func init() { Converter.Main = converterMain }

// converterMain is the main function of the [Converter]. It reads an archive from standard
// input, writes a zip to standard output, and returns the exit code. The arguments are the
// archive's format, and the name to use if the input is a single compressed file.
func converterMain(args []string) int {
	kind := format(args[0])
	singleFileName := args[1]
	go exitOnHeapLimit()

	out := bufio.NewWriter(os.Stdout)
	builder := zipBuilder{zip: zip.NewWriter(out), bytesLeft: maxUnpackedBytes}
	convertErr := errors.Join(builder.addArchive(os.Stdin, kind, singleFileName), builder.zip.Close())
	if err := out.Flush(); err != nil {
		fmt.Fprint(os.Stderr, err)
		return exitMachineFailure
	}
	if convertErr != nil {
		fmt.Fprint(os.Stderr, refusalReason(convertErr, kind))
		return exitRefused
	}
	return 0
}

// exitOnHeapLimit watches the heap, and ends the process when it grows past maxConverterHeap.
// It never returns.
func exitOnHeapLimit() {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for range time.Tick(5 * time.Millisecond) {
		metrics.Read(heap)
		if heap[0].Value.Uint64() > maxConverterHeap {
			fmt.Fprint(os.Stderr, "it takes too much memory to unpack; hand in a zip")
			os.Exit(exitRefused)
		}
	}
}

// refusalReason returns what to tell a student about an error in unpacking their archive.
func refusalReason(err error, kind format) string {
	if readErr, ok := errors.AsType[*sevenzip.ReadError](err); ok && readErr.Encrypted {
		return "it has a password"
	}
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return refusal.Reason
	}
	return fmt.Sprintf("it is a damaged %s archive", kind)
}

// A zipBuilder copies files into an uncompressed zip, up to a limit on their number and size.
type zipBuilder struct {
	zip       *zip.Writer
	bytesLeft int64 // how much more content may be added
	fileCount int
}

// addArchive adds every file of the archive in file. If file turns out to be one compressed
// file and not an archive, addArchive adds its content under singleFileName.
func (b *zipBuilder) addArchive(file *os.File, kind format, singleFileName string) error {
	if kind == format7z {
		return b.add7z(file)
	}
	decompressed, err := decompress(bufio.NewReader(file), kind)
	if err != nil {
		return err
	}
	content := bufio.NewReader(decompressed)
	head, _ := content.Peek(tarMagicOffset + len(tarMagic))
	if kind == formatTar || strings.HasSuffix(string(head), tarMagic) {
		return b.addTar(content)
	}
	return b.addFile(singleFileName, 0, content)
}

// decompress returns a reader of the decompressed content of r. It returns r itself
// if kind is not a compression format.
func decompress(r io.Reader, kind format) (io.Reader, error) {
	switch kind {
	case formatGzip:
		return gzip.NewReader(r)
	case formatBzip2:
		return bzip2.NewReader(r), nil
	case formatXz:
		return xz.NewReader(r)
	case formatZstd:
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
	}
	return r, nil
}

// addTar adds every file of the tar archive in content. A hard link becomes a symbolic link.
func (b *zipBuilder) addTar(content io.Reader) error {
	archive := tar.NewReader(content)
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			// A decompressor verifies its checksum only when it is read to the end.
			_, err = io.Copy(io.Discard, io.LimitReader(content, b.bytesLeft))
			return err
		case err != nil && !errors.Is(err, tar.ErrInsecurePath):
			return err
		case header.Typeflag == tar.TypeXGlobalHeader:
			continue
		}
		mode := header.FileInfo().Mode()
		if header.Typeflag == tar.TypeLink {
			mode = fs.ModeSymlink
		}
		if err := b.addFile(header.Name, mode, archive); err != nil {
			return err
		}
	}
}

// add7z adds every file of the 7z archive in file, and verifies their checksums.
func (b *zipBuilder) add7z(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	archive, err := sevenzip.NewReader(file, info.Size())
	if err != nil {
		return err
	}
	for _, member := range archive.File {
		content, err := member.Open()
		if err != nil {
			return err
		}
		checksum := crc32.NewIEEE()
		err = b.addFile(member.Name, member.Mode(), io.TeeReader(content, checksum))
		if err := errors.Join(err, content.Close()); err != nil {
			return err
		}
		// The library leaves this check to its caller.
		if member.CRC32 != 0 && member.CRC32 != checksum.Sum32() {
			return Refusef("it is a damaged 7z archive, or has a password")
		}
	}
	return nil
}

// addFile adds one file, folder or symbolic link, according to mode.
// It returns a [*Refusal] if the zip would then be past a limit.
func (b *zipBuilder) addFile(name string, mode fs.FileMode, content io.Reader) error {
	// Junk and folders count here, so this limit is looser than the one that [Visit] applies.
	b.fileCount++
	if b.fileCount > 10*MaxFiles {
		return errTooManyFiles
	}
	if mode.IsDir() {
		name = strings.TrimSuffix(name, "/") + "/"
	}
	header := &zip.FileHeader{Name: name}
	header.SetMode(mode & fs.ModeSymlink)
	w, err := b.zip.CreateHeader(header)
	if err != nil {
		return err
	}
	copied, err := io.Copy(w, io.LimitReader(content, b.bytesLeft+1))
	b.bytesLeft -= copied
	if b.bytesLeft < 0 {
		return Refusef("it unpacks to more than the limit of %d MiB", maxUnpackedBytes>>20)
	}
	return err
}
