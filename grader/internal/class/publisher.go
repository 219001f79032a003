package class

import (
	"errors"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/textfile"
)

// A publisher writes the class files of one run, after every student has been graded.
type publisher struct {
	*classRun
	rows    []row
	written checksums // of the files that have been written so far
}

// publish prints the totals, writes the class files and the similarity folder, and stores a snapshot
// for the next run. If a file cannot be written, the snapshot keeps the grades of the last run, so that
// the next changes.csv still compares with the last run that finished.
func (c *classRun) publish(rows []row) error {
	p := &publisher{classRun: c, rows: rows, written: checksums{}}
	p.printTotals()
	err := p.writeAll()

	next := snapshot{Version: formatVersion, Grades: c.folder.previous.Grades, Files: p.written}
	if err == nil {
		next.Grades = map[string]gradeRecord{}
		for _, r := range rows {
			next.Grades[r.Key] = c.gradeRecordOf(r)
		}
	}
	return errors.Join(err, textfile.WriteJSON(c.folder.path(snapshotFile), next))
}

// writeAll writes each class file and the similarity folder, and stops at the first error.
func (p *publisher) writeAll() error {
	for _, write := range []func() error{
		p.writeGrades, p.writeIndex, p.writeChanges, p.writeGradebook, p.writeReturnZip, p.writeSimilarity,
	} {
		if err := write(); err != nil {
			return err
		}
	}
	return nil
}

// write writes the named file of the grading folder, and records its checksum.
func (p *publisher) write(name string, data []byte) error {
	p.written[name] = checksum(data)
	return textfile.Write(p.folder.path(name), data)
}

// writeAndAnnounce writes the named file of the grading folder and records its checksum. It then prints the file's
// path followed by description, which must complete the sentence, as "has the grades." does.
func (p *publisher) writeAndAnnounce(name string, data []byte, description string) error {
	if err := p.write(name, data); err != nil {
		return err
	}
	p.Printf("%s %s", p.folder.path(name), description)
	return nil
}

// printTotals prints how many students there are and how many results were reused. It then lists
// the students whose scores may be wrong, and those from earlier runs who are missing from this one.
func (p *publisher) printTotals() {
	reused := 0
	var toCheck []string
	for _, r := range p.rows {
		if r.reused {
			reused++
		}
		warnings := slices.Clone(r.Warnings)
		if r.Unread && !r.Final.SetByStaff {
			warnings = append(warnings, r.scoreCaveat())
		}
		if warnings != nil {
			toCheck = append(toCheck, r.Label()+": "+strings.Join(warnings, "; "))
		}
	}
	p.Printf("%s, from %s; %d unchanged since the last run.",
		plain.Plural(len(p.rows), "student"), p.roster.Platform, reused)
	if toCheck != nil {
		p.Printf("%s", indentedList("Check these yourself, since their scores may be wrong:", toCheck))
	}
	if former := p.folder.formerStudents(p.rows); former != nil {
		p.Printf("These students are not in this download, so they are not in the grades, "+
			"but their old files are still in the folder: %s", strings.Join(former, ", "))
	}
}
