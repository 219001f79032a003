package submission

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// withoutDuplicates takes the files of the package pkg in one folder, and keeps the best of each
// set of files that cannot be built together. It returns the kept files, best first, and adds notes
// about the others. It reorders files.
func (ch *chooser) withoutDuplicates(files []analyzedFile, pkg string) []candidate {
	originals := originalStems(files)
	sortBestFirst(files, pkg, originals)
	hasUnparsableCopy := map[string]bool{} // by original stem
	for _, file := range files {
		if file.hasSyntaxError {
			hasUnparsableCopy[originals[file.name]] = true
		}
	}

	var kept []candidate
	holders := map[conflictKey]candidate{} // the kept file that has each key
	for _, file := range files {
		if containsSource(kept, file.source) {
			continue
		}
		original := originals[file.name]
		keys := declarationKeys(file, original)
		if hasUnparsableCopy[original] {
			// The declarations cannot be compared, so all files with this stem count as copies.
			keys = append(keys, conflictKey{originalStem: original})
		}
		if winner, found := firstHolder(holders, keys); found {
			ch.noteRejected(file, winner, kept)
			continue
		}
		for _, key := range keys {
			holders[key] = file.candidate
		}
		kept = append(kept, file.candidate)
	}
	return kept
}

// A conflictKey stands for something that only one of the graded files may have.
// Two files with a key in common are duplicates.
type conflictKey struct {
	requiredName string // a name that the exercise asks for; if it is set, the other fields are empty
	originalStem string // the stem that the file may be a copy of
	otherName    string // any other declared name, or empty to stand for the whole file
}

// declarationKeys returns a key for each name that file declares. A name that the exercise asks
// for conflicts with any file. Any other name conflicts only with files of the same original stem,
// so util-1.go and util-2.go are both kept if they are two halves of one answer.
func declarationKeys(file analyzedFile, originalStem string) []conflictKey {
	var keys []conflictKey
	for _, name := range file.requiredNames {
		keys = append(keys, conflictKey{requiredName: name})
	}
	for _, name := range file.otherNames {
		keys = append(keys, conflictKey{originalStem: originalStem, otherName: name})
	}
	return keys
}

// firstHolder returns the file in holders for the first of keys that has one, and reports
// whether any key has one.
func firstHolder(holders map[conflictKey]candidate, keys []conflictKey) (candidate, bool) {
	for _, key := range keys {
		if holder, found := holders[key]; found {
			return holder, true
		}
	}
	return candidate{}, false
}

// sortBestFirst sorts the files of the package pkg so that the most likely answer is first. It prefers a file with
// more than stubs, then PKG.go, then a copy such as PKG-1.go, then a name to which a sync tool added no words, then
// the highest copy number, and then the first path in alphabetical order. originals maps each file's name to the
// stem of the file that it may be a copy of.
func sortBestFirst(files []analyzedFile, pkg string, originals map[string]string) {
	slices.SortFunc(files, func(a, b analyzedFile) int {
		return cmp.Or(
			trueFirst(a.hasWork, b.hasWork),
			trueFirst(a.name == pkg+".go", b.name == pkg+".go"),
			trueFirst(stem(a.name) == pkg, stem(b.name) == pkg),
			trueFirst(stem(a.name) == originals[a.name], stem(b.name) == originals[b.name]),
			cmp.Compare(copyNumber(b.name), copyNumber(a.name)),
			cmp.Compare(a.path, b.path),
		)
	})
}

// originalStems maps the name of each file to the stem of the file that it may be a copy of,
// or else to its own stem. For example, "Kopie von util.go" maps to "util" if util.go is among
// the files. Sync tools add words of any language before or after a name, but never join them
// to it with an underscore.
func originalStems(files []analyzedFile) map[string]string {
	stems := map[string]bool{}
	for _, file := range files {
		stems[stem(file.name)] = true
	}
	isSeparator := func(r rune) bool { return strings.ContainsRune(" -().", r) }
	originals := map[string]string{}
	for _, file := range files {
		originals[file.name] = stem(file.name)
		words := strings.FieldsFunc(stem(file.name), isSeparator)
		if i := slices.IndexFunc(words, func(word string) bool { return stems[word] }); i >= 0 {
			originals[file.name] = words[i]
		}
	}
	return originals
}

// containsSource reports whether one of files has exactly this source.
func containsSource(files []candidate, source []byte) bool {
	return slices.ContainsFunc(files, func(file candidate) bool { return bytes.Equal(file.source, source) })
}
