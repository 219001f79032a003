package platform

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// nameWords splits a name into lower-case words of letters and digits, without accents or apostrophes.
// For example, "O'Neil, Zoë" gives "oneil" and "zoe".
func nameWords(name string) []string {
	folded := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || r == '\'' || r == '’' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(name))
	return strings.FieldsFunc(folded, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// joinedName returns the [nameWords] of name with nothing between them, such as "oneilzoe".
func joinedName(name string) string { return strings.Join(nameWords(name), "") }

// sameName reports whether two results of [nameWords] are the same name: they have the same words in
// any order, or the same letters when their words are run together. It is false if either is empty.
func sameName(a, b []string) bool {
	if len(a) == 0 {
		return false
	}
	if strings.Join(a, "") == strings.Join(b, "") {
		return true
	}
	// The first two tests are implied by the third, but spare most pairs of names from being sorted.
	return len(a) == len(b) && allWordsIn(a, b) &&
		slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// allWordsIn reports whether words is not empty and each of its words is in others.
func allWordsIn(words, others []string) bool {
	for _, word := range words {
		if !slices.Contains(others, word) {
			return false
		}
	}
	return len(words) > 0
}

// namesOverlap reports whether two results of [nameWords] are the same name, or one is a part of the other.
func namesOverlap(a, b []string) bool { return sameName(a, b) || allWordsIn(a, b) || allWordsIn(b, a) }

// SameNumber reports whether id is all digits and typed is what a spreadsheet turns it into when it
// reads the id as a number. For the id 00123, that is 123, 123.0 or 123,0.
func SameNumber(id, typed string) bool {
	if id == "" || !onlyDigits(id) {
		return false
	}
	return strings.TrimLeft(id, "0") == strings.TrimSuffix(strings.TrimSuffix(typed, ".0"), ",0")
}

// decimalDigits holds the digits for use as a set of characters to trim.
const decimalDigits = "0123456789"

// onlyDigits reports whether text has no character other than 0 to 9. That is true of "".
func onlyDigits(text string) bool { return strings.Trim(text, decimalDigits) == "" }

// titlePrefix returns the assignment's title and the underscore after it, given one or more sorted
// texts of the form TITLE_USER. It returns "" if the texts share no prefix that ends in an underscore.
//
// Both the title and a user name may contain underscores. So titlePrefix prefers the prefix that leaves the
// most user names that are known: first from receipts, which maps a text to the student who is named in
// its Blackboard receipt, and then from book. Either may be nil. If neither helps, the longest prefix wins.
func titlePrefix(texts []string, receipts map[string]identity, book *Gradebook) string {
	shared := texts[0]
	for !strings.HasPrefix(texts[len(texts)-1], shared) {
		shared = shared[:len(shared)-1]
	}
	best := ""
	bestScore := 0
	for i, r := range shared {
		if r != '_' {
			continue
		}
		score := 0
		for _, text := range texts {
			user := text[i+1:]
			switch {
			case receipts[text].id == user:
				score += len(texts) // One receipt counts for as much as the whole gradebook.
			case book != nil && book.hasLogin(user):
				score++
			}
		}
		// A tie goes to the shorter prefix. If a_li and li are both users, a_li is less likely to match by chance.
		if score > bestScore || bestScore == 0 {
			best = shared[:i+1]
			bestScore = score
		}
	}
	return best
}
