package archive

import "strings"

// maxNestedDirectoryBytes limits the central directory of each zip that [Visit] opens.
const maxNestedDirectoryBytes = 4 << 20

// Visit calls visit for each file in entries, and for each file in the archives among them.
// An archive counts as a folder, so a path looks like hw.zip/decode.go. An entry can be read
// only during its own call of visit.
//
// If a file or an archive cannot be read, Visit passes the error to skip and goes on. Inside
// an archive, only the first such error is passed. Any other error stops Visit, which returns
// it. That error is a [*Refusal] if the upload is past a limit or has an unsafe path.
func Visit(entries []Entry, visit func(Entry) error, skip func(error)) error {
	v := visitor{visit: visit, skip: skip, archiveBytesLeft: MaxBytes}
	return v.visitAll(entries, "", 0)
}

// A visitor holds the state of one call of [Visit].
type visitor struct {
	visit            func(Entry) error
	skip             func(error)
	entryCount       int   // how many entries have been listed, in all archives together
	archiveBytesLeft int64 // how many more bytes of archives may be opened
}

// visitAll visits entries, which lie inside depth archives, with prefix added to their paths.
func (v *visitor) visitAll(entries []Entry, prefix string, depth int) error {
	v.entryCount += len(entries)
	if v.entryCount > MaxFiles {
		return errTooManyFiles
	}
	if err := checkPaths(entries, prefix); err != nil {
		return err
	}
	skippedAny := false
	for _, e := range entries {
		e.Path = prefix + e.Path
		err := v.visitEntry(e, depth)
		if err == nil {
			continue
		}
		if !isSkippable(err) {
			return err
		}
		if !skippedAny || depth == 0 {
			v.skip(err)
		}
		skippedAny = true
	}
	return nil
}

// visitEntry visits a file, or the content of an archive. It does nothing for a folder.
func (v *visitor) visitEntry(e Entry, depth int) error {
	switch {
	case strings.HasSuffix(e.Path, "/"):
		return nil
	case depth == maxArchiveDepth && !IsArchive(e.Path):
		// A file that only has an archive's content is no reason to refuse the upload for its depth.
		return v.visit(e)
	case e.IsArchive() && !e.IsLink:
		return v.visitArchive(e, depth+1)
	}
	return v.visit(e)
}

// visitArchive opens the archive e and visits its entries. depth is 1 for an outermost archive.
func (v *visitor) visitArchive(e Entry, depth int) error {
	if depth > maxArchiveDepth {
		return Refusef("%s is an archive nested more than %d deep", e.Path, maxArchiveDepth)
	}
	if e.Size > v.archiveBytesLeft {
		return unreadablef("%s brings the archives to more than the limit of %d MiB", e.Path, MaxBytes>>20)
	}
	v.archiveBytesLeft -= e.Size

	var spool Spool
	defer spool.Close()
	entries, err := spool.Open(e, maxNestedDirectoryBytes)
	if err != nil {
		return err
	}
	return v.visitAll(entries, e.Path+"/", depth)
}

// checkPaths returns a [*Refusal] if the path of any entry is unsafe, is nested too deep,
// or is too long once prefix is added to it.
func checkPaths(entries []Entry, prefix string) error {
	for _, e := range entries {
		switch {
		case len(prefix)+len(e.Path) > maxPathBytes:
			return Refusef("it holds a path of more than %d bytes", maxPathBytes)
		case EscapesRoot(e.Path):
			return Refusef("its entry %s climbs out of the archive", e.Path)
		case strings.Count(e.Path, "/") > maxFolderDepth:
			return errFoldersTooDeep
		}
	}
	return nil
}
