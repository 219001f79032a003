package course

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/yamlnode"
)

var (
	manifestKeys  = []string{"version", "title", "kit", "demo", "exercises", "limits"}
	callLimitKeys = []string{"steps", "seconds", "memory_mib", "stack_mib", "output_mib", "answer_mib"}
	limitKeys     = append([]string{"compile_seconds", "compile_memory_mib", "deadline_seconds"}, callLimitKeys...)
)

// A manifestFile is kept for the mistakes that only show beside other files.
type manifestFile struct {
	file
	keys fields
}

// ReadManifest reads course.yaml alone.
func ReadManifest(source Source) (Manifest, error) {
	return new(manifestFile).read(source)
}

func (f *manifestFile) read(source Source) (Manifest, error) {
	f.file = file{fsys: source.FS, name: ManifestFile, shown: ManifestFile}
	f.parse()
	if len(f.documents) != 1 {
		if len(f.problems) == 0 {
			f.errorf(&yamlnode.Node{Line: 1}, "the file must be one document; give version: 1, a title and a list of exercises")
		}
		return Manifest{}, f.problems.err()
	}
	document := f.documents[0]
	if !f.version(document) {
		return Manifest{}, f.problems.err()
	}
	keys, clean := f.fields(document, "a course", manifestKeys)
	f.keys = keys
	if clean && keys["version"] == nil {
		f.errorf(document, "the format's version is missing; add version: %d", Version)
	}
	m := Manifest{Title: f.string(keys["title"]), KitPackage: f.string(keys["kit"]), DemoFile: f.string(keys["demo"])}
	for _, item := range f.list(keys["exercises"], "exercises") {
		name := f.string(item)
		if name == "" && !empty(item) {
			continue
		}
		if !ValidName(name) {
			f.errorf(item, "%q cannot be an exercise; use a Go package name in lower case", name)
		} else if slices.Contains(m.Order, name) {
			f.errorf(item, "the exercise %s is listed twice; remove one", name)
		}
		m.Order = append(m.Order, name)
	}
	m.Limits = f.limits(keys["limits"], limitKeys, defaultLimits)
	return m, f.problems.err()
}

// refuse reports a mistake at a key, which may be absent.
func (f *manifestFile) refuse(key, format string, args ...any) error {
	f.errorf(cmp.Or(f.keys[key], f.documents[0]), format, args...)
	return f.problems.err()
}

// ValidName reports whether an exercise may have this name.
func ValidName(name string) bool {
	reserved := []string{"main", "internal", "course", "hidden", "testdata", "vendor", "init", "testing", "gradertest", "adapter", "string", "any", "error", "t"}
	return token.IsIdentifier(name) && name[0] != '_' && !strings.HasSuffix(name, "_test") && !slices.Contains(reserved, name) &&
		strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
}
