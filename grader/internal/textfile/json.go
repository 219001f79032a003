package textfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// ErrDamaged is wrapped by the error of [ReadJSON] if a file does not hold the expected JSON.
var ErrDamaged = errors.New("the file is damaged")

// ReadJSON reads one of the JSON files that the grader stores, all of which have a
// "version" key. It returns nil and no error if the file does not exist.
//
// It returns an error if the version is above maxVersion, and an error that wraps
// [ErrDamaged] if the file has no version or cannot be decoded into a T.
func ReadJSON[T any](path string, maxVersion int) (*T, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	data = []byte(Clean(data))

	var header struct{ Version int }
	if json.Unmarshal(data, &header) == nil && header.Version > maxVersion {
		return nil, fmt.Errorf("%s is of version %d, and this grader reads up to version %d; install a newer grader",
			path, header.Version, maxVersion)
	}
	var content T
	if err := json.Unmarshal(data, &content); err != nil || header.Version < 1 {
		return nil, fmt.Errorf(`%s: %w; restore it from a copy, or replace its text with {"version": %d}`,
			path, ErrDamaged, maxVersion)
	}
	return &content, nil
}

// WriteJSON writes content as indented JSON to the file at path, in the way that [Write] does.
func WriteJSON[T any](path string, content T) error {
	data, err := json.MarshalIndent(content, "", "  ")
	if err != nil {
		return err
	}
	return Write(path, append(data, '\n'))
}
