package roster

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"example.com/huffgrade/grader/internal/literal"
	"example.com/huffgrade/grader/internal/textfile"
)

const metadataFile = "submission_metadata.yml"

func gradescope(items []item) (students []*Student, strays []item, _ error) {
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
	for i, key := range metadata.Keys {
		var uploads []item
		if it, ok := unclaimed[key.Text]; ok {
			uploads = []item{it}
		}
		delete(unclaimed, key.Text)
		submitters := field(metadata.Items[i], ":submitters").Items
		if len(submitters) == 0 {
			submitters = []*literal.Node{{}}
		}
		// Each member of a group has a row.
		for _, person := range submitters {
			email := field(person, ":email").Text
			students = append(students, &Student{
				Name: cmp.Or(field(person, ":name").Text, key.Text), Email: email, uploads: uploads,
				ID: cmp.Or(field(person, ":sid").Text, email, strings.TrimPrefix(key.Text, "submission_")),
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

func field(n *literal.Node, name string) *literal.Node {
	if i := slices.IndexFunc(n.Keys, func(key *literal.Node) bool { return key.Text == name }); i >= 0 {
		return n.Items[i]
	}
	return &literal.Node{}
}

// readMetadata leaves out each submission's past results as it reads, because
// for a large class they come to hundreds of megabytes.
func readMetadata(it item) (*literal.Node, error) {
	file, err := it.open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	lines := bufio.NewReader(transform.NewReader(file, unicode.BOMOverride(encoding.Nop.NewDecoder())))
	var kept []byte
	for skipping, whole := false, true; len(kept) < 8<<20; {
		line, more, err := lines.ReadLine()
		if errors.Is(err, io.EOF) {
			return parseMetadata(kept)
		} else if err != nil {
			return nil, err
		}
		if text := string(line[:min(len(line), 16)]); whole && strings.TrimSpace(text) != "" {
			if strings.HasPrefix(text, "  :") {
				skipping = !strings.HasPrefix(text, "  :submitters:")
			} else if text[0] != ' ' && text[0] != '\'' {
				skipping = false
			}
		}
		if whole = !more; !skipping {
			if kept = append(kept, line...); whole {
				kept = append(kept, '\n')
			}
		}
	}
	return nil, errors.New("it lists too many submitters")
}

func parseMetadata(data []byte) (*literal.Node, error) {
	documents, mistakes := literal.Parse(textfile.Clean(data))
	if len(mistakes) > 0 || len(documents) != 1 || documents[0].Kind != literal.Mapping {
		return nil, errors.New("it is not a YAML mapping of submissions")
	}
	return documents[0], nil
}
