package platform

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission/archive"
)

// An item is a file or a folder at one level of an export. Its content is not
// looked at until it is asked for, so a class of any size is listed in little memory.
type item struct {
	name     string
	entries  func() ([]archive.Entry, error) // of a folder, by their paths within it
	children func() ([]item, error)          // nil for a file
	onDisk   string
	guess    string // the code page in which its name was read
}

// stem is the name without a file's extension.
func (it item) stem() string {
	if it.children != nil {
		return it.name
	}
	return cmp.Or(strings.TrimSuffix(it.name, cmp.Or(archive.Extension(it.name), path.Ext(it.name))), it.name)
}

// as renames a file. Given "", or for a folder, it changes nothing.
func (it item) as(name string) item {
	if list := it.entries; name != "" && it.children == nil {
		it.entries = func() ([]archive.Entry, error) {
			entries, err := list()
			entries = slices.Clone(entries)
			if len(entries) == 1 {
				entries[0].Path = name
			}
			return entries, err
		}
	}
	return it
}

// open returns the content of a file.
func (it item) open() (io.ReadCloser, error) {
	entries, err := it.entries()
	if err != nil || it.children != nil || entries[0].Link {
		return nil, fmt.Errorf("%s is not a plain file", it.name)
	}
	return entries[0].Open()
}

func folderItems(dir string, skip func(string) bool) ([]item, error) {
	listed, err := os.ReadDir(dir)
	var names []string
	for _, entry := range listed {
		names = append(names, entry.Name())
	}
	names, guess := archive.DecodeNames(names)
	var items []item
	for i, entry := range listed {
		name := filepath.Join(dir, entry.Name())
		if archive.IsJunk(entry.Name()) || skip != nil && skip(name) {
			continue
		}
		it := item{name: names[i], entries: func() ([]archive.Entry, error) {
			entries, err := archive.List(name)
			if _, refused := errors.AsType[*archive.Refusal](err); err != nil && !refused {
				err = archive.Refusef("it cannot be read: %v", err)
			}
			return entries, err
		}}
		switch {
		case entry.Type()&fs.ModeSymlink != 0:
			it.entries = func() ([]archive.Entry, error) {
				return nil, archive.Refusef("%s is a link, and links are not followed", entry.Name())
			}
		case entry.IsDir():
			it.onDisk, it.children = name, func() ([]item, error) { return folderItems(name, skip) }
		case entry.Type().IsRegular():
			it.onDisk = name
		}
		if it.name != entry.Name() {
			it.guess = guess
		}
		items = append(items, it)
	}
	return items, err
}

// maxIndexBytes bounds an export's table of contents, to about 300,000 files.
const maxIndexBytes = 48 << 20

func (r *Roster) archiveItems(name string) ([]item, error) {
	entries, err := r.spool.OpenFile(name, maxIndexBytes)
	if err != nil {
		why, _, _ := strings.Cut(err.Error(), "; ") // the rest is for a student
		return nil, fmt.Errorf("%s; download it again, or unpack it and name the folder", why)
	}
	return group(entries), nil
}

// group gathers an archive's entries by the first part of their paths.
func group(entries []archive.Entry) []item {
	var items []item
	folders := map[string]*[]archive.Entry{}
	for _, e := range entries {
		name, rest, nested := strings.Cut(e.Path, "/")
		if !nested || archive.EscapesRoot(name+"/") {
			// An entry that climbs from the top is nobody's; it gets a row of its own.
			items = append(items, item{name: path.Clean(e.Path), guess: e.Guess, entries: func() ([]archive.Entry, error) { return []archive.Entry{e}, nil }})
			continue
		}
		if folders[name] == nil {
			within := new([]archive.Entry)
			folders[name] = within
			items = append(items, item{
				name:     name,
				guess:    e.Guess,
				entries:  func() ([]archive.Entry, error) { return *within, nil },
				children: func() ([]item, error) { return group(*within), nil },
			})
		}
		e.Path = rest
		if rest != "" {
			*folders[name] = append(*folders[name], e)
		}
	}
	return items
}

// inside returns what a folder or an archive holds.
func (r *Roster) inside(it item) (items []item) {
	switch {
	case it.children != nil:
		items, _ = it.children()
	case !archive.IsArchive(it.name):
	case it.onDisk != "":
		items, _ = r.archiveItems(it.onDisk)
	default:
		// A larger one is left to be refused as a student's.
		if entries, err := it.entries(); err == nil && !entries[0].Link {
			entries, _ = r.spool.Open(entries[0], maxIndexBytes)
			items = group(entries)
		}
	}
	return items
}

func (it item) holdsFiles() bool { return it.children != nil || archive.IsArchive(it.name) }

// isSheet reports whether this may be a gradebook, downloaded with the export.
func (it item) isSheet() bool {
	return it.children == nil && slices.Contains([]string{".csv", ".xls", ".xlsx"}, strings.ToLower(path.Ext(it.name)))
}
