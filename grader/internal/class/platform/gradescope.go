package platform

import (
	"bufio"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"gopkg.in/yaml.v3"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/textfile"
)

// Gradescope numbers the submissions, and says in one file whose they are.
var Gradescope = &Platform{name: "Gradescope", download: gradescope}

const metadataFile = "submission_metadata.yml"

func gradescope(items []item, _ evidence) (students []*Student, strays []item, _ error) {
	at := slices.IndexFunc(items, func(it item) bool { return it.name == metadataFile })
	if at < 0 {
		return nil, items, nil
	}
	metadata, err := readMetadata(items[at])
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w; export the submissions again", metadataFile, err)
	}
	unclaimed := map[string]item{}
	for _, it := range items {
		unclaimed[it.name] = it
	}
	delete(unclaimed, metadataFile)
	for pair := range slices.Chunk(metadata.Content, 2) {
		key := text(pair[0])
		var uploads []item
		if it, ok := unclaimed[key]; ok {
			uploads = []item{it}
		}
		delete(unclaimed, key)
		submitters := field(pair[1], ":submitters").Content
		if len(submitters) == 0 {
			submitters = []*yaml.Node{{}}
		}
		submitted, _ := sheet.ParseTime(text(field(pair[1], ":created_at")))
		// Each member of a group has a row.
		for _, person := range submitters {
			email := text(field(person, ":email"))
			students = append(students, &Student{
				Name: cmp.Or(text(field(person, ":name")), key), Email: email, Submitted: submitted, uploads: uploads,
				ID: cmp.Or(text(field(person, ":sid")), email, key),
			})
		}
	}
	for _, it := range items {
		if _, ok := unclaimed[it.name]; ok {
			strays = append(strays, it)
		}
	}
	return students, strays, nil
}

func field(n *yaml.Node, name string) *yaml.Node {
	for pair := range slices.Chunk(cmp.Or(n.Alias, n).Content, 2) {
		if len(pair) == 2 && pair[0].Value == name {
			return cmp.Or(pair[1].Alias, pair[1])
		}
	}
	return &yaml.Node{}
}

// text returns a scalar as it is written, so that an id keeps its zeros.
func text(n *yaml.Node) string {
	switch n.Tag {
	case "!!null":
		return ""
	case "!binary", "!!binary": // how Ruby may write a name with accents
		data, _ := base64.StdEncoding.DecodeString(n.Value)
		return textfile.Clean(data)
	}
	return n.Value
}

var timestamp = regexp.MustCompile(`\d{4}-\d\d-\d\d[ T][\d:.]+ ?(Z|UTC|[+-][\d:]+)?`)

// readMetadata leaves out each submission's past results as it reads, because
// for a large class they come to hundreds of megabytes.
func readMetadata(it item) (*yaml.Node, error) {
	file, err := it.open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	lines := bufio.NewReader(transform.NewReader(file, unicode.BOMOverride(encoding.Nop.NewDecoder())))
	var kept []byte
	for skipping, timing, whole := false, false, true; len(kept) < 8<<20; {
		line, more, err := lines.ReadLine()
		if errors.Is(err, io.EOF) {
			return parseMetadata(kept)
		} else if err != nil {
			return nil, err
		}
		if text := string(line[:min(len(line), 16)]); whole && strings.TrimSpace(text) != "" {
			if strings.HasPrefix(text, "  :") {
				skipping, timing = !strings.HasPrefix(text, "  :submitters:"), strings.HasPrefix(text, "  :created_at:")
			} else if text[0] != ' ' && text[0] != '\'' {
				skipping, timing = false, false
			}
		}
		// Ruby may write a time as an object, over several lines and with anchors.
		if timing && timestamp.Match(line) {
			kept, timing = fmt.Appendf(kept, "  :created_at: '%s'\n", timestamp.Find(line)), false
		}
		whole = !more
		if !skipping {
			kept = append(kept, line...)
			if whole {
				kept = append(kept, '\n')
			}
		}
	}
	return nil, errors.New("it lists too many submitters")
}

func parseMetadata(data []byte) (*yaml.Node, error) {
	var document yaml.Node
	err := yaml.Unmarshal([]byte(textfile.Clean(data)), &document)
	if err != nil || len(document.Content) != 1 || document.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("it is not a YAML mapping of submissions")
	}
	return document.Content[0], nil
}
