# yaml-language-server: $schema=schema.json
exercise: leaf
title: Leaves and branches
points: 10
hints:
  - >-
    What must a leaf store, and what must a branch store? Any string may be a symbol, so how can
    you tell a leaf from a branch?
  - >-
    One struct can be used for both a leaf and a branch. Give it a symbol, a weight and two
    pointers to subtrees. Only a branch has subtrees.
  - >-
    MakeLeaf and MakeTree fill in the fields, and the simple methods return those fields. The
    weight of a branch is the sum of the weights of its two subtrees. The symbols of a branch
    are the symbols of its left subtree, followed by the symbols of its right subtree.
cases:
  # MakeLeaf
  - name: make a leaf
    call: MakeLeaf
    args:
      symbol: A
      weight: 8
    want: {A: 8}
    points: 3
    hint: >-
      The case looks at your leaf by calling IsLeaf, Symbol and Weight, so the mistake may be in
      one of those methods.
  - name: make a leaf of the empty symbol
    call: MakeLeaf
    args:
      symbol: ""
      weight: 1
    want: {"": 1}
    hint: >-
      A leaf may have any symbol, even "". The symbol does not decide whether a tree is a leaf.
  - name: make a leaf with a weight past 32 bits
    call: MakeLeaf
    args:
      symbol: big
      weight: 4294967297
    want: {big: 4294967297}
    hint: The number here does not fit in 32 bits.
  - {name: make leaves of awkward symbols, call: MakeLeaf, generator: awkward, size: 12, count: 10}

  # MakeTree
  - name: join two leaves
    call: MakeTree
    args:
      left: {a: 1}
      right: {b: 2}
    want: [a: 1, b: 2]
    points: 3
    hint: >-
      The case looks at your branch by calling IsLeaf, Left, Right and Weight, so the mistake
      may be in one of those methods.
  - name: join with the heavier on the left
    call: MakeTree
    args:
      left: {doo: 21}
      right: {da: 12}
    want: [doo: 21, da: 12]
    points: 2
    hint: >-
      The first argument of MakeTree is always the left subtree, and the second is the right
      subtree.
  - name: join two branches
    call: MakeTree
    args:
      left: [a: 1, b: 2]
      right: [c: 3, [d: 4, e: 5]]
    want: [[a: 1, b: 2], [c: 3, [d: 4, e: 5]]]
    points: 2
  - {name: join random trees, call: MakeTree, generator: random, size: 12, count: 8, points: 2}

  # Tree.IsLeaf
  - name: a leaf is a leaf
    call: Tree.IsLeaf
    args:
      - {A: 8}
    want: true
  - name: a branch is not a leaf
    call: Tree.IsLeaf
    args:
      - &pair [a: 1, b: 2]
    want: false
  - name: a leaf named internal is a leaf
    call: Tree.IsLeaf
    args:
      - {internal: 1}
    want: true
    hint: A leaf may have any symbol. The symbol does not decide whether a tree is a leaf.
  - name: a leaf of the empty symbol is a leaf
    call: Tree.IsLeaf
    args:
      - {"": 1}
    want: true
    hint: A leaf may have any symbol. The symbol does not decide whether a tree is a leaf.
  - {name: tell random leaves from branches, call: Tree.IsLeaf, generator: random, size: 8, count: 10}

  # Tree.Symbol
  - name: symbol of a leaf
    call: Tree.Symbol
    args:
      - {doo: 21}
    want: doo
    points: 2
  - name: symbol that is a line break
    call: Tree.Symbol
    args:
      - {"\n": 3}
    want: "\n"
  - {name: symbol of awkward leaves, call: Tree.Symbol, generator: awkward, size: 12, count: 10}

  # Tree.Left
  - name: left of two leaves
    call: Tree.Left
    args:
      - *pair
    want: {a: 1}
    points: 2
  - name: left that is a branch
    call: Tree.Left
    args:
      - &ron [[da: 12, doo: 21], ron: 57]
    want: [da: 12, doo: 21]
  - {name: left of random trees, call: Tree.Left, generator: random, size: 12, count: 6}

  # Tree.Right
  - name: right of two leaves
    call: Tree.Right
    args:
      - *pair
    want: {b: 2}
    points: 2
  - name: right that is a branch
    call: Tree.Right
    args:
      - &sample [A: 4, [B: 2, [D: 1, C: 1]]]
    want: [B: 2, [D: 1, C: 1]]
  - {name: right of random trees, call: Tree.Right, generator: random, size: 12, count: 6}

  # Tree.Weight
  - name: weight of a leaf
    call: Tree.Weight
    args:
      - {A: 8}
    want: 8
  - name: weight of two leaves
    call: Tree.Weight
    args:
      - *pair
    want: 3
    points: 2
    hint: The weight of a branch is the sum of the weights of its two subtrees.
  - name: weight of the eight-letter tree
    call: Tree.Weight
    args:
      - &eight [A: 8, [[B: 3, [C: 1, D: 1]], [[E: 1, F: 1], [G: 1, H: 1]]]]
    want: 17
    points: 3
  - name: weight past 32 bits
    call: Tree.Weight
    args:
      - [a: 4294967295, [b: 255, c: 2]]
    want: 4294967552
    hint: The number here does not fit in 32 bits.
  - {name: weight of very heavy trees, call: Tree.Weight, generator: large-weights, size: 12, count: 6}

  # Tree.Symbols
  - name: symbols of a leaf
    call: Tree.Symbols
    args:
      - {A: 8}
    want: [A]
    hint: A leaf has one symbol.
  - name: symbols from left to right
    call: Tree.Symbols
    args:
      - *sample
    want: [A, B, D, C]
    points: 3
    hint: List one symbol for every leaf, from left to right, however deep the leaf is.
  - name: symbols that look special
    call: Tree.Symbols
    args:
      - &odd [["": 1, internal: 2], [leaf: 3, ["\n": 4, é: 5]]]
    want: ["", internal, leaf, "\n", é]
    hint: >-
      Any string can be a symbol, even "" or "internal". Two symbols are the same only if the
      strings are exactly equal.
  - name: symbols that hold spaces and commas
    call: Tree.Symbols
    args:
      - [[" ": 1, "a b": 2], [",": 3, "a,b": 4]]
    want: [" ", "a b", ",", "a,b"]
    hint: Never split a symbol. A symbol may hold any characters.
  - {name: symbols of random trees, call: Tree.Symbols, generator: random, size: 16, count: 8, points: 2}
  - {name: symbols of very deep trees, call: Tree.Symbols, generator: deep, size: 70, count: 3}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - name: one subtree in two trees
    calls:
      - {let: x, call: MakeTree, args: [[a: 1, b: 1], {c: 1}]}
      - {let: p, call: MakeTree, args: [$x, {p: 1}]}
      - {let: q, call: MakeTree, args: [$x, {q: 2}]}
      - {let: r, call: MakeTree, args: [{r: 3}, $x]}
      - {call: Tree.Symbols, args: [$p], want: [a, b, c, p]}
      - {call: Tree.Symbols, args: [$q], want: [a, b, c, q]}
      - {call: Tree.Symbols, args: [$r], want: [r, a, b, c]}
      - {call: Tree.Symbols, args: [$p], want: [a, b, c, p]}
      - {call: Tree.Symbols, args: [$x], want: [a, b, c]}
      - {call: Tree.Weight, args: [$x], want: 3}
      - {call: Tree.Left, args: [$p], want: [[a: 1, b: 1], c: 1]}
    unchanged: true
    hint: >-
      MakeTree must not change the two subtrees that it is given, or any other tree that has the
      same subtrees.
  - name: leaves that are nearly the same
    calls:
      - {let: light, call: MakeLeaf, args: [a, 1]}
      - {call: MakeLeaf, args: [a, 2], want: {a: 2}}
      - {call: Tree.Weight, args: [$light], want: 1}
      - {call: MakeLeaf, args: [a1, 1], want: {a1: 1}}
      - {call: MakeLeaf, args: [a, 11], want: {a: 11}}
      - {call: MakeLeaf, args: [A, 1], want: {A: 1}}
  - {name: joining leaves both trees as they were, call: MakeTree, generator: random, size: 8, count: 4, unchanged: true}
  - {name: symbols stay as they were, call: Tree.Symbols, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: weighing changes no tree, call: Tree.Weight, generator: random, size: 8, count: 3, unchanged: true}
  - {name: weights around 256 and 65536, call: Tree.Weight, generator: boundary, size: 3, count: 3}
  - {name: symbols of a tree 300 deep, call: Tree.Symbols, generator: deep, size: 301, adaptive: true}
  - {name: weight of a tree 300 deep, call: Tree.Weight, generator: deep, size: 301, adaptive: true}
  - {name: 1100 symbols, call: Tree.Symbols, generator: random, size: 1100, adaptive: true}
  - {name: join trees of equal weight, call: MakeTree, generator: ties, size: 4, count: 24}
  - {name: symbols of awkward trees, call: Tree.Symbols, generator: awkward, size: 40, count: 1}
  - {name: very long symbols, call: Tree.Symbols, generator: long-words, size: 3500, count: 1}
  - {name: symbols that look alike, call: Tree.Symbols, generator: look-alike, size: 12, count: 2}
  - {name: symbols with unusual characters, call: Tree.Symbols, generator: unusual, size: 104, adaptive: true}
