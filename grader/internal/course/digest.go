package course

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strconv"

	"example.com/huffgrade/grader/internal/yamlnode"
)

// digestOfOutline returns a hash of the manifest's text and of the files in the handout archive.
func digestOfOutline(manifest string, handout map[string][]byte) string {
	h := sha256.New()
	fmt.Fprintf(h, "%d\n%s", len(manifest), manifest)
	for _, name := range slices.Sorted(maps.Keys(handout)) {
		fmt.Fprintf(h, "%q %d\n", name, len(handout[name]))
		h.Write(handout[name])
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}

// addToDigest mixes the document into the Digest of its exercise. The document must have been read
// already, so that each !file has been replaced by its text. Comments and line numbers are left out, since
// no verdict depends on them.
func (d *document) addToDigest() {
	h := sha256.New()
	fmt.Fprintln(h, d.exercise.Digest, d.hidden)
	hashNode(h, d.top.node, map[*yamlnode.Node]int{})
	d.exercise.Digest = fmt.Sprintf("%x", h.Sum(nil))
}

// hashNode writes all that gives a node its meaning to h. seen numbers the
// lists and mappings that have been written, so that an alias is not written again.
func hashNode(h hash.Hash, n *yamlnode.Node, seen map[*yamlnode.Node]int) {
	var header []byte
	if number, repeated := seen[n]; repeated {
		h.Write(strconv.AppendInt([]byte{'*'}, int64(number), 10))
		return
	}
	if len(n.Items) > 0 {
		seen[n] = len(seen)
	}
	for _, number := range []int{int(n.Kind), len(n.Text), len(n.Keys), len(n.Items)} {
		header = strconv.AppendInt(append(header, ' '), int64(number), 10)
	}
	header = strconv.AppendBool(strconv.AppendBool(header, n.Quoted), n.Merged)
	h.Write(append(header, n.Text...))
	for _, child := range slices.Concat(n.Keys, n.Items) {
		hashNode(h, child, seen)
	}
}
