package yamlnode

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"sort"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"
)

// maxBroken is how many errors of syntax are worth finding in one file.
const maxBroken = 200

var (
	libraryPrefix = regexp.MustCompile(`^yaml: (line \d+: )?`)
	anchorOrAlias = regexp.MustCompile(`[&*][\w-]+`)
)

// blankInvisibles reports and replaces the characters that the library refuses
// without a line, or takes for line breaks where an editor shows none.
func blankInvisibles(lines []string) (mistakes []error) {
	invisible := func(r rune) bool {
		return unicode.IsControl(r) && r != '\t' && r != '\n' && r != '\r' || r == 0x2028 || r == 0x2029 || r == 0xfffe || r == 0xffff
	}
	for i, line := range lines {
		at := strings.IndexFunc(line, invisible)
		if at < 0 {
			continue
		}
		if len(mistakes) < maxBroken {
			message := fmt.Sprintf(`a control character; remove it, or write it in double quotes as "\u%04x"`, []rune(line[at:])[0])
			mistakes = append(mistakes, &Error{Line: i + 1, Message: message})
		}
		lines[i] = strings.Join(strings.FieldsFunc(line, invisible), "")
	}
	return mistakes
}

// dropBrokenItems parses each item of the top-level lists alone, and blanks those
// that fail, so that a broken case does not hide the mistakes of the others.
func dropBrokenItems(lines []string) (mistakes []error) {
	lost := map[string]bool{} // for each anchor so far, whether it was dropped
	for start := 0; start < len(lines) && len(mistakes) < maxBroken; {
		end, isItem := pieceAt(lines, start)
		piece := lines[start:end]
		var anchors []string
		var standIns strings.Builder
		drop := false
		for _, mark := range anchorOrAlias.FindAllString(strings.Join(piece, ""), -1) {
			if gone, defined := lost[mark[1:]]; mark[0] == '&' {
				anchors = append(anchors, mark[1:])
			} else if defined {
				drop = drop || gone
				standIns.WriteString("&" + mark[1:] + " x, ")
			}
		}
		if isItem {
			head := "earlier: [" + standIns.String() + "]\nlist:\n"
			if err := syntaxError(head, piece); err != nil {
				drop, mistakes = true, append(mistakes, explainSyntax(head, piece, start+1, err)...)
			}
		}
		for i := 0; drop && i < len(piece); i++ {
			piece[i] = "\n"
		}
		for _, name := range anchors {
			lost[name] = drop
		}
		start = end
	}
	return mistakes
}

// pieceAt returns the end of the list item that starts at a line, or else of
// the key there, with any value but a list.
func pieceAt(lines []string, start int) (end int, isItem bool) {
	first, isItem := dash(lines[start])
	opening := !isItem
	for end = start + 1; end < len(lines); end++ {
		line := lines[end]
		if text := strings.TrimSpace(line); text == "" || text[0] == '#' {
			continue
		}
		indent, item := dash(line)
		if item && (opening || isItem && indent == first) || !item && !strings.ContainsAny(line[:1], " \t]}") {
			break
		}
		opening = false
	}
	return end, isItem
}

// dash returns a line's indentation, and whether the line starts a list item.
func dash(line string) (indent string, ok bool) {
	text := strings.TrimLeft(line, " \t")
	rest, ok := strings.CutPrefix(text, "-")
	return line[:len(line)-len(text)], ok && (rest == "" || strings.ContainsAny(rest[:1], " \t\n"))
}

func syntaxError(head string, lines []string) error {
	decoder := yaml.NewDecoder(strings.NewReader(head + strings.Join(lines, "")))
	for {
		if err := decoder.Decode(new(yaml.Node)); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// explainSyntax turns the library's error on head and lines into mistakes with
// a mend. first is the number of lines[0].
func explainSyntax(head string, lines []string, first int, whole error) (mistakes []error) {
	// The library's own number is often that of the enclosing block, or missing,
	// so find the line at which the text starts to fail as the whole does.
	at := sort.Search(len(lines)-1, func(i int) bool {
		err := syntaxError(head, lines[:i+1])
		return err != nil && err.Error() == whole.Error()
	})
	tabbed := func(line string) bool {
		return strings.Contains(line[:len(line)-len(strings.TrimLeft(line, " \t-"))], "\t")
	}
	if !tabbed(lines[at]) {
		// After "key:" it makes the line plain text, which only fails on the next.
		for i := max(0, at-1); i <= at; i++ {
			if strings.Contains(lines[i], ":\u00a0") || strings.HasPrefix(strings.TrimLeft(lines[i], " -"), "\u00a0") {
				return []error{&Error{Line: first + i, Message: "a no-break space, as pasted from a web page; type a plain space in its place"}}
			}
		}
		problem := libraryPrefix.ReplaceAllString(whole.Error(), "")
		return []error{&Error{Line: first + at, Message: "this is not valid YAML (" + problem + "); " + mend(problem)}}
	}
	for i := at; i < len(lines) && len(mistakes) < maxBroken; i++ {
		if tabbed(lines[i]) && (i == at || strings.TrimSpace(lines[i]) != "") {
			mistakes = append(mistakes, &Error{Line: first + i, Message: "a tab in the indentation; YAML indents with spaces only, so replace it"})
		}
	}
	return mistakes
}

func mend(problem string) string {
	switch {
	case strings.Contains(problem, "unknown anchor"):
		return "define it with & above this line, or put text that starts with * in quotes"
	case strings.Contains(problem, "max depth"):
		return "values may be nested 500 deep at most"
	case strings.Contains(problem, "mapping values"):
		return "check the indentation, and put text that holds a colon in quotes"
	case strings.Contains(problem, "expected ','"):
		return "close each bracket, and put text that holds , : ? or brackets in quotes"
	case strings.Contains(problem, "node content"):
		return "close each bracket, remove any doubled comma, and put text that starts with punctuation in quotes"
	case strings.Contains(problem, "end of stream"), strings.Contains(problem, "escape"):
		return `close each quote, and inside double quotes write \ as \\`
	}
	return "line it up with its neighbours, and put text that starts with punctuation in quotes"
}
