package course

import (
	"errors"
	"io/fs"
	"math"
	"strings"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/yamlnode"
)

// maxYAMLMiB is the size limit of a YAML file. Parsing a file can take 300 times its size in memory.
const maxYAMLMiB = 2

// A fileRef says where a file is.
type fileRef struct {
	fsys        fs.FS
	name        string // the path within fsys
	displayName string // the path as messages show it
}

// fileRef returns a reference to the file with a path from the top of the course.
func (s Source) fileRef(name string) fileRef {
	return fileRef{fsys: s.FS, name: name, displayName: name}
}

// A yamlFile is a parsed YAML file whose contents are being checked. Its methods record each
// mistake in problems and continue, so that one run reports all the mistakes.
type yamlFile struct {
	fileRef
	text      string
	lines     []string
	documents []*yamlnode.Node

	problems Problems
	recorded map[Problem]bool // the members of problems

	includedTexts map[string]string       // the contents of each file named by !file, by its path in fsys
	includedNodes map[*yamlnode.Node]bool // the nodes whose !file has been replaced by such contents
	includedBytes int                     // the total size of those contents, counted at every use
}

// parseYAMLFile reads and parses a file. If the file cannot be read or is not
// valid YAML, the result has problems, and has only the documents that could be parsed.
func parseYAMLFile(ref fileRef) *yamlFile {
	f := readYAMLFile(ref)
	f.parse()
	return f
}

// readYAMLFile reads a file without parsing it. If it cannot be read, the result has no text and records a problem.
func readYAMLFile(ref fileRef) *yamlFile {
	text, err := readText(ref.fsys, ref.name, maxYAMLMiB)
	f := &yamlFile{
		fileRef:       ref,
		text:          text,
		lines:         strings.Split(text, "\n"),
		recorded:      map[Problem]bool{},
		includedTexts: map[string]string{},
		includedNodes: map[*yamlnode.Node]bool{},
	}
	if err != nil {
		f.addProblem(errors.New("cannot read it: " + withoutPath(err)))
	}
	return f
}

// parse sets f's documents from its text, and records each mistake in the YAML as a problem.
func (f *yamlFile) parse() {
	if len(f.problems) > 0 {
		return
	}
	documents, mistakes := yamlnode.Parse(f.text)
	f.documents = documents
	for _, mistake := range mistakes {
		f.addProblem(mistake)
	}
}

// errorf records a problem at the line of n, unless n is already known to be faulty.
func (f *yamlFile) errorf(n *yamlnode.Node, format string, args ...any) {
	f.report(n.Errorf(format, args...))
}

// report records a problem for err, or for each error that is joined in err. It ignores a
// nil error, and an error about a node whose own mistake has already been reported.
func (f *yamlFile) report(err error) {
	if err == nil {
		return
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			f.report(part)
		}
		return
	}
	if mistake, ok := errors.AsType[*yamlnode.Error](err); ok && mistake.Node != nil && mistake.Node.Faulty {
		return
	}
	f.addProblem(err)
}

// addProblem adds err to f.problems, at line 1 unless err is a [*yamlnode.Error]. It adds no problem twice.
// A mistake in an anchored value is found again at each alias of the value, and is listed only at the anchor.
func (f *yamlFile) addProblem(err error) {
	mistake, ok := errors.AsType[*yamlnode.Error](err)
	if !ok {
		mistake = &yamlnode.Error{Line: 1, Message: err.Error()}
	}
	isAlias := mistake.Node != nil && mistake.Node.Anchor != nil
	if isAlias && f.recorded[f.problemAt(mistake.Node.Anchor.Line, mistake.Message)] {
		return
	}
	if problem := f.problemAt(mistake.Line, mistake.Message); !f.recorded[problem] {
		f.recorded[problem] = true
		f.problems = append(f.problems, problem)
	}
}

// problemAt returns a problem at a line of f, with the text of that line. It does not record the problem.
func (f *yamlFile) problemAt(line int, message string) Problem {
	problem := Problem{Place: Place{File: f.displayName, Line: line}, Message: message}
	if 0 < line && line <= len(f.lines) {
		// A problem is a map key, so the whole of a long line would be hashed for each of its mistakes.
		text := f.lines[line-1]
		problem.Text = text[:min(len(text), utf8.UTFMax*maxQuotedWidth)]
	}
	return problem
}

// placeOf returns the file and line of n, which is a node of f.
func (f *yamlFile) placeOf(n *yamlnode.Node) Place { return Place{File: f.displayName, Line: n.Line} }

// checkVersion reports whether this grader can read a YAML document of f, given the document's top node. It returns
// false, and records a problem, only if the "version" key is greater than [Version]. For a version that is not a
// whole number in range, it records a problem but returns true. For a missing version, it just returns true.
func (f *yamlFile) checkVersion(root *yamlnode.Node) bool {
	for i, key := range root.Keys {
		n := root.Items[i]
		if !strings.EqualFold(key.Text, "version") || n.Blank() {
			continue
		}
		if f.readInt(n, 1, math.MaxInt32, Version) > Version {
			f.errorf(n, "this is format version %s, and this grader reads up to version %d; install a newer grader",
				n.Text, Version)
			return false
		}
	}
	return true
}
