package course

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/kit"
)

// A Finder finds the course that a command works on.
type Finder struct {
	Dir   string  // as the user named it, if they did
	Found *Source // if set, there is no need to look

	// The rest is what this build of the grader carries.
	Kit              kit.Kit
	Cases, Solutions fs.FS // of its built-in course, if it has one
	Engine           fs.FS // its own source, for a handout
}

// Source finds the course: in Dir, else above the current folder, else built in.
func (f Finder) Source() (Source, error) {
	if f.Found != nil {
		return *f.Found, nil
	} else if f.Dir != "" {
		return Open(f.Dir)
	}
	source, err := Find()
	if errors.Is(err, ErrNotFound) && f.Cases != nil {
		return f.BuiltIn(), nil
	}
	return source, err
}

// BuiltIn returns the course that the program carries.
func (f Finder) BuiltIn() Source { return Embedded(f.Cases, f.Solutions) }

// OnDisk is like Source, for the commands that change files.
func (f Finder) OnDisk() (Source, error) {
	source, err := f.Source()
	if err == nil && source.Dir == "" {
		return source, errors.New("there is no course or workspace here; go to one, give --course DIR, or make a workspace with grader init DIR")
	}
	return source, err
}

// Load finds the course and reads it.
func (f Finder) Load(options Options) (*Course, error) {
	source, err := f.Source()
	if err != nil {
		return nil, err
	}
	return Load(source, f.Kit, options)
}

// ResolveNames returns the exercises that arguments such as decode, ./exercises/decode/
// and exercises/decode/decode.go stand for.
func (m Manifest) ResolveNames(args ...string) ([]string, error) {
	var names []string
	for _, arg := range args {
		name := filepath.Base(arg)
		if abs, err := filepath.Abs(arg); err == nil && arg == "." {
			name = filepath.Base(abs)
		}
		name = strings.ToLower(strings.TrimSuffix(name, ".go"))
		if !slices.Contains(m.Order, name) {
			return nil, errors.New(suggest.Unknown("exercise", arg, m.Order))
		}
		names = append(names, name)
	}
	return names, nil
}
