package archive

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/huffgrade/grader/internal/textfile"
)

// WriteZip writes files to a zip at path. Those that start with #! are marked
// executable, whatever system this is.
func WriteZip(path string, files map[string][]byte) error {
	if !IsZip(path) {
		return fmt.Errorf("%s does not end in .zip; name the file to write, such as %[1]s.zip", path)
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(0o644)
		if bytes.HasPrefix(files[name], []byte("#!")) {
			header.SetMode(0o755)
		}
		w, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := w.Write(files[name]); err != nil {
			return err
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return textfile.Write(path, out.Bytes())
}
