package class

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// publish writes the files about the whole class, and says what they are.
func (c *class) publish(rows []row) (err error) {
	now := standing{Version: version, Grades: c.out.last.Grades, Files: ledger{}}
	defer func() { err = errors.Join(err, textfile.WriteJSON(c.out.path(standingFile), now)) }()
	c.written = now.Files
	c.tellTotals(rows)
	for _, step := range []func([]row) error{c.writeGrades, c.writeIndex, c.writeChanges, c.writeGradebook, c.writeReturn, c.writeSimilarity} {
		if err := step(rows); err != nil {
			return err
		}
	}
	now.Grades = map[string]grade{}
	for _, r := range rows {
		now.Grades[r.Key] = c.gradeOf(r)
	}
	return nil
}

// write writes one of the whole class's files, and says so if there is a remark to follow its name.
func (c *class) write(name string, data []byte, remark string) error {
	c.written[name] = checksum(data)
	err := textfile.Write(c.out.path(name), data)
	if err == nil && remark != "" {
		c.Printf("%s %s", c.out.path(name), remark)
	}
	return err
}

func (c *class) tellTotals(rows []row) {
	reused := 0
	var troubled []string
	for _, r := range rows {
		if r.reused {
			reused++
		}
		troubles := slices.Clone(r.Warnings)
		if r.Unread && !r.Final.SetByStaff {
			troubles = append(troubles, r.trouble())
		}
		if troubles != nil {
			troubled = append(troubled, r.Label()+": "+strings.Join(troubles, "; "))
		}
	}
	c.Printf("%s, from %s; %d unchanged since the last run.", plain.Plural(len(rows), "student"), c.roster.Platform, reused)
	if troubled != nil {
		c.Printf("%s", list("Check these yourself, since their scores may be wrong:", troubled))
	}
	if absent := c.out.absent(rows); absent != nil {
		c.Printf("Not in this export, so not in the grades, but still in the folder: %s", strings.Join(absent, ", "))
	}
}

func list(heading string, items []string) string {
	return strings.Join(append([]string{heading}, items...), "\n  ")
}

func (c *class) writeChanges(rows []row) error {
	if c.out.last.Grades == nil {
		return nil
	}
	changes := c.changes(rows)
	data, err := sheet.Encode(append([][]string{{"student", "before", "after", "why", "id"}}, changes...))
	if err == nil {
		err = c.write(changesFile, data, "has "+plain.Plural(len(changes), "score")+" that moved.")
	}
	return err
}

func (c *class) writeReturn(rows []row) error {
	var names, left []string
	owners := map[string]row{}
	for _, r := range rows {
		name, whyNot := c.roster.ReturnName(r.Student)
		if _, taken := owners[name]; taken || r.Err != nil {
			whyNot = cmp.Or(r.trouble(), "another upload has the same name")
		}
		if whyNot != "" {
			left = append(left, r.Label()+": "+whyNot)
		} else {
			owners[name], names = r, append(names, name)
		}
	}
	data, err := archive.Zip(names, func(name string) ([]byte, error) {
		page, pageErr := os.ReadFile(c.out.path(studentsDir, owners[name].Key, "feedback.html"))
		text, textErr := os.ReadFile(c.out.path(studentsDir, owners[name].Key, "feedback.txt"))
		data, err := platform.Feedback{HTML: page, Text: text}.As(name)
		return data, errors.Join(pageErr, textErr, err)
	})
	if err != nil {
		return err
	}
	remark := "has each student's feedback, in a folder of their own for you to send."
	if from := c.roster.Platform; names == nil {
		remark = "is empty."
	} else if from.Upload != "" {
		remark = fmt.Sprintf("has the feedback. In %s, give it to %s.", from, from.Upload)
	}
	if left != nil {
		remark += list(" Left out, for you to send from "+c.out.path(studentsDir)+":", left)
	}
	return c.write(returnFile, data, remark)
}
