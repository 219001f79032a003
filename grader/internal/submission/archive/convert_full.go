package archive

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/bodgit/sevenzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// These formats say how much memory to take, and a few bytes can ask for any amount.
// So the program runs itself to make a zip of one, and that process may die of it.
const (
	maxHeap = 160 << 20
	maxTime = 2 * time.Minute
)

// How a converter ends, besides 0. Go's own crashes give 2.
const (
	exitMachine = 3 + iota
	exitRefused
)

func init() {
	toZip = convertApart
	zip.RegisterDecompressor(9, func(r io.Reader) io.ReadCloser { return io.NopCloser(newInflater(r)) })
	zip.RegisterDecompressor(12, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	Converter.Main = func(args []string) int { return converterMain(args[0], args[1]) }
}

func convertApart(kind string, archive, zip *os.File, single string) error {
	if _, err := archive.Seek(0, io.SeekStart); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), maxTime)
	defer cancel()
	var said strings.Builder
	cmd, err := Converter.Command(ctx, kind, strings.ReplaceAll(single, "\x00", ""))
	if err != nil {
		return err
	}
	cmd.Env = append(os.Environ(), cmd.Env...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = archive, zip, &said
	exit, ended := errors.AsType[*exec.ExitError](cmd.Run())
	switch {
	case cmd.ProcessState != nil && cmd.ProcessState.Success():
		return nil
	case !ended, exit.ExitCode() == exitMachine, exit.ExitCode() < 0 && ctx.Err() == nil:
		return fmt.Errorf("unpacking a %s archive failed: %s", kind, cmp.Or(said.String(), "the process did not run to its end"))
	case exit.ExitCode() == exitRefused:
		return unreadablef("%.200s", said.String())
	}
	return unreadablef("it is a damaged %s archive", kind)
}

func converterMain(kind, single string) int {
	say := func(code int, text string) int {
		_, _ = os.Stderr.WriteString(text)
		return code
	}
	go func() {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for range time.Tick(5 * time.Millisecond) {
			if metrics.Read(heap); heap[0].Value.Uint64() > maxHeap {
				os.Exit(say(exitRefused, "it takes too much memory to unpack; hand in a zip"))
			}
		}
	}()
	out := bufio.NewWriter(os.Stdout)
	c := converter{zip: zip.NewWriter(out), left: maxUnpacked}
	err := errors.Join(c.convert(kind, single, os.Stdin), c.zip.Close())
	if err := out.Flush(); err != nil {
		return say(exitMachine, err.Error())
	}
	if locked, ok := errors.AsType[*sevenzip.ReadError](err); ok && locked.Encrypted {
		return say(exitRefused, "it has a password")
	} else if refusal, ok := errors.AsType[*Refusal](err); ok {
		return say(exitRefused, refusal.Why)
	} else if err != nil {
		return say(exitRefused, "it is a damaged "+kind+" archive")
	}
	return 0
}

type converter struct {
	zip   *zip.Writer
	left  int64 // bytes
	files int
}

// convert calls what it finds single, if that is one compressed file.
func (c *converter) convert(kind, single string, file *os.File) (err error) {
	var r io.Reader = bufio.NewReader(file)
	switch kind {
	case "7z":
		return c.sevenZip(file)
	case "gzip":
		r, err = gzip.NewReader(r)
	case "bzip2":
		r = bzip2.NewReader(r)
	case "xz":
		r, err = xz.NewReader(r)
	case "zstd":
		r, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
	}
	if err != nil {
		return err
	}
	content := bufio.NewReader(r)
	if head, _ := content.Peek(262); kind != "tar" && !strings.HasSuffix(string(head), "ustar") {
		return c.add(single, 0, content)
	}
	for archive := tar.NewReader(content); ; {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			// The checksum comes last.
			_, err = io.Copy(io.Discard, io.LimitReader(content, c.left))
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
		if err := c.add(header.Name, mode, archive); err != nil {
			return err
		}
	}
}

func (c *converter) sevenZip(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	archive, err := sevenzip.NewReader(file, info.Size())
	if err != nil {
		return err
	}
	for _, file := range archive.File {
		r, err := file.Open()
		if err != nil {
			return err
		}
		sum := crc32.NewIEEE()
		if err := errors.Join(c.add(file.Name, file.Mode(), io.TeeReader(r, sum)), r.Close()); err != nil {
			return err
		}
		// The library leaves this to its caller.
		if file.CRC32 != 0 && file.CRC32 != sum.Sum32() {
			return Refusef("it is a damaged 7z archive, or has a password")
		}
	}
	return nil
}

func (c *converter) add(name string, mode fs.FileMode, content io.Reader) error {
	// Litter and folders count here, so this is looser than the limit that [Visit] holds.
	if c.files++; c.files > 10*MaxFiles {
		return errTooMany
	}
	header := &zip.FileHeader{Name: name}
	if header.SetMode(mode & fs.ModeSymlink); mode.IsDir() {
		header.Name = strings.TrimSuffix(name, "/") + "/"
	}
	w, err := c.zip.CreateHeader(header)
	if err != nil {
		return err
	}
	n, err := io.Copy(w, io.LimitReader(content, c.left+1))
	if c.left -= n; c.left < 0 {
		return Refusef("it unpacks to more than the limit of %d MiB", maxUnpacked>>20)
	}
	return err
}
