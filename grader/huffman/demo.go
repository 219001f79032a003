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
	demoRows = 30 // of a table or a tree
	barWidth = 36
)

// A performance is one run of the demo.
type performance struct {
	kit.Stage
	tree *tree // of the text, once it is known
}

// demo shows each part that the student's code is ready for.
func demo(stage kit.Stage) error {
	p := &performance{Stage: stage}
	var errs []error
	act := func(title string, f func() error) {
		p.printf("━━ %s\n\n", title)
		if err := f(); err != nil {
			p.printf("Not shown: %v\n", err)
			errs = append(errs, err)
		}
		p.printf("\n")
	}
	act("From words to bits and back: "+stage.Title, p.roundTrip)
	act("Your trees for the weights 1, 2, 4 … (the textbook's exercise 2.71)", p.powersOfTwo)
	act("The steps of your EncodeSymbol as n grows (the textbook's exercise 2.72)", p.steps)
	if p.Save == nil {
		p.printf("Add --svg DIR for pictures of your tree and your hax figure.\n")
	} else {
		act("Pictures", p.pictures)
	}
	return errors.Join(errs...)
}

func (p *performance) printf(format string, args ...any) { _, _ = fmt.Fprintf(p.Out, format, args...) }

func bar(part, whole float64) string {
	return strings.Repeat("█", int(math.Ceil(barWidth*part/max(whole, 1))))
}

func commas(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", commas(n/1000), n%1000)
}

func (p *performance) roundTrip() error {
	answer, err := p.Call("surfinbird.Run", kit.ValueOf(p.Text))
	if err != nil {
		return err
	}
	got, message := kit.As[result](answer.Results[0]), words(p.Text)
	if err := checkRoundTrip(got, message); err != nil {
		return fmt.Errorf("the exercise surfinbird gives a wrong result: %w", err)
	}
	p.tree = got.Tree
	leaves := got.Tree.leaves()
	slices.SortFunc(leaves, func(a, b place) int { return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Symbol, b.Symbol)) })
	table := func(row func(place) string) {
		for _, leaf := range leaves[:min(len(leaves), demoRows)] {
			p.printf("  %-16s %s\n", (&kit.Node{Text: leaf.Symbol}).Brief(14), row(leaf))
		}
		if len(leaves) > demoRows {
			p.printf("  … and %s more\n", commas(int64(len(leaves)-demoRows)))
		}
	}
	p.printf("Frequencies: %s symbols, %s different\n", commas(int64(len(message))), commas(int64(len(leaves))))
	table(func(leaf place) string {
		return fmt.Sprintf("%9s %s", commas(leaf.Weight), bar(float64(leaf.Weight), float64(leaves[0].Weight)))
	})
	p.printf("\nTree\n%s\n\nCodes\n", indented(got.Tree.text(demoRows)))
	table(func(leaf place) string { return leaf.path })
	p.printf("\nRound trip\n  text     %s\n  bits     %s\n  decoded  %s\n  Every symbol came back.\n",
		excerpt(p.Text), excerpt(got.Bits), excerpt(got.Decoded))
	p.sizes(got, len(message))
	return nil
}

func indented(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") }

func excerpt(text string) string {
	return (&kit.Node{Text: text[:min(len(text), 400)], Quoted: true}).Brief(58)
}

func (p *performance) sizes(got result, symbols int) {
	entropy := 0.0
	for _, f := range got.Frequencies {
		entropy += float64(f.Weight) * math.Log2(float64(symbols)/float64(f.Weight))
	}
	ascii, fixed := int64(8*len(got.Decoded)), fixedCost(len(got.Frequencies), int64(symbols)).Int64()
	p.printf("\nBits\n")
	row := func(label string, bits int64) {
		p.printf("  %-16s %11s %s\n", label, commas(bits), bar(float64(bits), float64(max(ascii, fixed))))
	}
	row("ASCII or UTF-8", ascii)
	row("fixed-length", fixed)
	row("your Huffman", int64(len(got.Bits)))
	row("entropy bound", int64(math.Ceil(entropy-1e-9)))
	p.printf("  The entropy bound is the least that any code for single words could take.\n" +
		"  The last three rows leave out the table of words, which a file would need.\n")
}

func powersOfTwo(n int) []pair {
	pairs := make([]pair, n)
	for i := range pairs {
		pairs[i] = pair{"s" + strconv.Itoa(i+1), 1 << i}
	}
	return pairs
}

func (p *performance) powersOfTwo() error {
	for _, n := range []int{5, 10} {
		answer, err := p.Call("merge.GenerateHuffmanTree", kit.ValueOf(powersOfTwo(n)))
		if err != nil {
			return err
		}
		got := kit.As[*tree](answer.Results[0])
		if err := checkTree(got, forestOf(powersOfTwo(n))); err != nil {
			return fmt.Errorf("the exercise merge gives a wrong result: %w", err)
		}
		p.printf("n = %d\n%s\n", n, indented(got.text(demoRows)))
	}
	return nil
}

func (p *performance) steps() error {
	var table strings.Builder
	for _, n := range []int{5, 10, 20, 40} {
		leaves, chain := powersOfTwo(n), heavyOnTheLeft(n)
		most, err := p.Call("encode.EncodeSymbol", kit.ValueOf(chain), kit.ValueOf(leaves[n-1].Symbol))
		if err != nil {
			return err
		}
		least, leastErr := p.Call("encode.EncodeSymbol", kit.ValueOf(chain), kit.ValueOf(leaves[0].Symbol))
		// Each call also builds the tree, as this one does before its single step.
		building, buildingErr := p.Call("leaf.Tree.IsLeaf", kit.ValueOf(chain))
		if err := cmp.Or(leastErr, buildingErr); err != nil {
			return err
		}
		fmt.Fprintf(&table, "  %4d %15d %15d\n", n, most.Steps-building.Steps+1, least.Steps-building.Steps+1)
	}
	p.printf("     n   most frequent  least frequent\n%s", table.String())
	p.printf("  These trees have the heavier subtree on the left; yours above may be mirrored.\n" +
		"  A step is a call or a loop turn in your own code, Symbols included, so the\n" +
		"  columns may grow otherwise than growth.Comparisons does.\n")
	return nil
}

func (p *performance) pictures() error {
	// On its own, a picture has no page to take its colours from.
	save := func(name, svg string) error {
		return p.Save(name, strings.Replace(svg, "<svg ", `<svg style="color: black; background: white" `, 1)+"\n")
	}
	if p.tree != nil {
		if err := save("tree.svg", p.tree.svg(200)); err != nil {
			return err
		}
	}
	answer, err := p.Call("hax.Hax", kit.ValueOf(100.0), kit.ValueOf(4))
	if err != nil {
		return err
	}
	return save("hax.svg", figure(kit.As[[]segment](answer.Results[0])))
}
