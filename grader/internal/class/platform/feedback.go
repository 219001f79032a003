package platform

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"strings"

	"example.com/huffgrade/grader/internal/submission/archive"
)

// Feedback is one student's, in two forms.
type Feedback struct{ HTML, Text []byte }

// ReturnName returns what a student's feedback is called in a zip of everyone's,
// or else why it must be left out.
func (r *Roster) ReturnName(s *Student) (name, whyNot string) {
	switch {
	case r.Platform.Upload == "":
		return s.Key + "/feedback.html", ""
	case s.Unsure:
		return "", "it is not sure whose the upload is"
	case s.displaced:
		return "", "their grade is another upload's"
	case s.Returns == nil:
		return "", fmt.Sprintf("%s takes no feedback in bulk for this kind of hand-in", r.Platform)
	}
	// A page is easier to read than text.
	for _, page := range []bool{true, false} {
		for _, name := range s.Returns {
			if dress, isPage := dressFor(name); dress != nil && isPage == page {
				return name, ""
			}
		}
	}
	return "", fmt.Sprintf("%s would show it under the name of their own file, and it cannot be made a %s", r.Platform, cmp.Or(path.Ext(s.Returns[0]), "file of that kind"))
}

// As returns the feedback as the kind of file that name promises. The name is from [Roster.ReturnName].
func (f Feedback) As(name string) ([]byte, error) {
	dress, _ := dressFor(name)
	return dress(f)
}

func dressFor(name string) (dress func(Feedback) ([]byte, error), isPage bool) {
	if wrap := archive.Wrappers[strings.ToLower(archive.Extension(name))]; wrap != nil {
		return func(f Feedback) ([]byte, error) { return wrap("feedback.html", f.HTML) }, true
	}
	switch strings.ToLower(path.Ext(name)) {
	case ".html", ".htm":
		return func(f Feedback) ([]byte, error) { return f.HTML, nil }, true
	case ".txt", ".md":
		return func(f Feedback) ([]byte, error) { return f.Text, nil }, false
	case ".go":
		return func(f Feedback) (comments []byte, _ error) {
			for line := range bytes.Lines(f.Text) {
				comments = append(append(comments, "// "...), line...)
			}
			return append(comments, "\npackage feedback\n"...), nil
		}, false
	}
	return nil, false
}
