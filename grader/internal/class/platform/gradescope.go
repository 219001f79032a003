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

// Gradescope is the platform whose download has a numbered folder for each submission,
// and one metadata file that says whose each submission is.
var Gradescope = &Platform{name: "Gradescope", parseDownload: parseGradescopeDownload}

// metadataFile is the name of the YAML file that maps the name of each submission's folder to facts about it.
const metadataFile = "submission_metadata.yml"

// parseGradescopeDownload returns a student for each submitter in the metadata file, and returns the items that the
// file does not list as unrecognized. A submission that is listed but has no folder gives students without uploads.
// It recognizes nothing unless the metadata file is among the items, and returns an error if that file cannot be
// read.
func parseGradescopeDownload(items []item, _ hints) (students []*Student, unrecognized []item, err error) {
	metadataIndex := slices.IndexFunc(items, func(it item) bool { return it.name == metadataFile })
	if metadataIndex < 0 {
		return nil, items, nil
	}
	metadata, err := readMetadata(items[metadataIndex])
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w; export the submissions again", metadataFile, err)
	}
	unclaimed := map[string]item{}
	for _, it := range items {
		unclaimed[it.name] = it
	}
	delete(unclaimed, metadataFile)
	for keyAndValue := range slices.Chunk(metadata.Content, 2) {
		folder := scalarText(keyAndValue[0])
		var uploads []item
		if it, ok := unclaimed[folder]; ok {
			uploads = []item{it}
		}
		delete(unclaimed, folder)
		students = append(students, gradescopeSubmitters(folder, keyAndValue[1], uploads)...)
	}
	for _, it := range items {
		if _, ok := unclaimed[it.name]; ok {
			unrecognized = append(unrecognized, it)
		}
	}
	return students, unrecognized, nil
}

// gradescopeSubmitters returns a student for each member of the group that made one submission, all with the
// same uploads. The name of the submission's folder stands in for a missing name or id. If the metadata
// lists no submitters, the result is one student who is named after the folder.
func gradescopeSubmitters(folder string, submission *yaml.Node, uploads []item) []*Student {
	submitters := mappingValue(submission, ":submitters").Content
	if len(submitters) == 0 {
		submitters = []*yaml.Node{{}}
	}
	submitted, _ := sheet.ParseTime(scalarText(mappingValue(submission, ":created_at")))
	var students []*Student
	for _, submitter := range submitters {
		email := scalarText(mappingValue(submitter, ":email"))
		students = append(students, &Student{
			Name:      cmp.Or(scalarText(mappingValue(submitter, ":name")), folder),
			ID:        cmp.Or(scalarText(mappingValue(submitter, ":sid")), email, folder),
			Email:     email,
			Submitted: submitted,
			uploads:   uploads,
		})
	}
	return students
}

// mappingValue returns the value for key in a YAML mapping, or an empty node if there is none.
// It follows aliases, but not merge keys.
func mappingValue(mapping *yaml.Node, key string) *yaml.Node {
	for keyAndValue := range slices.Chunk(cmp.Or(mapping.Alias, mapping).Content, 2) {
		if len(keyAndValue) == 2 && keyAndValue[0].Value == key {
			value := keyAndValue[1]
			return cmp.Or(value.Alias, value)
		}
	}
	return &yaml.Node{}
}

// scalarText returns a YAML scalar as it is written, so that an id keeps its leading zeros. It returns "" for
// null, a list or a mapping. It decodes a binary scalar, which is how Ruby may write a name that has accents.
func scalarText(n *yaml.Node) string {
	switch n.Tag {
	case "!!null":
		return ""
	case "!binary", "!!binary":
		data, _ := base64.StdEncoding.DecodeString(n.Value)
		return textfile.Clean(data)
	}
	return n.Value
}

// readMetadata returns the mapping at the top of a metadata file, without the parts that [filterMetadata] drops.
func readMetadata(it item) (*yaml.Node, error) {
	file, err := it.open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := filterMetadata(transform.NewReader(file, unicode.BOMOverride(encoding.Nop.NewDecoder())))
	if err != nil {
		return nil, err
	}
	// This must stay a yaml.Node. Package yaml panics when it decodes a mapping that has both
	// a merge key and a list as a key into a struct or a map.
	var document yaml.Node
	err = yaml.Unmarshal([]byte(textfile.Clean(data)), &document)
	if err != nil || len(document.Content) != 1 || document.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("it is not a YAML mapping of submissions")
	}
	return document.Content[0], nil
}

// maxMetadataBytes limits the size of what [filterMetadata] keeps.
const maxMetadataBytes = 8 << 20

// metadataTimestamp matches a date and time, with any zone, as Ruby writes it in YAML.
var metadataTimestamp = regexp.MustCompile(`\d{4}-\d\d-\d\d[ T][\d:.]+ ?(Z|UTC|[+-][\d:]+)?`)

// filterMetadata reads a metadata file, and returns YAML that has only the submitters and the time of
// each submission. It drops the rest line by line, because a large class's past results come to
// hundreds of megabytes. It returns an error if what it keeps reaches maxMetadataBytes.
func filterMetadata(r io.Reader) ([]byte, error) {
	lines := bufio.NewReader(r)
	var kept []byte
	action := keepLines
	atLineStart := true // A long line arrives in several pieces.
	for len(kept) < maxMetadataBytes {
		piece, continues, err := lines.ReadLine()
		if errors.Is(err, io.EOF) {
			return kept, nil
		}
		if err != nil {
			return nil, err
		}
		if atLineStart {
			action = actionForLine(piece, action)
		}
		atLineStart = !continues
		switch {
		case action == keepLines:
			kept = append(kept, piece...)
			if !continues {
				kept = append(kept, '\n')
			}
		case action == keepTimestamp && metadataTimestamp.Match(piece):
			kept = fmt.Appendf(kept, "  :created_at: '%s'\n", metadataTimestamp.Find(piece))
			action = dropLines
		}
	}
	return nil, errors.New("it lists too many submitters")
}

// A filterAction is what [filterMetadata] does with the lines of one field of a submission.
type filterAction int

const (
	keepLines filterAction = iota
	dropLines
	// keepTimestamp keeps the first timestamp in the lines, and nothing else. Ruby may write
	// a time as an object that takes several lines and has anchors.
	keepTimestamp
)

// actionForLine returns what to do with a line of a metadata file, given what was to be done with the line before.
// The action changes only at a line that starts a submission, or starts one of a submission's fields.
func actionForLine(line []byte, previous filterAction) filterAction {
	start := string(line[:min(len(line), 16)])
	switch {
	case strings.TrimSpace(start) == "":
		return previous
	case strings.HasPrefix(start, "  :submitters:"):
		return keepLines
	case strings.HasPrefix(start, "  :created_at:"):
		return keepTimestamp
	case strings.HasPrefix(start, "  :"):
		return dropLines
	case start[0] == ' ' || start[0] == '\'': // The closing quotation mark of a long text may start a line.
		return previous
	}
	return keepLines
}
