package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/run/cache"
)

// maxStdBuilds is the most times that one call of StdArchives asks the go command for the standard library.
// The go command may name an archive that is damaged. Checking removes that archive, so a second request
// builds it again.
const maxStdBuilds = 2

// StdArchives returns the path of the compiled archive of each wanted package of the standard library,
// and of every package that those import, by import path. It leaves out a package that does not exist.
//
// Asking the go command is slow, so StdArchives keeps the answers in a file in cacheDir. When it must
// ask, it first calls showActivity, and afterwards calls the function that showActivity returned.
func (t *Toolchain) StdArchives(
	ctx context.Context, cacheDir string, wanted []string, showActivity func() (done func()),
) (map[string]string, error) {
	t.stdMutex.Lock()
	defer t.stdMutex.Unlock()
	indexFile := filepath.Join(cacheDir, "std-"+t.ID)
	if t.std == nil {
		t.std = stdIndex{}
		if data, ok := cache.Read(indexFile); ok {
			t.std.add(string(data))
		}
	}
	wanted = slices.DeleteFunc(slices.Clone(wanted), func(name string) bool { return !t.isStdPackage(name) })

	for builds := 0; ; builds++ {
		found := t.std.lookUp(wanted)
		if found.complete {
			if builds == 0 && !found.stampsChanged {
				return found.archives, nil
			}
			return found.archives, cache.Write(indexFile, t.std.encode())
		}
		if builds == maxStdBuilds {
			return nil, errors.New("the standard library is damaged as soon as it is built; " +
				"check the disk, and run go clean -cache")
		}
		done := showActivity()
		listing, err := t.buildStd(ctx, wanted)
		done()
		if err != nil {
			return nil, fmt.Errorf("cannot build the standard library: %w", err)
		}
		t.std.add(listing)
	}
}

// isStdPackage reports whether the standard library has a package with this import path.
// Words such as "all" and "std", which the go command would take for patterns, are not packages.
func (t *Toolchain) isStdPackage(importPath string) bool {
	if _, known := t.std[importPath]; known {
		return true
	}
	entries, _ := os.ReadDir(filepath.Join(t.goRoot, "src", importPath))
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return strings.HasSuffix(entry.Name(), ".go") })
}

// buildStd has the go command compile the wanted packages and all that they import, and returns
// a listing of them for [stdIndex.add]. A package with no Go files for this system is not an error.
func (t *Toolchain) buildStd(ctx context.Context, wanted []string) (string, error) {
	args := append([]string{"list", "-e", "-export", "-deps", "-f", listingFormat}, wanted...)
	listing, err := t.goCommand.run(ctx, os.TempDir(), args...)
	if err != nil {
		return "", err
	}
	for _, entry := range parseListing(listing) {
		if entry.buildError != "" && !strings.Contains(entry.buildError, "Go files") {
			return "", fmt.Errorf("%s: %s", entry.importPath, entry.buildError)
		}
	}
	return listing, nil
}
