package textfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// ErrDamaged means that a file is not the JSON that it should be.
var ErrDamaged = errors.New("the file is damaged")

// ReadJSON reads a file that the grader keeps, or returns nil if there is none.
// Each has a "version", and one past newest is refused.
func ReadJSON[T any](path string, newest int) (*T, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	data = []byte(Clean(data))
	var head struct{ Version int }
	var content T
	if json.Unmarshal(data, &head) == nil && head.Version > newest {
		return nil, fmt.Errorf("%s is of version %d, and this grader reads up to version %d; install a newer grader", path, head.Version, newest)
	}
	if err := json.Unmarshal(data, &content); err != nil || head.Version < 1 {
		return nil, fmt.Errorf(`%s: %w; restore it from a copy, or replace its text with {"version": %d}`, path, ErrDamaged, newest)
	}
	return &content, nil
}

// WriteJSON replaces the file at path all at once.
func WriteJSON[T any](path string, content T) error {
	data, err := json.MarshalIndent(content, "", "  ")
	if err != nil {
		return err
	}
	return Write(path, append(data, '\n'))
}
