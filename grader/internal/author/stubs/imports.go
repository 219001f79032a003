package stubs

import (
	"go/token"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
)

// importSpecs returns the source of each import that the stub's declarations use, possibly with
// duplicates. It returns an error if the declarations rely on a dot import, or on one name that two
// of the solution's files give to different packages.
func (b *stubBuilder) importSpecs() ([]string, error) {
	var specs []string
	quotedPaths := map[string]string{} // by package name
	for _, file := range b.files {
		for _, spec := range file.Imports {
			name := signature.ImportName(spec)
			if name == "." && b.needsDotImport() {
				return nil, b.errorAt(spec.Pos(), "an exported declaration uses this import without its name; "+
					"remove the dot, and write the name")
			}
			if !b.neededNames[name] {
				continue
			}
			if earlier, ok := quotedPaths[name]; ok && earlier != spec.Path.Value {
				return nil, b.errorAt(spec.Pos(), "another file imports %s as %s, and the stub is one file; "+
					"give one of the two imports another name", earlier, name)
			}
			quotedPaths[name] = spec.Path.Value
			specs = append(specs, b.text(spec.Pos(), spec.End()))
		}
	}
	for name, importPath := range b.inferredImports {
		if _, ok := quotedPaths[name]; !ok {
			specs = append(specs, strconv.Quote(importPath))
		}
	}
	return specs, nil
}

// needsDotImport reports whether the stub uses an exported name that the solution does not declare.
// Such a name can only come from a dot import.
func (b *stubBuilder) needsDotImport() bool {
	for name := range b.neededNames {
		if token.IsExported(name) && b.pkg.Scope().Lookup(name) == nil {
			return true
		}
	}
	return false
}

// importDeclaration returns an import declaration followed by a blank line, or "" if there are no
// specs. It sorts the specs, drops duplicates, and puts the standard library in a first group.
func importDeclaration(specs []string) string {
	specs = slices.Compact(slices.Sorted(slices.Values(specs)))
	switch len(specs) {
	case 0:
		return ""
	case 1:
		return "import " + specs[0] + "\n\n"
	}
	var standard, others string
	for _, spec := range specs {
		if strings.Contains(spec, ".") || layout.IsCourseImport(spec) {
			others += spec + "\n"
		} else {
			standard += spec + "\n"
		}
	}
	return "import (\n" + standard + "\n" + others + ")\n\n"
}
