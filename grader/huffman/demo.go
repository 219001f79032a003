package huffman

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/kit"
)

const (
	// maxDemoRows is the most symbols that the demo prints in one table or tree.
	maxDemoRows = 30
	// maxSavedLeaves is the most leaves in the picture of a tree that the demo saves.
	maxSavedLeaves = 200
	// barWidth is the length of the longest bar of a chart, in characters.
	barWidth = 36
)

// A demoRun is one run of the demo.
type demoRun struct{ kit.Stage }

// demo shows the student's code at work, in several sections. If the code is not ready for
// a section, demo prints the reason and goes on. It returns the errors of all such sections.
func demo(stage kit.Stage) error {
	d := demoRun{stage}
	var errs []error
	section := func(title string, show func() error) {
		d.printf("━━ %s\n\n", title)
		if err := show(); err != nil {
			d.printf("Not shown: %v\n", err)
			errs = append(errs, err)
		}
		d.printf("\n")
	}
	var textTree *tree
	section("From words to bits and back: "+stage.Title, func() (err error) {
		textTree, err = d.showRoundTrip()
		return err
	})
	section("Your trees for the weights 1, 2, 4 … (the textbook's exercise 2.71)", d.showPowersOfTwo)
	section("The steps of your EncodeSymbol as n grows (the textbook's exercise 2.72)", d.showEncodingSteps)
	if d.Save == nil {
		d.printf("Add --svg DIR for pictures of your tree and your hax figure.\n")
	} else {
		section("Pictures", func() error { return d.savePictures(textTree) })
	}
	return errors.Join(errs...)
}

// printf writes to the demo's output, and ignores any error in writing.
func (d demoRun) printf(format string, args ...any) { _, _ = fmt.Fprintf(d.Out, format, args...) }

// showRoundTrip calls the student's Run on the demo's text, prints every stage of the result, and
// returns the tree that Run built. If the call fails or the result is wrong, it prints nothing.
func (d demoRun) showRoundTrip() (*tree, error) {
	answer, err := d.Call(fnRun, kit.ValueOf(d.Text))
	if err != nil {
		return nil, err
	}
	got := kit.As[roundTrip](answer.Results[0])
	message := splitWords(d.Text)
	if err := checkRoundTrip(got, message); err != nil {
		return nil, fmt.Errorf("the exercise surfinbird gives a wrong result: %w", err)
	}
	leaves := got.Tree.leaves()
	slices.SortFunc(leaves, func(a, b treeWithPath) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Symbol, b.Symbol))
	})

	d.printf("Frequencies: %s symbols, %s different\n", withCommas(int64(len(message))), withCommas(int64(len(leaves))))
	d.printSymbolTable(leaves, func(leaf treeWithPath) string {
		return fmt.Sprintf("%9s %s", withCommas(leaf.Weight), bar(leaf.Weight, leaves[0].Weight))
	})
	d.printf("\nTree\n%s\n\nCodes\n", indent(got.Tree.drawText(maxDemoRows)))
	d.printSymbolTable(leaves, func(leaf treeWithPath) string { return leaf.path })
	d.printf("\nRound trip\n  text     %s\n  bits     %s\n  decoded  %s\n  Every symbol came back.\n",
		excerpt(d.Text), excerpt(got.Bits), excerpt(got.Decoded))
	d.printSizes(got)
	return got.Tree, nil
}

// printSymbolTable prints a row for each of the first maxDemoRows leaves, and then the number
// of leaves that were left out. A row holds the leaf's symbol and the text that describe returns.
func (d demoRun) printSymbolTable(leaves []treeWithPath, describe func(treeWithPath) string) {
	for _, leaf := range leaves[:min(len(leaves), maxDemoRows)] {
		d.printf("  %-16s %s\n", (&kit.Node{Text: leaf.Symbol}).Brief(14), describe(leaf))
	}
	if len(leaves) > maxDemoRows {
		d.printf("  … and %s more\n", withCommas(int64(len(leaves)-maxDemoRows)))
	}
}

