package toolchain

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A stdPackage is a package of the standard library that the go command has compiled.
type stdPackage struct {
	archive string // a path in the go command's cache, or "" if there is nothing to compile
	imports []string
	stamp   string // the archive's size and time when it was last found intact, or ""
}

// A listing is text with one line for each package, whose fields are separated by tabs. They are
// the import path, the archive, the imports, any error and, in a saved index only, the stamp.
// listingFormat is the template that makes "go list" print a listing.
const listingFormat = `{{.ImportPath}}{{"\t"}}{{.Export}}{{"\t"}}{{join .Imports " "}}{{"\t"}}` +
	`{{with .Error}}{{printf "%q" .Err}}{{end}}`

// A listingEntry is one line of a listing.
type listingEntry struct {
	importPath string
	pkg        stdPackage
	buildError string // why the go command could not compile the package, or ""
}

// parseListing returns the entries of a listing. It skips any line that has too few fields.
func parseListing(listing string) []listingEntry {
	var entries []listingEntry
	for line := range strings.Lines(listing) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if len(fields) < 4 {
			continue
		}
		pkg := stdPackage{archive: fields[1], imports: strings.Fields(fields[2])}
		if len(fields) > 4 {
			pkg.stamp = fields[4]
		}
		entries = append(entries, listingEntry{importPath: fields[0], pkg: pkg, buildError: fields[3]})
	}
	return entries
}

// A stdIndex holds what is known about the packages of the standard library, by import path.
type stdIndex map[string]stdPackage

// add records the packages in a listing, replacing whatever was known about them.
func (index stdIndex) add(listing string) {
	for _, entry := range parseListing(listing) {
		index[entry.importPath] = entry.pkg
	}
}

// encode returns the index as a listing with stamps, sorted by import path.
func (index stdIndex) encode() []byte {
	var listing []byte
	for _, importPath := range slices.Sorted(maps.Keys(index)) {
		pkg := index[importPath]
		imports := strings.Join(pkg.imports, " ")
		listing = fmt.Appendf(listing, "%s\t%s\t%s\t\t%s\n", importPath, pkg.archive, imports, pkg.stamp)
	}
	return listing
}

// A stdLookup holds the archives that [stdIndex.lookUp] found, and says whether any is missing.
type stdLookup struct {
	// archives maps each import path to its archive. It may be used only if complete is true.
	archives map[string]string
	// complete is false if a package is not in the index, or its archive is damaged or gone.
	complete bool
	// stampsChanged is true if the index was updated, and so should be saved.
	stampsChanged bool
}

// lookUp finds the archives of the wanted packages and of all that they import. It checks that each archive
// is intact, deletes any that is damaged, and records the new stamps in the index.
func (index stdIndex) lookUp(wanted []string) stdLookup {
	result := stdLookup{archives: map[string]string{}, complete: true}
	for queue := slices.Clone(wanted); len(queue) > 0; queue = queue[1:] {
		importPath := queue[0]
		pkg, known := index[importPath]
		if !known {
			result.complete = false
			continue
		}
		if _, seen := result.archives[importPath]; seen || pkg.archive == "" {
			continue
		}
		result.archives[importPath] = pkg.archive
		if stamp := verifyArchive(pkg); stamp != pkg.stamp {
			pkg.stamp = stamp
			index[importPath] = pkg
			result.stampsChanged = true
		}
		if pkg.stamp == "" {
			result.complete = false
		}
		queue = append(queue, pkg.imports...)
	}
	return result
}

// verifyArchive returns the current stamp of a package's archive, or "" if the archive is gone
// or damaged. It removes a damaged archive, so that the go command will build it again.
//
// The go command names each archive after its SHA-256 hash. Hashing is slow, so the content
// is compared with the name only if the stamp differs from pkg.stamp.
func verifyArchive(pkg stdPackage) string {
	info, err := os.Stat(pkg.archive)
	if err != nil {
		return ""
	}
	stamp := fmt.Sprint(info.Size(), info.ModTime().UnixNano())
	wantHash, hasSuffix := strings.CutSuffix(filepath.Base(pkg.archive), "-d")
	namedAfterHash := hasSuffix && len(wantHash) == 2*sha256.Size
	if stamp == pkg.stamp || !namedAfterHash {
		return stamp
	}
	data, err := os.ReadFile(pkg.archive)
	if err != nil || fmt.Sprintf("%x", sha256.Sum256(data)) != wantHash {
		_ = os.Remove(pkg.archive)
		return ""
	}
	return stamp
}
