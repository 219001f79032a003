# yaml-language-server: $schema=schema.json
exercise: encodings
title: The code table
points: 7
hints:
  - >-
    If you had the tables of the left and the right subtree, how would you make the table of
    the whole tree?
  - >-
    Write a helper with an extra parameter that holds the path from the root to the current
    subtree. At a leaf, that path is the code. Keep the path in a string, because adding to one
    string never changes another string.
  - >-
    First handle a tree that is only one leaf. Otherwise start with an empty path. At a leaf,
    return one code. At a branch, list the codes of the left subtree, with 0 added to the path.
    Then list the codes of the right subtree, with 1 added to the path.
badges:
  - name: no assignment
    forbid: [assignment, for]
    message: >-
      List the codes with recursion only. Use no for, no =, no ++ or --, and no operator such as
      +=. You may use :=.
cases:
  # Encodings
  - name: two leaves
    call: Encodings
    args:
      tree: &pair [a: 1, b: 2]
    want: {a: "0", b: "1"}
    points: 2
    hint: Which bit stands for left, and which leaf comes first?
    symptom: ['got {a: "1", b: "0"}', 'got {b: "1", a: "0"}', 'got {b: "0", a: "1"}']
  - name: three leaves
    call: Encodings
    args:
      tree: &ron [[da: 12, doo: 21], ron: 57]
    want: {da: "00", doo: "01", ron: "1"}
    points: 3
    hint: >-
      Each leaf has one code, whose first bit is for the root. List the leaves from left to
      right.
  - name: leaves in order from left to right
    call: Encodings
    args:
      tree: &sample [A: 4, [B: 2, [D: 1, C: 1]]]
    want: {A: "0", B: "10", D: "110", C: "111"}
    points: 3
    hint: List the codes in the order of the leaves, not in alphabetical order.
  - name: the heavier side on the left
    call: Encodings
    args:
      tree: [[ron: 57, doo: 21], da: 12]
    want: {ron: "00", doo: "01", da: "1"}
    points: 2
    hint: The codes depend only on the shape of the tree, not on the weights.
  - name: the eight-letter code
    call: Encodings
    args:
      tree: &eight [A: 8, [[B: 3, [C: 1, D: 1]], [[E: 1, F: 1], [G: 1, H: 1]]]]
    want: {A: "0", B: "100", C: "1010", D: "1011", E: "1100", F: "1101", G: "1110", H: "1111"}
    points: 4
    hint: >-
      This tree is deeper than the trees in the earlier cases, and has branches on both sides.
  - name: a lone leaf
    call: Encodings
    args:
      tree: &lone {b: 4}
    want: {b: "0"}
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: symbols that look special
    call: Encodings
    args:
      tree: &odd [["": 1, internal: 2], [leaf: 3, ["\n": 4, é: 5]]]
    want: {"": "00", internal: "01", leaf: "10", "\n": "110", é: "111"}
    hint: >-
      Any string can be a symbol, even "" or "internal". Two symbols are the same only if the
      strings are exactly equal.
  - {name: random trees, call: Encodings, generator: random, size: 24, count: 12, points: 4}
  - {name: lopsided trees, call: Encodings, generator: skewed, size: 20, count: 8, points: 2}
  - {name: trees of one symbol, call: Encodings, generator: random, size: 1, count: 5}
  - {name: awkward symbols, call: Encodings, generator: awkward, size: 12, count: 8}
  - name: trees more than 64 deep
    call: Encodings
    generator: deep
    size: 90
    count: 3
    points: 2
    hint: A code here is longer than any integer type could hold.

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: listing changes no tree and no earlier answer, call: Encodings, generator: same-weight, size: 8, count: 5, unchanged: true}
  - {name: a tree 300 deep, call: Encodings, generator: deep, size: 301, adaptive: true}
  - {name: a tree of 1100 symbols, call: Encodings, generator: random, size: 1100, adaptive: true}
  - name: a tree and its subtree
    unchanged: true
    calls:
      - {let: s, call: leaf.MakeTree, args: [{b: 1}, {c: 1}]}
      - {let: t, call: leaf.MakeTree, args: [{a: 1}, $s]}
      - {let: u, call: leaf.MakeTree, args: [$s, {a: 1}]}
      - {call: Encodings, args: [$t], want: {a: "0", b: "10", c: "11"}}
      - {call: Encodings, args: [$s], want: {b: "0", c: "1"}}
      - {call: Encodings, args: [$t], want: {a: "0", b: "10", c: "11"}}
      - {call: Encodings, args: [$u], want: {b: "00", c: "01", a: "1"}}
      - {call: Encodings, args: [[[a: 1, b: 1], c: 1]], want: {a: "00", b: "01", c: "1"}}
      - {call: Encodings, args: [$t], want: {a: "0", b: "10", c: "11"}}
  - {name: awkward symbols of every kind, call: Encodings, generator: awkward, size: 40, count: 1}
  - {name: symbols with unusual characters, call: Encodings, generator: unusual, size: 104, adaptive: true}
