package yamlnode

import (
	"regexp"
	"strings"
	"unicode"
)

// maxSyntaxErrors is how many syntax errors of one kind are worth finding in one file.
const maxSyntaxErrors = 200

// anchorOrAlias matches &name and *name.
var anchorOrAlias = regexp.MustCompile(`[&*][\w-]+`)

// removeControlCharacters deletes from lines, in place, the characters that the YAML library refuses or wrongly
// takes for line breaks. It returns a mistake for each line that it changed, up to maxSyntaxErrors of them.
func removeControlCharacters(lines []string) (mistakes []error) {
	for i, line := range lines {
		at := strings.IndexFunc(line, isControlCharacter)
		if at < 0 {
			continue
		}
		if len(mistakes) < maxSyntaxErrors {
			const format = `a control character; remove it, or write it in double quotes as "\u%04x"`
			mistakes = append(mistakes, errorAt(i+1, format, []rune(line[at:])[0]))
		}
		lines[i] = strings.Join(strings.FieldsFunc(line, isControlCharacter), "")
	}
	return mistakes
}

// isControlCharacter reports whether r is a character that the YAML library either refuses
// without giving a line number, or takes for a line break where an editor shows none.
func isControlCharacter(r rune) bool {
	switch r {
	case '\t', '\n', '\r':
		return false
	case 0x2028, 0x2029, 0xfffe, 0xffff:
		return true
	}
	return unicode.IsControl(r)
}

// blankBrokenItems parses each item of the top-level lists on its own, and returns the syntax
// errors. It replaces each item that fails with empty lines, in place, so that one broken case does
// not hide the mistakes of the others. It also blanks whatever uses an anchor that was blanked.
func blankBrokenItems(lines []string) (mistakes []error) {
	blanked := map[string]bool{} // for each anchor seen so far, whether its lines were blanked
	for start := 0; start < len(lines) && len(mistakes) < maxSyntaxErrors; {
		end, isItem := blockAt(lines, start)
		block := lines[start:end]
		anchors, aliases := anchorsAndAliases(block)

		// The block is parsed without the rest of the file, so each earlier anchor needs a placeholder.
		var placeholders strings.Builder
		broken := false
		for _, name := range aliases {
			if wasBlanked, defined := blanked[name]; defined {
				broken = broken || wasBlanked
				placeholders.WriteString("&" + name + " x, ")
			}
		}
		if isItem {
			prefix := "earlier: [" + placeholders.String() + "]\nlist:\n"
			item := fragment{prefix: prefix, lines: block, firstLine: start + 1}
			if err := item.syntaxError(len(block)); err != nil {
				broken = true
				mistakes = append(mistakes, item.explain(err)...)
			}
		}
		if broken {
			for i := range block {
				block[i] = "\n"
			}
		}
		for _, name := range anchors {
			blanked[name] = broken
		}
		start = end
	}
	return mistakes
}

// anchorsAndAliases returns the names that follow & in lines, and the names that follow *.
// It does not parse the lines, so it also finds such names inside text.
func anchorsAndAliases(lines []string) (anchors, aliases []string) {
	for _, match := range anchorOrAlias.FindAllString(strings.Join(lines, ""), -1) {
		if match[0] == '&' {
			anchors = append(anchors, match[1:])
		} else {
			aliases = append(aliases, match[1:])
		}
	}
	return anchors, aliases
}

// blockAt returns the index of the line after the block that starts at lines[start], and whether the
// block is a list item. A block is either one list item, or a top-level key with its value. If that
// value is a list, the block is the key alone, and each item of the list is a block of its own.
func blockAt(lines []string, start int) (end int, isItem bool) {
	itemIndent, isItem := listItemIndent(lines[start])
	followsKey := !isItem
	for end = start + 1; end < len(lines); end++ {
		line := lines[end]
		if text := strings.TrimSpace(line); text == "" || text[0] == '#' {
			continue
		}
		indent, startsItem := listItemIndent(line)
		startsNextItem := startsItem && (followsKey || isItem && indent == itemIndent)
		startsNextKey := !startsItem && !strings.ContainsAny(line[:1], " \t]}")
		if startsNextItem || startsNextKey {
			break
		}
		followsKey = false
	}
	return end, isItem
}

// listItemIndent returns the indentation of line, and whether the line starts a list item with a dash.
func listItemIndent(line string) (indent string, startsItem bool) {
	text := strings.TrimLeft(line, " \t")
	rest, hasDash := strings.CutPrefix(text, "-")
	return line[:len(line)-len(text)], hasDash && (rest == "" || strings.ContainsAny(rest[:1], " \t\n"))
}
