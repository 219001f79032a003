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

// WriteZip writes files to a zip at path. It replaces a zip only if ours says, of the
// names in it, that an earlier call wrote it.
func WriteZip(path string, files map[string][]byte, ours func(names []string) bool) error {
	if !strings.EqualFold(filepath.Ext(path), ".zip") {
		return fmt.Errorf("%s does not end in .zip; name the file to write, such as %[1]s.zip", path)
	}
	if info, err := os.Stat(path); err == nil && info.Size() > 0 {
		old, err := zip.OpenReader(path)
		var names []string
		if err == nil {
			for _, file := range old.File {
				names = append(names, file.Name)
			}
			err = old.Close()
		}
		if err != nil || !ours(names) {
			return fmt.Errorf("%s exists, and this command did not write it; choose another name, or remove it", path)
		}
	}
	data, err := Zip(slices.Sorted(maps.Keys(files)), func(name string) ([]byte, error) { return files[name], nil })
	if err != nil {
		return err
	}
	return textfile.Write(path, data)
}

// Zip returns a zip of files, whose content it asks for one at a time. Those
// that start with #! are marked executable, whatever system this is.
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

// A Wrapper makes an archive of one file.
type Wrapper func(name string, data []byte) ([]byte, error)

// Wrappers are the kinds that can be made, by [Extension] in lower case.
var Wrappers = map[string]Wrapper{".zip": func(name string, data []byte) ([]byte, error) {
	return Zip([]string{name}, func(string) ([]byte, error) { return data, nil })
}}
