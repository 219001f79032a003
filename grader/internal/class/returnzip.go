package class

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// writeReturnZip writes return.zip, which holds each student's feedback under the name that the
// platform's bulk upload expects. It prints what to do with the zip, and who had to be left out.
func (p *publisher) writeReturnZip() error {
	var names, leftOut []string
	keyByName := map[string]string{}
	for _, r := range p.rows {
		name, whyNot := p.roster.FeedbackPath(r.Student)
		if _, taken := keyByName[name]; taken || r.Err != nil {
			whyNot = cmp.Or(r.scoreCaveat(), "another upload has the same name")
		}
		if whyNot != "" {
			leftOut = append(leftOut, r.Label()+": "+whyNot)
			continue
		}
		keyByName[name] = r.Key
		names = append(names, name)
	}
	data, err := archive.Zip(names, func(name string) ([]byte, error) { return p.feedbackAs(keyByName[name], name) })
	if err != nil {
		return err
	}

	var description string
	switch site := p.roster.Platform; {
	case names == nil:
		description = "is empty."
	case site.FeedbackUploadHint != "":
		description = fmt.Sprintf("has the feedback. In %s, give it to %s.", site, site.FeedbackUploadHint)
	default:
		description = "has each student's feedback, in a folder of their own for you to send."
	}
	if leftOut != nil {
		description += indentedList(" Left out, for you to send from "+p.folder.path(studentsDir)+":", leftOut)
	}
	return p.writeAndAnnounce(returnFile, data, description)
}

// feedbackAs returns the feedback of the student with this key, as the kind of file that name
// implies. It reads the feedback from disk, so any edits by staff are included.
func (p *publisher) feedbackAs(key, name string) ([]byte, error) {
	html, htmlErr := os.ReadFile(p.folder.path(studentsDir, key, htmlFeedbackFile))
	text, textErr := os.ReadFile(p.folder.path(studentsDir, key, textFeedbackFile))
	if err := errors.Join(htmlErr, textErr); err != nil {
		return nil, err
	}
	return platform.Feedback{HTML: html, Text: text}.FileContent(name)
}
