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

// An item is a file or a folder at one level of a download, on disk or in an archive. Its content
// is not read until it is needed, so a class of any size can be listed in little memory.
type item struct {
	name string
	// listFiles returns the file itself, or every file below the folder by its path within the folder.
	listFiles func() ([]archive.Entry, error)
	// listChildren returns the items directly inside the folder. It is nil for a file.
	listChildren func() ([]item, error)
	// diskPath is the item's path on disk. It is empty for a link, a special file, or an item in an archive.
	diskPath string
	// guessedCodePage is the legacy encoding that was guessed in order to read name, or "" if none was.
	guessedCodePage string
}

// isFolder reports whether the item is a folder.
func (it item) isFolder() bool { return it.listChildren != nil }

// isContainer reports whether the item is a folder or an archive.
func (it item) isContainer() bool {
	if it.isFolder() || archive.IsArchive(it.name) {
		return true
	}
	self, err := it.listFiles()
	return err == nil && len(self) == 1 && self[0].IsArchive()
}

// isSpreadsheet reports whether the item is named like a spreadsheet. Such a file may be a
// gradebook that staff saved with the download.
func (it item) isSpreadsheet() bool {
	return !it.isFolder() && slices.Contains([]string{".csv", ".xls", ".xlsx"}, strings.ToLower(path.Ext(it.name)))
}

// stem returns a folder's name, or a file's name without its extension. All of ".tar.gz" is one
// extension. A name that is only an extension is returned whole.
func (it item) stem() string {
	if it.isFolder() {
		return it.name
	}
	extension := cmp.Or(archive.Extension(it.name), path.Ext(it.name))
	return cmp.Or(strings.TrimSuffix(it.name, extension), it.name)
}

// withOriginalName returns a copy of a file item whose listFiles gives the file the name that the student
// gave it. The name field keeps the platform's name. A folder is returned unchanged, as is any item if name is "".
func (it item) withOriginalName(name string) item {
	if name == "" || it.isFolder() {
		return it
	}
	listFiles := it.listFiles
	it.listFiles = func() ([]archive.Entry, error) {
		entries, err := listFiles()
		entries = slices.Clone(entries)
		if len(entries) == 1 {
			entries[0].Path = name
		}
		return entries, err
	}
	return it
}

// open opens a file item for reading. It returns an error for a folder or a link.
func (it item) open() (io.ReadCloser, error) {
	entries, err := it.listFiles()
	if err != nil || it.isFolder() || entries[0].IsLink {
		return nil, fmt.Errorf("%s is not a plain file", it.name)
	}
	return entries[0].Open()
}

// contents returns the items directly inside a folder or an archive, and keeps an archive open in spool.
// It returns none for another kind of file, or for an archive that is damaged or too large. Such an
// archive is then treated as a student's upload, and is refused when the student is graded.
func (it item) contents(spool *archive.Spool) []item {
	switch {
	case it.isFolder():
		children, _ := it.listChildren()
		return children
	case !it.isContainer():
		return nil
	case it.diskPath != "":
		children, _ := archiveItems(spool, it.diskPath)
		return children
	}
	self, err := it.listFiles()
	if err != nil || self[0].IsLink {
		return nil
	}
	entries, _ := spool.Open(self[0], maxIndexBytes)
	return topLevelItems(entries)
}

// folderItems returns the items directly inside the folder dir on disk. It leaves out the files that
// operating systems add, and the paths for which skip returns true. skip may be nil.
func folderItems(dir string, skip func(path string) bool) ([]item, error) {
	entries, err := os.ReadDir(dir)
	var rawNames []string
	for _, entry := range entries {
		rawNames = append(rawNames, entry.Name())
	}
	names, codePage := archive.DecodeNames(rawNames)

	var items []item
	for i, entry := range entries {
		diskPath := filepath.Join(dir, entry.Name())
		if archive.IsJunk(entry.Name()) || skip != nil && skip(diskPath) {
			continue
		}
		it := diskItem(diskPath, entry, skip)
		it.name = names[i]
		if it.name != entry.Name() {
			it.guessedCodePage = codePage
		}
		items = append(items, it)
	}
	return items, err
}

// diskItem returns an item, without a name, for the directory entry at diskPath. skip applies to a folder's children.
// The item's listFiles returns an [archive.Refusal] if the entry is a link or cannot be read.
func diskItem(diskPath string, entry fs.DirEntry, skip func(path string) bool) item {
	if entry.Type()&fs.ModeSymlink != 0 {
		return item{listFiles: func() ([]archive.Entry, error) {
			return nil, archive.Refusef("%s is a link, and links are not followed", entry.Name())
		}}
	}
	it := item{listFiles: func() ([]archive.Entry, error) {
		entries, err := archive.List(diskPath)
		if _, refused := errors.AsType[*archive.Refusal](err); err != nil && !refused {
			err = archive.Refusef("it cannot be read: %v", err)
		}
		return entries, err
	}}
	if entry.IsDir() || entry.Type().IsRegular() {
		it.diskPath = diskPath
	}
	if entry.IsDir() {
		it.listChildren = func() ([]item, error) { return folderItems(diskPath, skip) }
	}
	return it
}

// maxIndexBytes limits the size of the table of contents of a download's archive, to about 300,000 files.
const maxIndexBytes = 48 << 20

// archiveItems returns the items at the top of the archive at diskPath, and keeps the archive open in spool.
func archiveItems(spool *archive.Spool, diskPath string) ([]item, error) {
	entries, err := spool.OpenFile(diskPath, maxIndexBytes)
	if err != nil {
		// The advice after the semicolon is meant for a student, and staff need different advice.
		reason, _, _ := strings.Cut(err.Error(), "; ")
		return nil, fmt.Errorf("%s; download it again, or unpack it and name the folder", reason)
	}
	return topLevelItems(entries), nil
}

// topLevelItems returns an item for each file and folder at the top of an archive, given the archive's entries.
// An entry whose path starts by leaving the archive, such as ../a.go, is in no student's folder and
// becomes an item by itself.
func topLevelItems(entries []archive.Entry) []item {
	var items []item
	folders := map[string][]archive.Entry{} // the entries below each folder, by their paths within it
	for _, entry := range entries {
		top, rest, nested := strings.Cut(entry.Path, "/")
		if !nested || archive.EscapesRoot(top+"/") {
			items = append(items, item{
				name:            path.Clean(entry.Path),
				guessedCodePage: entry.GuessedCodePage,
				listFiles:       func() ([]archive.Entry, error) { return []archive.Entry{entry}, nil },
			})
			continue
		}
		if _, seen := folders[top]; !seen {
			folders[top] = nil
			items = append(items, item{
				name:            top,
				guessedCodePage: entry.GuessedCodePage,
				listFiles:       func() ([]archive.Entry, error) { return folders[top], nil },
				listChildren:    func() ([]item, error) { return topLevelItems(folders[top]), nil },
			})
		}
		if rest != "" {
			entry.Path = rest
			folders[top] = append(folders[top], entry)
		}
	}
	return items
}
