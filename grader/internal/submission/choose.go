package submission

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/textfile"
)

// A contender is a candidate with what decides between rivals.
type contender struct {
	candidate
	defines []string // the exercise's functions that it declares
	helpers []string // all else that it declares
	broken  bool     // it does not parse
	written bool     // one of them is more than a stub
}

// choose returns the files of an exercise. The rule is in docs/submissions.md.
func (f *finder) choose(exercise string) []inspect.File {
	folders := map[string][]contender{}
	var strays []candidate
	for _, c := range f.candidates {
		dir := path.Dir(c.path)
		switch owner := f.owner(c); {
		case owner == exercise:
			folders[dir] = append(folders[dir], f.examine(c, exercise))
		case owner == "" && path.Base(dir) == exercise:
			strays = append(strays, c)
		}
	}
	if len(folders) == 0 {
		// The compiler will say what is wrong with them.
		return f.files(strays, "")
	}
	dirs := slices.SortedFunc(maps.Keys(folders), func(a, b string) int {
		return cmp.Or(
			first(anyWritten(folders[a]), anyWritten(folders[b])),
			first(inPlace(a, exercise), inPlace(b, exercise)),
			first(path.Base(a) == exercise, path.Base(b) == exercise),
			cmp.Compare(strings.Count(a, "/"), strings.Count(b, "/")),
			cmp.Compare(a, b))
	})
	chosen := f.withoutRivals(folders[dirs[0]], exercise)
	for _, dir := range dirs[1:] {
		for _, c := range folders[dir] {
			f.passOver(c, chosen[0], chosen)
		}
	}
	for _, c := range strays {
		if path.Dir(c.path) == dirs[0] {
			f.notef("%s was left out: it does not start with package %s", f.show(c.path), exercise)
		}
	}
	return append(f.files(chosen, dirs[0]), f.helperFiles(exercise, dirs[0])...)
}

// owner names the exercise that a file belongs to, or is empty.
func (f *finder) owner(c candidate) string {
	named := strings.ToLower(stem(c.name))
	switch {
	case f.course.Exercise(named) != nil && path.Base(path.Dir(c.path)) == named:
		return named
	case f.course.Exercise(c.clause) != nil:
		return c.clause
	case f.course.Exercise(named) != nil && (c.clause == "" || c.clause == "main"):
		return named
	}
	return ""
}

func (f *finder) examine(c candidate, exercise string) contender {
	out := contender{candidate: c}
	file, err := parser.ParseFile(token.NewFileSet(), "", c.source, parser.SkipObjectResolution)
	out.broken = err != nil
	out.written = out.broken && len(strings.TrimSpace(string(c.source))) > 0
	declare := func(name string, stub bool) {
		if e := f.course.Exercise(exercise); e != nil && e.Package.AsksFor(name) {
			out.defines, out.written = append(out.defines, name), out.written || !stub
		} else {
			out.helpers = append(out.helpers, name)
		}
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			declare(signature.NameOf(decl), signature.IsStub(decl.Body))
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				for _, name := range inspect.NamesIn(spec) {
					declare(name, inspect.IsStubVariable(spec))
				}
			}
		}
	}
	return out
}

// withoutRivals keeps one of each set of files that cannot be built together.
func (f *finder) withoutRivals(all []contender, exercise string) []candidate {
	originals := originalNames(all)
	slices.SortFunc(all, func(a, b contender) int {
		return cmp.Or(
			first(a.written, b.written),
			first(a.name == exercise+".go", b.name == exercise+".go"),
			first(stem(a.name) == exercise, stem(b.name) == exercise),
			first(stem(a.name) == originals[a.name], stem(b.name) == originals[b.name]),
			cmp.Compare(copyNumber(b.name), copyNumber(a.name)),
			cmp.Compare(a.path, b.path))
	})
	var kept []candidate
	defined := map[string]candidate{}
	unsure := map[string]bool{} // names with a copy that does not parse
	for _, c := range all {
		unsure[originals[c.name]] = unsure[originals[c.name]] || c.broken
	}
	for _, c := range all {
		if slices.ContainsFunc(kept, func(k candidate) bool { return slices.Equal(k.source, c.source) }) {
			continue
		}
		// util-1.go and util-2.go may be halves of one answer. They are copies if
		// they declare the same thing, or if that cannot be told.
		claims, name := slices.Clone(c.defines), originals[c.name]
		for _, helper := range c.helpers {
			claims = append(claims, name+"/"+helper)
		}
		if unsure[name] {
			claims = append(claims, name+"/")
		}
		if i := slices.IndexFunc(claims, func(claim string) bool { return defined[claim].path != "" }); i >= 0 {
			f.passOver(c, defined[claims[i]], kept)
			continue
		}
		for _, claim := range claims {
			defined[claim] = c.candidate
		}
		kept = append(kept, c.candidate)
	}
	return kept
}

