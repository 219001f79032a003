package toolchain

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/textfile"
)

// A stdPackage is a package of the standard library, compiled by the go command.
type stdPackage struct {
	archive string
	imports []string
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
		data, _ := os.ReadFile(index)
		t.remember(string(data))
	}
	wanted = slices.DeleteFunc(slices.Clone(wanted), func(name string) bool {
		if _, known := t.std[name]; known {
			return false
		}
		// Words such as "all" and "std" are patterns to the go command, not packages.
		sources, _ := os.ReadDir(filepath.Join(t.root, "src", name))
		return !slices.ContainsFunc(sources, func(e os.DirEntry) bool { return strings.HasSuffix(e.Name(), ".go") })
	})
	archives := map[string]string{}
	if t.collect(wanted, archives) {
		return archives, nil
	}
	defer slow()()
	const format = `{{.ImportPath}}{{"\t"}}{{.Export}}{{"\t"}}{{join .Imports " "}}{{"\t"}}{{with .Error}}{{printf "%q" .Err}}{{end}}`
	out, err := t.goCommand(ctx, append([]string{"list", "-e", "-export", "-deps", "-f", format}, wanted...)...)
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
	var lines strings.Builder
	for _, name := range slices.Sorted(maps.Keys(t.std)) {
		fmt.Fprintf(&lines, "%s\t%s\t%s\n", name, t.std[name].archive, strings.Join(t.std[name].imports, " "))
	}
	clear(archives)
	t.collect(wanted, archives)
	return archives, textfile.Write(index, []byte(lines.String()))
}

func (t *Toolchain) remember(listing string) {
	for line := range strings.Lines(listing) {
		if fields := strings.Split(line, "\t"); len(fields) >= 3 {
			t.std[fields[0]] = stdPackage{fields[1], strings.Fields(fields[2])}
		}
	}
}

// collect reports false if something is unknown, or has left the go command's cache.
func (t *Toolchain) collect(names []string, archives map[string]string) bool {
	complete := true
	for _, name := range names {
		pkg, known := t.std[name]
		if archives[name] != "" || known && pkg.archive == "" {
			continue
		}
		if _, err := os.Stat(pkg.archive); err != nil {
			complete = false
			continue
		}
		archives[name] = pkg.archive
		complete = t.collect(pkg.imports, archives) && complete
	}
	return complete
}
