package archive

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/textfile"
)

// WriteZip writes files, which maps names to content, as a zip at path. The path must end in .zip.
//
// So that nobody's file is lost, WriteZip replaces a file that is not empty only if it is a zip and
// mayReplace returns true for the names in it. mayReplace should recognise the caller's earlier output.
func WriteZip(path string, files map[string][]byte, mayReplace func(names []string) bool) error {
	if !strings.EqualFold(filepath.Ext(path), ".zip") {
		return fmt.Errorf("%s does not end in .zip; name the file to write, such as %[1]s.zip", path)
	}
	if info, err := os.Stat(path); err == nil && info.Size() > 0 {
		if names, err := namesInZip(path); err != nil || !mayReplace(names) {
			return fmt.Errorf("%s exists, and this command did not write it; choose another name, or remove it", path)
		}
	}
	data, err := Zip(slices.Sorted(maps.Keys(files)), func(name string) ([]byte, error) { return files[name], nil })
	if err != nil {
		return err
	}
	return textfile.Write(path, data)
}

// namesInZip returns the names of the files in the zip at path.
func namesInZip(path string) ([]string, error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, file := range archive.File {
		names = append(names, file.Name)
	}
	return names, archive.Close()
}

// Zip returns a zip of the named files, in that order. It calls content for one file at a
// time. A file that starts with #! is marked executable, on every system.
func Zip(names []string, content func(name string) ([]byte, error)) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range names {
		data, err := content(name)
		if err != nil {
			return nil, err
		}
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(0o644)
		if bytes.HasPrefix(data, []byte("#!")) {
			header.SetMode(0o755)
		}
		w, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

// A Wrapper returns an archive that holds a single file, with the given name and data.
type Wrapper func(name string, data []byte) ([]byte, error)

// Wrappers has a [Wrapper] for each format that this grader can write. The keys are
// results of [Extension], in lower case.
var Wrappers = map[string]Wrapper{".zip": wrapInZip}

// wrapInZip is the [Wrapper] that makes a zip.
func wrapInZip(name string, data []byte) ([]byte, error) {
	return Zip([]string{name}, func(string) ([]byte, error) { return data, nil })
}
