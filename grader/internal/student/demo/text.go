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

const maxTextBytes = 16 << 20

// readText returns the text in the file that args name, on standard input, or of the course.
func readText(ctx context.Context, c *course.Course, args []string) (title, text string, err error) {
	var data []byte
	stdin, _ := os.Stdin.Stat()
	switch piped := stdin != nil && (stdin.Mode()&fs.ModeNamedPipe != 0 || stdin.Mode().IsRegular()); {
	case len(args) == 1 && args[0] != "-":
		var file *os.File
		if file, err = os.Open(args[0]); err == nil {
			defer file.Close()
			data, err = readSome(ctx, file)
		}
		title = args[0]
	case len(args) == 1 || piped:
		title = "standard input"
		data, err = readSome(ctx, os.Stdin)
	}
	if len(args) == 0 && len(data) == 0 && err == nil {
		title = c.DemoFile
		data, err = fs.ReadFile(c.FS, c.DemoFile)
	}
	text = textfile.Clean(data)
	switch {
	case err != nil:
		return "", "", fmt.Errorf("cannot read the text: %w; name a plain text file", err)
	case len(data) > maxTextBytes:
		return "", "", fmt.Errorf("%s is larger than the limit of %d MiB; use a part of it", title, maxTextBytes>>20)
	case strings.Contains(text, "\x00"), strings.HasPrefix(text, "%PDF-"):
		return "", "", fmt.Errorf("%s is not plain text; save it as a .txt file", title)
	case strings.TrimSpace(text) == "":
		return "", "", fmt.Errorf("%s holds no words; name a file that has some", title)
	}
	return title, text, nil
}

// readSome reads to just past the limit, unless the user gives up first.
func readSome(ctx context.Context, r io.Reader) ([]byte, error) {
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