// printSizes prints a bar chart of the bits that the text takes as bytes, in a fixed-length
// code and in the student's code, and of its entropy. got must be a right result.
func (d demoRun) printSizes(got roundTrip) {
	messageLength := totalWeight(got.Frequencies)
	entropy := 0.0
	for _, p := range got.Frequencies {
		entropy += float64(p.Weight) * math.Log2(float64(messageLength)/float64(p.Weight))
	}
	plainBits := int64(8 * len(got.Decoded))
	fixedBits := fixedLengthCost(len(got.Frequencies), messageLength).Int64()
	row := func(label string, bits int64) {
		d.printf("  %-16s %11s %s\n", label, withCommas(bits), bar(bits, max(plainBits, fixedBits)))
	}
	d.printf("\nBits\n")
	row("ASCII or UTF-8", plainBits)
	row("fixed-length", fixedBits)
	row("your Huffman", int64(len(got.Bits)))
	// A rounding error must not push a whole number up to the next one.
	row("entropy bound", int64(math.Ceil(entropy-1e-9)))
	d.printf("  No code for single words can take fewer bits than the entropy bound.\n" +
		"  A real file must also store the table of words. The last three rows do not\n" +
		"  count that table.\n")
}

// showPowersOfTwo prints the trees that the student's GenerateHuffmanTree builds for 5 and for 10
// weights that are powers of two. It stops with an error if a call fails or a tree is wrong.
func (d demoRun) showPowersOfTwo() error {
	for _, n := range []int{5, 10} {
		pairs := powersOfTwo(n)
		answer, err := d.Call(fnGenerateHuffmanTree, kit.ValueOf(pairs))
		if err != nil {
			return err
		}
		got := kit.As[*tree](answer.Results[0])
		if err := checkOptimalTree(got, forestOf(pairs)); err != nil {
			return fmt.Errorf("the exercise merge gives a wrong result: %w", err)
		}
		d.printf("n = %d\n%s\n", n, indent(got.drawText(maxDemoRows)))
	}
	return nil
}

// showEncodingSteps prints how many steps the student's EncodeSymbol takes for the most and the least
// frequent symbol, on powers-of-two trees of several sizes. If a call fails, it prints nothing.
func (d demoRun) showEncodingSteps() error {
	var table strings.Builder
	for _, n := range []int{5, 10, 20, 40} {
		chain, mostFrequent, leastFrequent := powersOfTwoTree(n)
		most, err := d.Call(fnEncodeSymbol, kit.ValueOf(chain), kit.ValueOf(mostFrequent))
		if err != nil {
			return err
		}
		least, err := d.Call(fnEncodeSymbol, kit.ValueOf(chain), kit.ValueOf(leastFrequent))
		if err != nil {
			return err
		}
		// The steps of every call include building the tree. A call of IsLeaf takes only one step more than that.
		baseline, err := d.Call(fnIsLeaf, kit.ValueOf(chain))
		if err != nil {
			return err
		}
		buildSteps := baseline.Steps - 1
		fmt.Fprintf(&table, "  %4d %15d %15d\n", n, most.Steps-buildSteps, least.Steps-buildSteps)
	}
	d.printf("     n   most frequent  least frequent\n%s", table.String())
	d.printf("  These trees have the heavier subtree on the left. Your trees above may have\n" +
		"  it on the right. A step is one call or one turn of a loop in your own code,\n" +
		"  including your Symbols method. So these numbers may grow at a different\n" +
		"  rate from the answers of growth.Comparisons.\n")
	return nil
}

// savePictures saves textTree as tree.svg, unless textTree is nil. It then calls the student's Hax and saves
// the figure as hax.svg. It stops at the first error.
func (d demoRun) savePictures(textTree *tree) error {
	save := func(name, svg string) error {
		// A picture in a file of its own has no web page to take its colours from.
		return d.Save(name, strings.Replace(svg, "<svg ", `<svg style="color: black; background: white" `, 1)+"\n")
	}
	if textTree != nil {
		if err := save("tree.svg", textTree.drawSVG(maxSavedLeaves)); err != nil {
			return err
		}
	}
	answer, err := d.Call(fnHax, kit.ValueOf(100.0), kit.ValueOf(4))
	if err != nil {
		return err
	}
	return save("hax.svg", drawStrokes(kit.As[[]segment](answer.Results[0])))
}

// bar returns a row of block characters whose length is in proportion to value, rounded up. The bar is
// barWidth characters long when value equals largest.
func bar(value, largest int64) string {
	return strings.Repeat("█", int(math.Ceil(barWidth*float64(value)/float64(max(largest, 1)))))
}

// withCommas returns n, which must not be negative, with commas between the thousands.
func withCommas(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", withCommas(n/1000), n%1000)
}

// indent returns text with two spaces in front of each line.
func indent(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") }

// excerpt returns the start of text, in quotes, short enough for one line.
func excerpt(text string) string {
	return (&kit.Node{Text: text[:min(len(text), 400)], Quoted: true}).Brief(58)
}
