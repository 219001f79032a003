# yaml-language-server: $schema=schema.json
exercise: growth
title: The most unbalanced tree
points: 8
hints:
  - >-
    Draw the tree for the weights 1, 2, 4, 8 and 16. How does each weight compare with the sum
    of all the lighter weights?
  - >-
    The tree is a chain of branches, with one leaf beside the chain at each level. Draw it with
    the heavier subtree on the left. On paper, count the symbols that the search looks at on
    each level. Do this for the heaviest leaf, and then for the lightest leaf.
  - >-
    For CodeLengths, look at your drawing, and do not forget the tree of one leaf. In
    Comparisons, first return an error for an unknown symbol. Then, at each branch, count the
    symbols up to and including the match, left subtree first, and go down one level. For
    Orders, add up those counts for all the levels of a chain of n leaves.
cases:
  # CodeLengths
  - name: code lengths for two symbols
    call: CodeLengths
    args:
      n: 2
    want: [1, 1]
  - name: code lengths for five symbols
    call: CodeLengths
    args:
      n: 5
    want: [1, 4]
    points: 4
    hint: Draw the tree for the weights 1, 2, 4, 8, 16, and count the levels.
  - name: code lengths for ten symbols
    call: CodeLengths
    args:
      n: 10
    want: [1, 9]
    points: 4
  - name: code lengths for one symbol
    call: CodeLengths
    args:
      n: 1
    want: [1, 1]
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: code lengths for 62 symbols
    call: CodeLengths
    args:
      n: 62
    want: [1, 61]
    points: 2

  # Comparisons
  - name: a match at the first look
    call: Comparisons
    args:
      tree: &pair [a: 1, b: 2]
      symbol: a
    want: 1
    hint: Does the match itself count as a comparison?
    symptom: 'got 0,'
  - name: a match on the right
    call: Comparisons
    args:
      tree: *pair
      symbol: b
    want: 2
    points: 2
    hint: >-
      Count every symbol that the search looks at, first in the left subtree and then in the
      right subtree.
  - name: the heaviest of five
    call: Comparisons
    args:
      tree: &five [w16: 16, [w8: 8, [w4: 4, [w2: 2, w1: 1]]]]
      symbol: w16
    want: 1
  - name: the lightest of five
    call: Comparisons
    args:
      tree: *five
      symbol: w1
    want: 14
    points: 4
    hint: Add up the comparisons at every branch on the way down.
  - name: the heaviest of ten
    call: Comparisons
    args:
      tree: &ten [w512: 512, [w256: 256, [w128: 128, [w64: 64, [w32: 32, [w16: 16, [w8: 8,
        [w4: 4, [w2: 2, w1: 1]]]]]]]]]
      symbol: w512
    want: 1
  - name: the lightest of ten
    call: Comparisons
    args:
      tree: *ten
      symbol: w1
    want: 54
    points: 4
  - name: the heaviest in a mirrored tree
    call: Comparisons
    args:
      tree: &mirrored [[[[w1: 1, w2: 2], w4: 4], w8: 8], w16: 16]
      symbol: w16
    want: 5
    points: 2
    hint: The tree that you are given may have any shape.
  - name: the lightest in a mirrored tree
    call: Comparisons
    args:
      tree: *mirrored
      symbol: w1
    want: 4
    points: 2
  - name: a symbol in a bushy tree
    call: Comparisons
    args:
      tree: &eight [A: 8, [[B: 3, [C: 1, D: 1]], [[E: 1, F: 1], [G: 1, H: 1]]]]
      symbol: F
    want: 15
    points: 3
  - name: a lone leaf takes no comparisons
    call: Comparisons
    args:
      tree: &lone {b: 4}
      symbol: b
    want: 0
  - name: the empty symbol
    call: Comparisons
    args:
      tree: [[internal: 1, leaf: 1], ["\n": 1, ["": 1, é: 1]]]
      symbol: ""
    want: 7
  - name: a symbol that is not in the tree
    call: Comparisons
    args:
      tree: *pair
      symbol: c
    error: ErrUnknownSymbol
  - name: a symbol that is not the lone leaf
    call: Comparisons
    args:
      tree: *lone
      symbol: c
    error: ErrUnknownSymbol
    hint: A tree of one leaf holds only one symbol. Every other symbol is unknown.
  - {name: searches in random trees, call: Comparisons, generator: random, size: 20, count: 10, points: 4}
  - {name: searches for awkward symbols, call: Comparisons, generator: awkward, size: 12, count: 6}
  - {name: searches in very deep trees, call: Comparisons, generator: deep, size: 70, count: 3, points: 2}
  - {name: searches for unknown symbols, call: Comparisons, generator: unknown-symbol, size: 12, count: 5, unchanged: true}

  # Orders
  - name: orders of growth
    call: Orders
    args: []
    judge: orders
    points: 8
    hint: What happens to the count each time n doubles? The README has a table of orders.
    symptom: comparisons

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - name: code lengths in any order
    calls:
      - {call: CodeLengths, args: [10], want: [1, 9]}
      - {call: CodeLengths, args: [33], want: [1, 32]}
      - {call: CodeLengths, args: [54], want: [1, 53]}
      - {call: CodeLengths, args: [5], want: [1, 4]}
      - {call: CodeLengths, args: [10], want: [1, 9]}
  - {name: searching changes no tree, call: Comparisons, generator: same-weight, size: 8, count: 8, unchanged: true}
  - {name: a symbol that is nearly known, call: Comparisons, generator: near-miss, size: 4, count: 24}
  - {name: searching 600 symbols, call: Comparisons, generator: random, size: 600, adaptive: true}
  - name: one tree and its subtree again and again
    unchanged: true
    calls:
      - {let: s, call: leaf.MakeTree, args: [{b: 1}, {c: 1}]}
      - {let: t, call: leaf.MakeTree, args: [{a: 1}, $s]}
      - {let: u, call: leaf.MakeTree, args: [$s, {a: 1}]}
      - {call: Comparisons, args: [$t, c], want: 5}
      - {call: Comparisons, args: [$s, c], want: 2}
      - {call: Comparisons, args: [$s, a], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [$u, c], want: 4}
      - {call: Comparisons, args: [$t, c], want: 5}
  - {name: searching awkward symbols of every kind, call: Comparisons, generator: awkward, size: 40, count: 3}
  - {name: symbols that look alike, call: Comparisons, generator: look-alike, size: 12, count: 16}
  - name: two symbols joined are not a symbol
    calls:
      - {call: Comparisons, args: [&two [a: 1, b: 1], "ab"], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [*two, "a b"], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [*two, "a,b"], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [*two, "a|b"], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [*two, "a;b"], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [*two, "a/b"], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [*two, "a\0b"], error: ErrUnknownSymbol}
      - {call: Comparisons, args: [*two, "a\nb"], error: ErrUnknownSymbol}
  - {name: more than 65536 comparisons, call: Comparisons, generator: boundary, size: 4096, adaptive: true}
  - {name: a symbol that is an unusual character, call: Comparisons, generator: every-unusual, size: 92, count: 92}
