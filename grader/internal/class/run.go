package class

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/textfile"
)

// Options are what "grader grade" is asked to do.
type Options struct {
	Out, Platform, Sandbox               string
	Gradebook, Column                    string
	Due, Late, Adjust                    string
	Only                                 []string
	FollowThrough, ShowHidden, NoSandbox bool
}

// Run grades every student of an export.
func Run(ctx context.Context, env grading.Env, export string, o Options) error {
	terms, book, err := o.readSheets()
	if err != nil {
		return err
	}
	var box sandbox.Sandbox
	if !o.NoSandbox {
		if box, err = sandbox.Choose(o.Sandbox, sandbox.Detect(), true); err != nil {
			return err
		}
	}
	g, err := env.OpenIn(ctx, box, course.Options{Hidden: true})
	if err != nil {
		return err
	}
	defer g.Close()
	if box.IsWasm() {
		env.Logf("Students' code runs in WebAssembly, with no files and no network. That takes a few seconds for each.")
	}
	c, err := newClass(env.Console, g, o)
	if err != nil {
		return err
	}
	roster, passedOver, err := readDownload(export, g.Course.Order, book, o)
	if err != nil {
		return err
	}
	defer roster.Close()
	c.terms, c.book, c.roster = terms, book, roster
	if err := c.identify(passedOver); err != nil {
		return err
	}
	if c.out, err = claim(o.Out); err != nil {
		return err
	}
	if !g.Course.HasHidden {
		c.Logf("This course has no hidden cases. If it is a student's workspace, give --course with the instructor's.")
	}
	if c.doubt, err = trySolutions(ctx, c.Console, g, c.only); err != nil {
		return err
	}
	rows, err := c.gradeAll(ctx)
	if err == nil {
		err = c.publish(rows)
	}
	if err != nil {
		return fmt.Errorf("%w\nWhat was graded is kept. Mend that and run the same command, and it carries on", err)
	}
	if c.doubt != "" {
		c.Printf("%s", c.doubt)
	}
	for _, r := range rows {
		if r.Err != nil {
			err = errors.Join(err, fmt.Errorf("%s could not be graded; run the command again once this is mended: %w", plain.EscapeLine(r.Name), r.Err))
		}
	}
	return err
}

func (o Options) readSheets() (terms *term.Terms, book *platform.Book, err error) {
	for _, name := range wholeClass {
		for _, given := range []string{o.Gradebook, o.Adjust} {
			if textfile.Same(given, filepath.Join(o.Out, name)) {
				return nil, nil, fmt.Errorf("%s is a file that the grader writes; name one that you downloaded or made, and keep it elsewhere", given)
			}
		}
	}
	if o.Gradebook == "" && o.Column != "" {
		return nil, nil, errors.New("--column is for a gradebook; give --gradebook FILE too")
	}
	if terms, err = term.Read(o.Due, o.Late, o.Adjust); err == nil && o.Gradebook != "" {
		book, err = platform.ReadBook(o.Gradebook, o.Column)
	}
	return terms, book, err
}

// identify settles who is who and who is late, and says so before anything is graded.
func (c *class) identify(passedOver []string) error {
	roster := c.roster
	remarks, err := c.terms.Assign(roster, c.book, c.maxScore)
	if err != nil {
		return err
	}
	c.Printf("Read as a download of %s, with %s. If that is wrong, give --platform.", roster.Platform, plain.Plural(len(roster.Students), "student"))
	if passedOver != nil {
		c.Printf("Passed over, as grading folders: %s", some(passedOver))
	}
	c.remarks = append(c.terms.Mark(roster), remarks...)
	for _, remark := range c.remarks {
		c.Printf("%s", remark)
	}
	return nil
}
