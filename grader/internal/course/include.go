package course

import (
	"errors"
	"io/fs"
	"path"
	"strings"

	"example.com/huffgrade/grader/internal/yamlnode"
)

const (
	// maxIncludeMiB is the size limit of one file that is named by !file.
	maxIncludeMiB = 8
	// maxTotalIncludeMiB limits the text that all the uses of !file, aliases included, add to one YAML file.
	maxTotalIncludeMiB = 64
)

// expandIncludes replaces each "!file PATH" among n and its values with the text of that file, in place, and
// returns n. Every call counts the text towards maxTotalIncludeMiB, even if an earlier call put the text there.
// A node that cannot be expanded is marked as faulty.
func (f *yamlFile) expandIncludes(n *yamlnode.Node) *yamlnode.Node {
	for _, item := range n.Items {
		f.expandIncludes(item)
	}
	if n.File {
		f.include(n)
	}
	if f.includedNodes[n] {
		f.countInclude(n)
	}
	return n
}

// overIncludeLimit reports whether the uses of !file in f have passed maxTotalIncludeMiB.
func (f *yamlFile) overIncludeLimit() bool { return f.includedBytes > maxTotalIncludeMiB<<20 }

// countInclude adds the included text in n to the total for f. Once the total is over the limit, it
// empties n and marks n as faulty. Only the use that passes the limit is reported as a problem.
func (f *yamlFile) countInclude(n *yamlnode.Node) {
	if !f.overIncludeLimit() {
		f.includedBytes += len(n.Text)
		if !f.overIncludeLimit() {
			return
		}
		f.errorf(n, "!file adds more than %d MiB to this file; use it less, or a generated case", maxTotalIncludeMiB)
	}
	n.Text = ""
	n.Faulty = true
}

// include changes the !file node n, in place, into a quoted scalar that holds the text of the file that n names, and
// adds n to f.includedNodes. If that file cannot be read, it records a problem and marks n as faulty. If f is
// already over maxTotalIncludeMiB, it marks n as faulty without reading the file or recording another problem.
func (f *yamlFile) include(n *yamlnode.Node) {
	n.File = false
	n.Quoted = true
	if f.overIncludeLimit() {
		n.Faulty = true
		return
	}
	written := strings.ReplaceAll(n.Text, `\`, "/")
	text, err := f.readIncludedFile(written)
	switch {
	case err == nil:
		n.Text = text
		f.includedNodes[n] = true
		return
	case errors.Is(err, errTooLarge):
		f.errorf(n, "cannot read the file %s: %s", written, err)
	default:
		f.errorf(n, "cannot read the file %s: %s; put it in the course, and give its path from %s/",
			written, withoutPath(err), path.Dir(f.displayName))
	}
	n.Faulty = true
}

// readIncludedFile returns the text of a file that !file names, and remembers it in f.includedTexts. written is the
// path that follows !file. It is tried from the folder of f first, and from the top of the course if no file is
// there. A path that is absolute or leads out of the course is an error.
func (f *yamlFile) readIncludedFile(written string) (string, error) {
	err := errors.New("it is outside the course")
	for _, name := range []string{path.Join(path.Dir(f.name), written), path.Clean(written)} {
		if !fs.ValidPath(name) || path.IsAbs(written) {
			continue
		}
		if text, cached := f.includedTexts[name]; cached {
			return text, nil
		}
		var text string
		if text, err = readText(f.fsys, name, maxIncludeMiB); err == nil {
			f.includedTexts[name] = text
			return text, nil
		}
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return "", err
}
