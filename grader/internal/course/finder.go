package course

import (
	"errors"
	"io/fs"

	"example.com/huffgrade/grader/kit"
)

// A Finder finds the course that a command works on. It also holds what is built into this program.
type Finder struct {
	Dir   string  // the course's folder as the user gave it with --course, or ""
	Found *Source // if not nil, the course to use, so that no search is made

	Kit              kit.Kit // the kit that the program was built with
	Cases, Solutions fs.FS   // the folders of the program's built-in course, or nil if it has none
	Engine           fs.FS   // the grader's own source code, which is copied into a handout
}

// Source returns the first of these that applies: f.Found, the course in f.Dir,
// the nearest course at or above the current folder, and the built-in course.
func (f Finder) Source() (Source, error) {
	if f.Found != nil {
		return *f.Found, nil
	}
	if f.Dir != "" {
		return Open(f.Dir)
	}
	source, err := Find()
	if errors.Is(err, ErrNotFound) && f.Cases != nil {
		return f.BuiltIn(), nil
	}
	return source, err
}

// BuiltIn returns the source of the course that is built into the program.
func (f Finder) BuiltIn() Source { return Embedded(f.Cases, f.Solutions) }

// OnDisk is like [Finder.Source], but returns an error if the
// course is the built-in one. It is for the commands that change files.
func (f Finder) OnDisk() (Source, error) {
	source, err := f.Source()
	if err == nil && source.Dir == "" {
		return source, errors.New("there is no course or workspace here; " +
			"go to one, give --course DIR, or make a workspace with grader init DIR")
	}
	return source, err
}