// originalNames gives for each file's name the stem that it may be a copy of. Sync tools
// add words of any language before or after it, but never join them by an underscore.
func originalNames(all []contender) map[string]string {
	stems, originals := map[string]bool{}, map[string]string{}
	for _, c := range all {
		stems[stem(c.name)] = true
	}
	for _, c := range all {
		originals[c.name] = stem(c.name)
		words := strings.FieldsFunc(stem(c.name), func(r rune) bool { return strings.ContainsRune(" -().", r) })
		if i := slices.IndexFunc(words, func(word string) bool { return stems[word] }); i >= 0 {
			originals[c.name] = words[i]
		}
	}
	return originals
}

// passOver notes a loser, unless it is the same as a winner, or a stub. A stub that
// loses to a file in its own folder may be what the student takes to be graded.
func (f *finder) passOver(loser contender, winner candidate, chosen []candidate) {
	twin := slices.ContainsFunc(chosen, func(c candidate) bool { return slices.Equal(c.source, loser.source) })
	if !twin && (loser.written || len(loser.defines) == 0 || strings.HasPrefix(winner.path, path.Dir(loser.path)+"/")) {
		f.submission.Ambiguous = true
		f.notef("two files could be the answer: %s was graded, and %s was not", f.show(winner.path), f.show(loser.path))
	}
}

func first(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

func anyWritten(all []contender) bool {
	return slices.ContainsFunc(all, func(c contender) bool { return c.written })
}

func inPlace(dir, exercise string) bool { return strings.HasSuffix("/"+dir, "/exercises/"+exercise) }

var trailingNumber = regexp.MustCompile(`(\d+)\)?\.go$`)

func copyNumber(name string) int {
	n := 0
	if match := trailingNumber.FindStringSubmatch(name); match != nil {
		n, _ = strconv.Atoi(match[1])
	}
	return n
}

var unplain = regexp.MustCompile(`[^A-Za-z0-9_]+`)

// files gives each file a name that is safe to hand to the compiler, and that
// the go command would not take for a test or another system's.
func (f *finder) files(chosen []candidate, dir string) []inspect.File {
	var files []inspect.File
	taken := map[string]bool{}
	for _, c := range chosen {
		plain := unplain.ReplaceAllString(stem(c.name), "-")
		plain = cmp.Or(strings.Trim(plain[:min(len(plain), 60)], "-_"), "file")
		if textfile.IsDevice(plain) {
			plain += "-"
		}
		name := plain
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = plain + "-" + strconv.Itoa(n)
		}
		taken[strings.ToLower(name)] = true
		files = append(files, inspect.File{Name: name + ".go", Path: f.show(c.path), Source: f.mendImports(c.source)})
	}
	// The go command's order, which decides the order of initialisation.
	slices.SortFunc(files, func(a, b inspect.File) int { return cmp.Compare(a.Name, b.Name) })
	for _, name := range f.foreign {
		if path.Dir(name) == dir && (f.course.Exercise(path.Base(dir)) != nil || f.helpers[dir] != nil) {
			files = append(files, inspect.File{Path: f.show(name), Refused: "assembly and C are not allowed; write the answer in Go, and remove this file"})
		}
	}
	return files
}

func (f *finder) show(name string) string { return path.Join(f.shown, name) }

func (f *finder) notef(format string, args ...any) {
	const most = 20
	if notes := &f.submission.Notes; len(*notes) < most {
		*notes = append(*notes, fmt.Sprintf(format, args...))
	}
}
