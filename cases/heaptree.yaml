# yaml-language-server: $schema=schema.json
exercise: heaptree
title: Building with a heap
points: 12
hints:
  - >-
    Each join needs only the two lightest trees. Do all the other trees have to be sorted for
    that?
  - >-
    A heap can remove its lightest item, or add a new item, in about log n steps. container/heap
    does this for any type that has the methods Len, Less, Swap, Push and Pop. To add and remove
    items, call heap.Push and heap.Pop, not your own Push and Pop methods.
  - >-
    If there are no pairs, return the error. Otherwise put a Weighted leaf for each pair on the
    heap. While the heap holds more than one item, remove the two lightest, join them with
    CombinePairs, and put the result back. The last item holds the finished tree.
functions:
  BuildHuffman: {judge: optimal-tree}
rules:
  - name: no sorted list
    call: BuildHuffman
    forbid: [merge, support.Insert, slices.Insert, slices.Sort*, sort.Sort, sort.Stable, sort.Slice*,
      sort.Ints*, sort.Strings*, sort.Float64s*, sort.Search*, sort.Find, sort.Reverse, sort.IsSorted]
    message: Keep the waiting trees in a heap. Use container/heap, or write a heap yourself.
  - name: close to n log n
    call: BuildHuffman
    growth: {generator: random, size: 10000, max_work: 22000000}
    message: &scan >-
      A heap finds the lightest tree without looking at all the trees. Does your code go through
      every tree after each merge? Check your loops, and your calls of copy, append and the
      functions of slices.
  - {name: close to n log n with ties, call: BuildHuffman, growth: {generator: equal, size: 7000, max_work: 11000000}, message: *scan}
  - {name: close to n log n on sorted pairs, call: BuildHuffman, growth: {generator: sorted, size: 7000, max_work: 14000000}, message: *scan}
