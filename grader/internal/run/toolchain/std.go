package toolchain

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/run/cache"
)

// A stdPackage is a package of the standard library, compiled by the go command.
type stdPackage struct {
	archive string
	imports []string
	stamp   string // of the archive, when it was last found whole
}

// Std returns the archives of the wanted standard packages and of all that they
// import. A package that does not exist is left out. Asking the go command is
// slow, so the answers are kept in dir; slow brackets the asking.
func (t *Toolchain) Std(ctx context.Context, dir string, wanted []string, slow func() (done func())) (map[string]string, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	index := filepath.Join(dir, "std-"+t.ID)
	if t.std == nil {
		t.std = map[string]stdPackage{}
		if data, ok := cache.Read(index); ok {
			t.remember(string(data))
		}
	}
	wanted = slices.DeleteFunc(slices.Clone(wanted), func(name string) bool {
		if _, known := t.std[name]; known {
			return false
		}
		// Words such as "all" and "std" are patterns to the go command, not packages.
		sources, _ := os.ReadDir(filepath.Join(t.root, "src", name))
		return !slices.ContainsFunc(sources, func(e os.DirEntry) bool { return strings.HasSuffix(e.Name(), ".go") })
	})
	return t.find(ctx, index, wanted, slow, true)
}

func (t *Toolchain) find(ctx context.Context, index string, wanted []string, slow func() (done func()), again bool) (map[string]string, error) {
	archives := map[string]string{}
	if complete, restamped := t.collect(wanted, archives); complete && !restamped {
		return archives, nil
	} else if complete {
		return archives, t.save(index)
	}
	done := slow()
	const format = `{{.ImportPath}}{{"\t"}}{{.Export}}{{"\t"}}{{join .Imports " "}}{{"\t"}}{{with .Error}}{{printf "%q" .Err}}{{end}}`
	out, err := t.goCommand(ctx, os.TempDir(), append([]string{"list", "-e", "-export", "-deps", "-f", format}, wanted...)...)
	done()
	if err != nil {
		return nil, fmt.Errorf("cannot build the standard library: %w", err)
	}
	for line := range strings.Lines(out) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if len(fields) == 4 && fields[3] != "" && !strings.Contains(fields[3], "Go files") {
			return nil, fmt.Errorf("cannot build the standard library: %s: %s", fields[0], fields[3])
		}
	}
	t.remember(out)
	clear(archives)
	complete, _ := t.collect(wanted, archives)
	if !complete && again {
		// The go command vouched for a damaged archive, which has now been removed.
		return t.find(ctx, index, wanted, slow, false)
	} else if !complete {
		return nil, errors.New("the standard library is damaged as soon as it is built; check the disk, and run go clean -cache")
	}
	return archives, t.save(index)
}

func (t *Toolchain) save(index string) error {
	var lines []byte
	for _, name := range slices.Sorted(maps.Keys(t.std)) {
		pkg := t.std[name]
		lines = fmt.Appendf(lines, "%s\t%s\t%s\t\t%s\n", name, pkg.archive, strings.Join(pkg.imports, " "), pkg.stamp)
	}
	return cache.Write(index, lines)
}

func (t *Toolchain) remember(listing string) {
	for line := range strings.Lines(listing) {
		if fields := strings.Split(strings.TrimRight(line, "\r\n")+"\t", "\t"); len(fields) >= 5 {
			t.std[fields[0]] = stdPackage{fields[1], strings.Fields(fields[2]), fields[4]}
		}
	}
}

// collect is not complete if something is unknown, damaged, or has left the go command's cache.
func (t *Toolchain) collect(names []string, archives map[string]string) (complete, restamped bool) {
	complete = true
	for _, name := range names {
		pkg, known := t.std[name]
		if _, seen := archives[name]; seen || known && pkg.archive == "" {
			continue
		}
		archives[name] = pkg.archive
		stamp := whole(pkg)
		if known {
			t.std[name] = stdPackage{pkg.archive, pkg.imports, stamp}
		}
		rest, more := t.collect(pkg.imports, archives)
		complete, restamped = complete && rest && stamp != "", restamped || more || stamp != pkg.stamp
	}
	return complete, restamped
}

// whole returns the stamp of an archive, or "" if it is gone or damaged. The go
// command names each for its SHA-256, which is checked whenever the stamp is new.
func whole(pkg stdPackage) (stamp string) {
	info, err := os.Stat(pkg.archive)
	if err != nil {
		return ""
	}
	stamp = fmt.Sprint(info.Size(), info.ModTime().UnixNano())
	sum, named := strings.CutSuffix(filepath.Base(pkg.archive), "-d")
	if stamp == pkg.stamp || !named || len(sum) != 2*sha256.Size {
		return stamp
	}
	if data, err := os.ReadFile(pkg.archive); err != nil || fmt.Sprintf("%x", sha256.Sum256(data)) != sum {
		_ = os.Remove(pkg.archive)
		return ""
	}
	return stamp
}

// Source returns the folder that holds the source of the standard library.
func (t *Toolchain) Source() fs.FS { return os.DirFS(filepath.Join(t.root, "src")) }
