package demo

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

const (
	// maxTextBytes is the size of the largest text that a demo accepts.
	maxTextBytes = 16 << 20
	// stdinTitle is the title of a text that was read from standard input.
	stdinTitle = "standard input"
)

// readText returns the demo's text as UTF-8, with a title that says where the text came from. The source is
// the file that args names, or else stdin if text is piped there, or else the course's own demo text. It
// returns an error if the text is unreadable, too large, blank or not plain text.
func readText(ctx context.Context, c *course.Course, args []string, stdin *os.File) (title, text string, err error) {
	title, data, err := readInput(ctx, c, args, stdin)
	if err != nil {
		return "", "", fmt.Errorf("cannot read the text: %w; name a plain text file", err)
	}
	if len(data) > maxTextBytes {
		return "", "", fmt.Errorf("%s is larger than the limit of %d MiB; use a part of it", title, maxTextBytes>>20)
	}
	text = textfile.Clean(data)
	if strings.Contains(text, "\x00") || strings.HasPrefix(text, "%PDF-") {
		return "", "", fmt.Errorf("%s is not plain text; save it as a .txt file", title)
	}
	if strings.TrimSpace(text) == "" {
		return "", "", fmt.Errorf("%s holds no words; name a file that has some", title)
	}
	return title, text, nil
}

// readInput reads the file that args names, where "-" is stdin. If args is empty, it reads
// stdin when something is piped or redirected there, and otherwise the course's own demo text.
func readInput(
	ctx context.Context, c *course.Course, args []string, stdin *os.File,
) (title string, data []byte, err error) {
	switch {
	case len(args) > 0 && args[0] == "-":
		data, err = readLimited(ctx, stdin)
		return stdinTitle, data, err
	case len(args) > 0:
		data, err = readFileLimited(ctx, args[0])
		return args[0], data, err
	case isPipeOrFile(stdin):
		data, err = readLimited(ctx, stdin)
		if err != nil || len(data) > 0 {
			return stdinTitle, data, err
		}
	}
	data, err = fs.ReadFile(c.FS, c.DemoFile)
	return c.DemoFile, data, err
}

// isPipeOrFile reports whether file is a pipe or a regular file, rather than a device such as a terminal.
func isPipeOrFile(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && (info.Mode()&fs.ModeNamedPipe != 0 || info.Mode().IsRegular())
}

// readFileLimited is like [readLimited], for the file at path.
func readFileLimited(ctx context.Context, path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readLimited(ctx, file)
}

// readLimited reads at most maxTextBytes+1 bytes of r, which is enough to tell that a text is
// too large. It returns as soon as ctx ends, even if r is still waiting for input.
func readLimited(ctx context.Context, r io.Reader) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = io.ReadAll(io.LimitReader(r, maxTextBytes+1))
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
