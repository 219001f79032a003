package platform

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"strings"

	"example.com/huffgrade/grader/internal/submission/archive"
)

// feedbackPage is the name of the file that holds a student's feedback as HTML.
const feedbackPage = "feedback.html"

// Feedback is the feedback for one student, as a web page and as plain text.
type Feedback struct{ HTML, Text []byte }

// FeedbackPath returns the path that a student's feedback must have in a zip of everyone's feedback.
// If the student must be left out of the zip, name is "" and whyNot gives the reason.
// On a platform that accepts no such zip, each student gets a folder, for staff to send by hand.
func (r *Roster) FeedbackPath(s *Student) (name, whyNot string) {
	switch {
	case r.Platform.FeedbackUploadHint == "":
		return s.Key + "/" + feedbackPage, ""
	case s.ownerUncertain:
		return "", "it is not sure whose the upload is"
	case s.displaced:
		return "", "their grade comes from another upload"
	case s.feedbackNames == nil:
		return "", fmt.Sprintf("%s takes no feedback in bulk for this kind of hand-in", r.Platform)
	}
	// A web page is easier to read than plain text, so a name that can hold the page is preferred.
	textName := ""
	for _, candidate := range s.feedbackNames {
		switch feedbackFormatOf(candidate) {
		case pageFormat, archivedPageFormat:
			return candidate, ""
		case textFormat, goCommentsFormat:
			textName = cmp.Or(textName, candidate)
		}
	}
	if textName != "" {
		return textName, ""
	}
	return "", fmt.Sprintf("%s would show the feedback under the name of their own file, "+
		"and the grader cannot write a %s", r.Platform, cmp.Or(path.Ext(s.feedbackNames[0]), "file of that kind"))
}

// FileContent returns the content of a file with the given name that holds the feedback. The name's extension
// decides whether that is the page, an archive with the page in it, the text, or the text as Go comments.
// Any other extension is an error, but [Roster.FeedbackPath] never returns such a name.
func (f Feedback) FileContent(name string) ([]byte, error) {
	switch feedbackFormatOf(name) {
	case pageFormat:
		return f.HTML, nil
	case archivedPageFormat:
		return archiveWriterFor(name)(feedbackPage, f.HTML)
	case textFormat:
		return f.Text, nil
	case goCommentsFormat:
		return asGoComments(f.Text), nil
	}
	return nil, fmt.Errorf("the grader cannot write feedback as a file named %q", name)
}

// A feedbackFormat is a kind of file that feedback can be written as.
type feedbackFormat int

const (
	unsupportedFormat  feedbackFormat = iota
	pageFormat                        // the web page
	archivedPageFormat                // an archive that holds the web page
	textFormat                        // the plain text
	goCommentsFormat                  // a Go file that has the plain text as comments
)

// feedbackFormatOf returns the format that suits the extension of a file's name, or unsupportedFormat.
func feedbackFormatOf(name string) feedbackFormat {
	if archiveWriterFor(name) != nil {
		return archivedPageFormat
	}
	switch strings.ToLower(path.Ext(name)) {
	case ".html", ".htm":
		return pageFormat
	case ".txt", ".md":
		return textFormat
	case ".go":
		return goCommentsFormat
	}
	return unsupportedFormat
}

// archiveWriterFor returns a function that puts one file into the kind of archive that archiveName's
// extension stands for. It returns nil if the grader cannot write an archive of that kind.
func archiveWriterFor(archiveName string) func(name string, data []byte) ([]byte, error) {
	return archive.Wrappers[strings.ToLower(archive.Extension(archiveName))]
}

// asGoComments returns a valid Go file that has each line of text as a comment.
func asGoComments(text []byte) []byte {
	var source []byte
	for line := range bytes.Lines(text) {
		source = append(source, "// "...)
		source = append(source, line...)
	}
	return append(source, "\npackage feedback\n"...)
}
