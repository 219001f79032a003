# yaml-language-server: $schema=schema.json
exercise: encodings
title: The code table
points: 7
hints:
  - >-
    If you had the tables of the left and the right subtree, how would you make the table of
    the whole tree?
  - >-
    A helper can carry the path from the root to the subtree it is visiting. At a leaf, that
    path is the code. Strings make safe paths, since extending one never changes another.
  - >-
    Treat a tree of one leaf apart. Otherwise start with an empty path: at a leaf give one
    code, and at a branch give the codes of the left side, with 0 added to the path,
    followed by those of the right side, with 1 added.
badges:
  - name: no assignment
    forbid: [assignment, for]
    message: >-
      List the codes with recursion alone: no for, and no =, op=, ++ or -- statement (:= is
      allowed).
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
      Each leaf has one code, read from the root down, and the leaves come from left to right.
  - name: leaves in order from left to right
    call: Encodings
    args:
      tree: &sample [A: 4, [B: 2, [D: 1, C: 1]]]
    want: {A: "0", B: "10", D: "110", C: "111"}
    points: 3
    hint: The codes come in the order of the leaves, not of the alphabet.
  - name: the heavier side on the left
    call: Encodings
    args:
      tree: [[ron: 57, doo: 21], da: 12]
    want: {ron: "00", doo: "01", da: "1"}
    points: 2
    hint: The weights have no say in the codes of a given tree.
  - name: the eight-letter code
    call: Encodings
    args:
      tree: &eight [A: 8, [[B: 3, [C: 1, D: 1]], [[E: 1, F: 1], [G: 1, H: 1]]]]
    want: {A: "0", B: "100", C: "1010", D: "1011", E: "1100", F: "1101", G: "1110", H: "1111"}
    points: 4
    hint: This tree is deeper than the earlier ones, and has branches on both sides.
  - name: a lone leaf
    call: Encodings
    args:
      tree: &lone {b: 4}
    want: {b: "0"}
    hint: >-
      In a tree of one leaf, the symbol has the code 0, one bit long, and there is no other
      code.
  - name: symbols that look special
    call: Encodings
    args:
      tree: &odd [["": 1, internal: 2], [leaf: 3, ["\n": 4, é: 5]]]
    want: {"": "00", internal: "01", leaf: "10", "\n": "110", é: "111"}
    hint: >-
      Any string can be a symbol, even "" or "internal", and two symbols are the same only if
      they are equal.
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

  # Later calls, near misses and large inputs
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
