package archive

import (
	"errors"
	"strings"
)

// Visit calls visit for each file in entries and in the archives among them, where
// an archive counts as a folder. One that cannot be read, or the first such file in it,
// is passed to skip, and the rest are still visited. An entry can be read only during its visit.
func Visit(entries []Entry, visit func(Entry) error, skip func(error)) error {
	v := visitor{visit: visit, skip: skip, left: MaxBytes}
	return v.all(entries, "", 0)
}

type visitor struct {
	visit func(Entry) error
	skip  func(error)
	files int
	left  int64 // bytes of archives
}

func (v *visitor) all(entries []Entry, prefix string, nesting int) error {
	if err := v.check(entries, prefix); err != nil {
		return err
	}
	skipped := false
	for _, e := range entries {
		var err error
		e.Path = prefix + e.Path
		switch {
		case strings.HasSuffix(e.Path, "/"):
		case IsArchive(e.Path) && !e.Link:
			err = v.archive(e, nesting+1)
		default:
			err = v.visit(e)
		}
		if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.local {
			if !skipped || nesting == 0 {
				v.skip(err)
			}
			skipped = true
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (v *visitor) check(entries []Entry, prefix string) error {
	v.files += len(entries)
	if v.files > MaxFiles {
		return errTooMany
	}
	for _, e := range entries {
		switch {
		case len(prefix)+len(e.Path) > maxPath:
			return Refusef("it holds a path of more than %d bytes", maxPath)
		case EscapesRoot(e.Path):
			return Refusef("its entry %s climbs out of the archive", e.Path)
		case strings.Count(e.Path, "/") > maxFolders:
			return errTooDeep
		}
	}
	return nil
}

func (v *visitor) archive(e Entry, nesting int) error {
	switch {
	case nesting > maxNesting:
		return Refusef("%s is an archive nested more than %d deep", e.Path, maxNesting)
	case e.Size > v.left:
		return unreadablef("%s brings the archives to more than the limit of %d MiB", e.Path, MaxBytes>>20)
	}
	v.left -= e.Size
	var spool Spool
	defer spool.Close()
	entries, err := spool.Open(e, 4<<20)
	if err != nil {
		return err
	}
	return v.all(entries, e.Path+"/", nesting)
}