cases:
  # CombinePairs
  - name: combine two leaves
    call: CombinePairs
    args:
      a: {Tree: {a: 1}, Weight: 1}
      b: {Tree: {b: 2}, Weight: 2}
    want: {Tree: [a: 1, b: 2], Weight: 3}
    points: 2
    hint: >-
      Set both fields of the result. Tree is the new branch, with a.Tree on the left. Weight is
      the sum of the two weights.
  - name: the first goes left even if heavier
    call: CombinePairs
    args:
      a: {Tree: {doo: 21}, Weight: 21}
      b: {Tree: {da: 12}, Weight: 12}
    want: {Tree: [doo: 21, da: 12], Weight: 33}
    points: 3
    hint: The first tree goes on the left, even if it is heavier.
  - name: combine a branch and a leaf
    call: CombinePairs
    args:
      a: {Tree: [da: 12, doo: 21], Weight: 33}
      b: {Tree: {ron: 57}, Weight: 57}
    want: {Tree: [[da: 12, doo: 21], ron: 57], Weight: 90}
    points: 2
  - name: combine weights past 32 bits
    call: CombinePairs
    args:
      a: {Tree: {a: 4294967295}, Weight: 4294967295}
      b: {Tree: {b: 2}, Weight: 2}
    want: {Tree: [a: 4294967295, b: 2], Weight: 4294967297}
  - {name: combine random trees, call: CombinePairs, generator: random, size: 12, count: 8, points: 3}

  # BuildHuffman
  - name: two pairs
    call: BuildHuffman
    args:
      pairs: {a: 2, b: 1}
    bits: 3
    points: 2
    hint: With two pairs there is just one merge, and the tree that it makes is the answer.
  - name: three words
    call: BuildHuffman
    args:
      pairs: {ron: 57, doo: 21, da: 12}
    bits: 123
    points: 3
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: four equal weights
    call: BuildHuffman
    args:
      pairs: {a: 1, b: 1, c: 1, d: 1}
    bits: 8
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: a merged tree that is still light
    call: BuildHuffman
    args:
      pairs: {a: 4, b: 2, c: 1, d: 1}
    bits: 14
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: one light and three equal weights
    call: BuildHuffman
    args:
      pairs: {a: 1, b: 3, c: 3, d: 3}
    bits: 20
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: a merged tree between two weights
    call: BuildHuffman
    args:
      pairs: {a: 1, b: 2, c: 2, d: 4}
    bits: 17
    points: 2
    hint: >-
      At every step, join the two lightest trees of all that are left. That includes the trees
      that you made by joining others.
    symptom: not optimal
  - name: the eight-letter alphabet
    call: BuildHuffman
    args:
      pairs: {A: 8, B: 3, C: 1, D: 1, E: 1, F: 1, G: 1, H: 1}
    bits: 41
    points: 2
  - name: the rock song in 84 bits
    call: BuildHuffman
    args:
      pairs: {A: 2, BOOM: 1, GET: 2, JOB: 2, NA: 16, SHA: 3, YIP: 9, WAH: 1}
    bits: 84
    points: 2
  - name: six letters in 224 bits
    call: BuildHuffman
    args:
      pairs: {a: 45, b: 13, c: 12, d: 16, e: 9, f: 5}
    bits: 224
    points: 2
  - name: the characters of a sentence
    call: BuildHuffman
    args:
      pairs: {t: 2, h: 2, i: 2, s: 2, " ": 7, a: 4, n: 2, e: 4, x: 1, m: 2, p: 1, l: 1, o: 1,
        f: 3, u: 1, r: 1}
    bits: 135
    points: 2
  - name: the 26 counts of a surf song
    call: BuildHuffman
    args:
      pairs: {alfa: 72, bravo: 68, "\n": 58, charlie: 49, delta: 35, echo: 34, foxtrot: 31,
        golf: 30, hotel: 27, india: 22, juliett: 16, kilo: 16, lima: 6, mike: 6, november: 3,
        oscar: 3, papa: 3, quebec: 3, romeo: 2, sierra: 2, tango: 2, uniform: 2, victor: 1,
        whiskey: 1, xray: 1, yankee: 1}
    bits: 1891
    headline: true
    points: 5
  - name: one pair gives a lone leaf
    call: BuildHuffman
    args:
      pairs: {b: 4}
    hint: With one symbol there is nothing to merge, and its leaf is the answer.
  - name: no pairs give no tree
    call: BuildHuffman
    args:
      pairs: []
    error: ErrEmpty
  - name: symbols that look special
    call: BuildHuffman
    args:
      pairs: {"": 5, internal: 1, leaf: 3, "\n": 8, é: 2}
    bits: 39
  - name: weights past 32 bits
    call: BuildHuffman
    args:
      pairs: {a: 4294967297, b: 3, c: 4294967298, d: 4, e: 5}
    bits: 12884901935
    hint: >-
      These weights need more than 32 bits, and some differ only in their last digits. Any code
      that stores, limits or compares a weight must work for every int.
  - {name: random weights, call: BuildHuffman, generator: random, size: 20, count: 10, points: 3}
  - {name: many ties, call: BuildHuffman, generator: ties, size: 20, count: 10, points: 2}
  - {name: skewed weights, call: BuildHuffman, generator: skewed, size: 20, count: 8, points: 2}
  - name: very large weights
    call: BuildHuffman
    generator: large-weights
    size: 12
    count: 6
    hint: >-
      These weights need more than 32 bits, and some differ only in their last digits. Any code
      that stores, limits or compares a weight must work for every int.
  - {name: awkward symbols, call: BuildHuffman, generator: awkward, size: 12, count: 5}
  - {name: heaps of up to sixty trees, call: BuildHuffman, generator: random, size: 60, count: 12, points: 4}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: combining changes no tree, call: CombinePairs, generator: random, size: 8, count: 4, unchanged: true}
  - {name: trees for pairs of the same weight, call: BuildHuffman, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: a heap of 2000 trees, call: BuildHuffman, generator: random, size: 2000, count: 1, points: 3}
  - {name: combine trees of equal weight, call: CombinePairs, generator: ties, size: 2, count: 8}
  - name: combine a branch and a leaf of equal weight
    calls:
      - {call: CombinePairs, args: [&branch {Tree: [a: 1, b: 1], Weight: 2}, &leaf {Tree: {c: 2}, Weight: 2}], want: {Tree: [[a: 1, b: 1], c: 2], Weight: 4}}
      - {call: CombinePairs, args: [*leaf, *branch], want: {Tree: [c: 2, [a: 1, b: 1]], Weight: 4}}
  - name: weights near the largest int
    calls:
      - {call: BuildHuffman, args: [{a: 4611686018427387904, b: 1, c: 2}], judge: optimal-tree}
      - {call: BuildHuffman, args: [{a: 288230376151711744, b: 288230376151711744, c: 576460752303423486, d: 576460752303423487}], judge: optimal-tree}
      - {call: BuildHuffman, args: [{a: 288230376151711744, b: 288230376151711744, c: 576460752303423489, d: 576460752303423490}], judge: optimal-tree}
      - {call: BuildHuffman, args: [{a: 288230376151711742, b: 288230376151711743, c: 288230376151711744, d: 576460752303423484}], judge: optimal-tree}
      - {call: BuildHuffman, args: [{a: 9223372036854775807}], judge: optimal-tree}
      - {call: BuildHuffman, args: [{a: 9223372036854775804, b: 1, c: 2}], judge: optimal-tree}
  - {name: awkward symbols of every kind, call: BuildHuffman, generator: awkward, size: 40, count: 1}
  - {name: weights that are close together, call: BuildHuffman, generator: close, size: 24, count: 4}
  - {name: a symbol that spells two others, call: BuildHuffman, args: [{a: 1, b: 1, ab: 2, ba: 2, "a b": 2, "a,b": 2}]}
  - {name: symbols with unusual characters, call: BuildHuffman, generator: unusual, size: 104, adaptive: true}
