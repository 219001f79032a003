package workspace

import (
	"errors"
	"os"
	"path/filepath"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

// A hintRecord is the stored file that says which hints the student has seen.
type hintRecord struct {
	Version int            `json:"version"`
	Shown   map[string]int `json:"shown"` // the latest result of NextHint, by exercise
}

// NextHint returns the number of the hint of e to show now, counting from 1, and records that
// the hint has been shown. Once every hint has been shown, it returns len(e.Hints)+1 each time.
// If the record is damaged, the count starts again.
func NextHint(c *course.Course, e *course.Exercise) (int, error) {
	file, err := hintRecordPath(c)
	if err != nil {
		return 0, err
	}
	record, err := textfile.ReadJSON[hintRecord](file, formatVersion)
	if err != nil && !errors.Is(err, textfile.ErrDamaged) {
		return 0, err
	}
	if record == nil || record.Shown == nil {
		record = &hintRecord{Version: formatVersion, Shown: map[string]int{}}
	}
	alreadyShown := min(max(0, record.Shown[e.Name]), len(e.Hints))
	record.Shown[e.Name] = alreadyShown + 1
	return record.Shown[e.Name], textfile.WriteJSON(file, record)
}

// hintRecordPath returns where the [hintRecord] of c is stored: in the course's folder, or in
// the user's cache folder if c is the built-in course.
func hintRecordPath(c *course.Course) (string, error) {
	if c.Dir != "" {
		return filepath.Join(c.Dir, hintsFile), nil
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", errors.New(
			"there is nowhere to note which hints you have seen; make a workspace with grader init DIR")
	}
	return filepath.Join(cache, "huffgrade", "hints.json"), nil
}
