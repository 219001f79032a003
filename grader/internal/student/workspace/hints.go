package workspace

import (
	"errors"
	"os"
	"path/filepath"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

type hintRecord struct {
	Version int            `json:"version"`
	Shown   map[string]int `json:"shown"` // how many, by exercise
}

// NextHint counts one more of e's hints as shown, and returns how many are.
// Once all have been, it returns one more than there are.
func NextHint(c *course.Course, e *course.Exercise) (int, error) {
	file := filepath.Join(c.Dir, hintsFile)
	if c.Dir == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return 0, errors.New("there is nowhere to note which hints you have seen; make a workspace with grader init DIR")
		}
		file = filepath.Join(cache, "huffgrade", "hints.json")
	}
	record, err := textfile.ReadJSON[hintRecord](file, version)
	if err != nil && !errors.Is(err, textfile.ErrDamaged) {
		return 0, err
	}
	if record == nil || record.Shown == nil {
		record = &hintRecord{version, map[string]int{}}
	}
	record.Shown[e.Name] = min(max(0, record.Shown[e.Name]), len(e.Hints)) + 1
	return record.Shown[e.Name], textfile.WriteJSON(file, record)
}
