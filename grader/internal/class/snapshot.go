package class

import (
	"cmp"
	"errors"
	"os"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/textfile"
)

// A snapshot is what a run stores about the whole class, for the next run to compare with.
type snapshot struct {
	Version int `json:"version"`
	// Grades holds the grades of the last run that finished, by student key. It is nil until a run finishes.
	Grades map[string]gradeRecord `json:"grades"`
	// Files has the checksum of each class file and of each file in the similarity folder. It is nil if the grading
	// folder has no record of them.
	Files checksums `json:"files"`
}

// A gradeRecord is a student's score and what it came from, which is enough to explain a later change.
type gradeRecord struct {
	Name        string             `json:"name"`
	ID          string             `json:"id"`
	Final       *report.Final      `json:"final"`     // nil if the student could not be graded
	Earned      float64            `json:"earned"`    // the score before any penalty or adjustment
	Exercises   map[string]float64 `json:"exercises"` // the score of each exercise, by name
	Fingerprint fingerprint        `json:"causes"`
	ManualScore string             `json:"by_hand,omitempty"` // a different score that somebody typed into grades.csv
}

// gradeRecordOf returns the record of a row that was graded on the selected exercises.
func (s selection) gradeRecordOf(r row) gradeRecord {
	record := gradeRecord{
		Name:        r.Name,
		ID:          r.ID,
		Earned:      r.Score,
		Exercises:   map[string]float64{},
		Fingerprint: r.fingerprint,
	}
	if r.HasScore() {
		record.Final = &r.Final
	}
	for i, score := range r.ExerciseScores {
		record.Exercises[s.exercises[i].Name] = score
	}
	return record
}

// writtenScore returns the final score as the grader writes it in grades.csv, or "" if there is none.
func (g gradeRecord) writtenScore() string {
	if g.Final == nil {
		return ""
	}
	return plain.Points(g.Final.Score)
}

// effectiveScore returns the score that was typed into grades.csv if there is one, and otherwise writtenScore.
func (g gradeRecord) effectiveScore() string { return cmp.Or(g.ManualScore, g.writtenScore()) }

// readSnapshot returns the snapshot of the last run. If that file is missing or damaged,
// it returns as much of a snapshot as can be rebuilt from the students' files.
func (f *gradingFolder) readSnapshot() (snapshot, error) {
	stored, err := textfile.ReadJSON[snapshot](f.path(snapshotFile), formatVersion)
	if stored != nil {
		return *stored, nil
	}
	if err != nil && !errors.Is(err, textfile.ErrDamaged) {
		return snapshot{}, err
	}
	return snapshot{Version: formatVersion, Grades: f.recoverGrades()}, nil
}

// recoverGrades returns a record, without an ID or a fingerprint, for each student who has
// both a summary and a report. It returns nil if there is no such student.
func (f *gradingFolder) recoverGrades() map[string]gradeRecord {
	grades := map[string]gradeRecord{}
	entries, _ := os.ReadDir(f.path(studentsDir))
	for _, entry := range entries {
		key := entry.Name()
		stored := f.readSummary(key)
		r, _ := textfile.ReadJSON[report.Report](f.path(studentsDir, key, reportFile), report.Version)
		if stored == nil || r == nil {
			continue
		}
		record := gradeRecord{
			Name:      r.Student,
			Final:     cmp.Or(r.Final, &report.Final{Score: stored.Score}),
			Earned:    stored.Score,
			Exercises: map[string]float64{},
		}
		for _, e := range r.Exercises {
			record.Exercises[e.Name] = e.Score
		}
		grades[key] = record
	}
	if len(grades) == 0 {
		return nil
	}
	return grades
}

// recordManualScores sets ManualScore for each student whose score in the grades.csv at path is
// not the one that the grader wrote. It ignores an unreadable file, a score that is not a number,
// and a row that does not identify exactly one student.
func (s snapshot) recordManualScores(path string) {
	table, err := sheet.Read(path)
	if err != nil || len(table.Rows) == 0 {
		return
	}
	header := table.Rows[0]
	scoreColumn := header.FindColumn(scoreHeading)
	if scoreColumn < 0 {
		return
	}
	var students []*platform.Student
	for key, record := range s.Grades {
		students = append(students, &platform.Student{Key: key, Name: record.Name, ID: record.ID})
	}
	for _, cells := range table.Rows[1:] {
		matches := term.FindStudents(students, cells.Cell(header.FindColumn(studentHeading)))
		if len(matches) > 1 {
			matches = term.FindStudents(matches, cells.Cell(header.FindColumn(idHeading)))
		}
		score, isNumber := sheet.ParseNumber(cells.Cell(scoreColumn))
		if !isNumber || len(matches) != 1 {
			continue
		}
		key := matches[0].Key
		if record := s.Grades[key]; record.writtenScore() != plain.Points(score) {
			record.ManualScore = plain.Points(score)
			s.Grades[key] = record
		}
	}
}
