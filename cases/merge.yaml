# yaml-language-server: $schema=schema.json
exercise: merge
title: Building the tree
points: 13
hints:
  - >-
    The rarest symbols should be deepest in the tree. Which two trees should you join first, and
    what does the list look like afterwards?
  - >-
    If the list is sorted lightest first, the two trees to join are at its front. support.Insert
    puts a tree at the right place in such a list. It works for a new leaf and for a merged
    tree.
  - >-
    In MakeLeafSet, start with an empty list and insert a leaf for each pair. In
    SuccessiveMerge, return the error if there are no trees. If there is one tree, return that
    tree. Otherwise join the first two trees, insert the new tree among the rest, and repeat.
    GenerateHuffmanTree passes the result of MakeLeafSet to SuccessiveMerge.
functions:
  MakeLeafSet: {judge: leaf-set}
  SuccessiveMerge: {judge: optimal-merge}
  GenerateHuffmanTree: {judge: optimal-tree}
badges:
  - name: no assignment
    forbid: [assignment, for]
    message: >-
      Build the tree with recursion only. Use no for, no =, no ++ or --, and no operator such as
      +=. You may use :=.
cases:
  # MakeLeafSet
  - name: one pair gives one leaf
    call: MakeLeafSet
    args:
      pairs: {a: 3}
  - name: leaves come lightest first
    call: MakeLeafSet
    args:
      pairs: {ron: 57, doo: 21, da: 12}
    points: 3
    hint: Are your leaves sorted by weight, even when the pairs are not?
    symptom: not lightest first
  - name: leaves of equal weight all stay
    call: MakeLeafSet
    args:
      pairs: {A: 4, C: 1, B: 2, D: 1}
    points: 2
    hint: Does a leaf get lost when another leaf has the same weight?
    symptom: lacks the symbol
  - name: no pairs give no leaves
    call: MakeLeafSet
    args:
      pairs: []
  - {name: leaf sets of random pairs, call: MakeLeafSet, generator: random, size: 20, count: 8, points: 3}
  - name: leaf sets with very large weights
    call: MakeLeafSet
    generator: large-weights
    size: 12
    count: 5
    hint: >-
      These weights need more than 32 bits, and some differ only in their last digits. Any code
      that stores, limits or compares a weight must work for every int.

  # SuccessiveMerge
  - name: one tree is its own answer
    call: SuccessiveMerge
    args:
      trees: [[a: 1, b: 2]]
  - name: two leaves become one tree
    call: SuccessiveMerge
    args:
      trees: [a: 1, b: 2]
    bits: 3
    points: 2
    hint: With two trees there is just one merge, and the tree that it makes is the answer.
  - name: three leaves become one tree
    call: SuccessiveMerge
    args:
      trees: [da: 12, doo: 21, ron: 57]
    bits: 123
    points: 2
  - name: four equal weights
    call: SuccessiveMerge
    args:
      trees: [a: 1, b: 1, c: 1, d: 1]
    bits: 8
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: a merged tree that is still light
    call: SuccessiveMerge
    args:
      trees: [a: 1, b: 1, c: 2, d: 4]
    bits: 14
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: one light and three equal weights
    call: SuccessiveMerge
    args:
      trees: [a: 1, b: 3, c: 3, d: 3]
    bits: 20
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: a merged tree between two weights
    call: SuccessiveMerge
    args:
      trees: [a: 1, b: 2, c: 2, d: 4]
    bits: 17
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: whole trees stay whole
    call: SuccessiveMerge
    args:
      trees: [a: 2, b: 3, [c: 1, d: 9], [[e: 8, f: 1], g: 2]]
    points: 3
    hint: >-
      Treat a branch that you are given just like a leaf. Only its weight decides when to join
      it.
  - name: no trees to merge
    call: SuccessiveMerge
    args:
      trees: []
    error: ErrEmpty
  - {name: merging random trees, call: SuccessiveMerge, generator: random, size: 16, count: 10, points: 4}
  - {name: merging trees with many ties, call: SuccessiveMerge, generator: ties, size: 16, count: 8, points: 2}

  # GenerateHuffmanTree
  - name: two pairs
    call: GenerateHuffmanTree
    args:
      pairs: {a: 2, b: 1}
    bits: 3
    points: 2
  - name: three words
    call: GenerateHuffmanTree
    args:
      pairs: {ron: 57, doo: 21, da: 12}
    bits: 123
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: the eight-letter alphabet
    call: GenerateHuffmanTree
    args:
      pairs: {A: 8, B: 3, C: 1, D: 1, E: 1, F: 1, G: 1, H: 1}
    bits: 41
    points: 3
  - name: the rock song in 84 bits
    call: GenerateHuffmanTree
    args:
      pairs: {A: 2, BOOM: 1, GET: 2, JOB: 2, NA: 16, SHA: 3, YIP: 9, WAH: 1}
    bits: 84
    headline: true
    points: 5
  - name: six letters in 224 bits
    call: GenerateHuffmanTree
    args:
      pairs: {a: 45, b: 13, c: 12, d: 16, e: 9, f: 5}
    bits: 224
    points: 3
  - name: the characters of a sentence
    call: GenerateHuffmanTree
    args:
      pairs: {t: 2, h: 2, i: 2, s: 2, " ": 7, a: 4, n: 2, e: 4, x: 1, m: 2, p: 1, l: 1, o: 1,
        f: 3, u: 1, r: 1}
    bits: 135
    points: 3
  - name: the 26 counts of a surf song
    call: GenerateHuffmanTree
    args:
      pairs: {alfa: 72, bravo: 68, "\n": 58, charlie: 49, delta: 35, echo: 34, foxtrot: 31,
        golf: 30, hotel: 27, india: 22, juliett: 16, kilo: 16, lima: 6, mike: 6, november: 3,
        oscar: 3, papa: 3, quebec: 3, romeo: 2, sierra: 2, tango: 2, uniform: 2, victor: 1,
        whiskey: 1, xray: 1, yankee: 1}
    bits: 1891
    points: 3
  - name: one pair gives a lone leaf
    call: GenerateHuffmanTree
    args:
      pairs: {b: 4}
    hint: With one symbol there is nothing to merge, and its leaf is the answer.
  - name: no pairs give no tree
    call: GenerateHuffmanTree
    args:
      pairs: []
    error: ErrEmpty
  - name: symbols that look special
    call: GenerateHuffmanTree
    args:
      pairs: {"": 5, internal: 1, leaf: 3, "\n": 8, é: 2}
    bits: 39
  - name: weights past 32 bits
    call: GenerateHuffmanTree
    args:
      pairs: {a: 4294967297, b: 3, c: 4294967298, d: 4, e: 5}
    bits: 12884901935
    hint: >-
      These weights need more than 32 bits, and some differ only in their last digits. Any code
      that stores, limits or compares a weight must work for every int.
  - {name: trees for random weights, call: GenerateHuffmanTree, generator: random, size: 24, count: 12, points: 5}
  - {name: trees for many ties, call: GenerateHuffmanTree, generator: ties, size: 20, count: 10, points: 2}
  - {name: trees for skewed weights, call: GenerateHuffmanTree, generator: skewed, size: 20, count: 8, points: 2}
  - name: trees for very large weights
    call: GenerateHuffmanTree
    generator: large-weights
    size: 12
    count: 6
    hint: >-
      These weights need more than 32 bits, and some differ only in their last digits. Any code
      that stores, limits or compares a weight must work for every int.
  - {name: trees for awkward symbols, call: GenerateHuffmanTree, generator: awkward, size: 12, count: 5}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: leaf sets stay as they were, call: MakeLeafSet, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: merging changes no tree that it is given, call: SuccessiveMerge, generator: random, size: 10, count: 4, unchanged: true}
  - {name: trees for pairs of the same weight, call: GenerateHuffmanTree, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: weights around 256 and 65536, call: GenerateHuffmanTree, generator: boundary, size: 3, count: 3}
  - {name: 300 leaves, call: MakeLeafSet, generator: random, size: 300, adaptive: true}
  - {name: merging some 300 trees, call: SuccessiveMerge, generator: random, size: 520, adaptive: true}
  - {name: a tree of 1100 symbols, call: GenerateHuffmanTree, generator: random, size: 1100, adaptive: true}
  - name: weights near the largest int
    calls:
      - {call: MakeLeafSet, args: [&heavy {a: 4611686018427387904, b: 1, c: 2}], judge: leaf-set}
      - {call: GenerateHuffmanTree, args: [*heavy], judge: optimal-tree}
      - {call: GenerateHuffmanTree, args: [{a: 288230376151711744, b: 288230376151711744, c: 576460752303423486, d: 576460752303423487}], judge: optimal-tree}
      - {call: GenerateHuffmanTree, args: [{a: 288230376151711744, b: 288230376151711744, c: 576460752303423489, d: 576460752303423490}], judge: optimal-tree}
      - {call: GenerateHuffmanTree, args: [{a: 288230376151711742, b: 288230376151711743, c: 288230376151711744, d: 576460752303423484}], judge: optimal-tree}
      - {call: GenerateHuffmanTree, args: [{a: 9223372036854775807}], judge: optimal-tree}
      - {call: GenerateHuffmanTree, args: [{a: 9223372036854775804, b: 1, c: 2}], judge: optimal-tree}
  - {name: pairs that are sorted already, call: GenerateHuffmanTree, generator: sorted, size: 12, count: 3}
  - {name: awkward symbols of every kind, call: GenerateHuffmanTree, generator: awkward, size: 40, count: 1}
  - {name: weights that are close together, call: GenerateHuffmanTree, generator: close, size: 24, count: 4}
  - {name: symbols that look alike, call: GenerateHuffmanTree, generator: look-alike, size: 12, count: 1}
  - {name: 300 equal weights, call: GenerateHuffmanTree, generator: equal, size: 300, adaptive: true}
  - {name: a symbol that spells two others, call: GenerateHuffmanTree, args: [{a: 1, b: 1, ab: 2, ba: 2, "a b": 2, "a,b": 2}]}
  - {name: symbols with unusual characters, call: GenerateHuffmanTree, generator: unusual, size: 104, adaptive: true}
