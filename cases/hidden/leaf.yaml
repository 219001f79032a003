# yaml-language-server: $schema=../schema.json
exercise: leaf
cases:
  # MakeLeaf
  - name: make another leaf
    call: MakeLeaf
    args:
      symbol: heron
      weight: 307
    want: {heron: 307}
    points: 2

  # MakeTree
  - name: join other subtrees
    call: MakeTree
    args:
      left: [[x: 9, w: 2], v: 4]
      right: {u: 3}
    want: [[[x: 9, w: 2], v: 4], u: 3]
    points: 2
  - {name: join more generated trees, call: MakeTree, generator: ties, size: 12, count: 6, seed: 10699}

  # Tree.IsLeaf
  - name: leaf or branch once more
    call: Tree.IsLeaf
    args:
      - ["": 2, leaf: 2]
    want: false
  - {name: tell more leaves from branches, call: Tree.IsLeaf, generator: awkward, size: 8, count: 10, seed: 10773}

  # Tree.Symbol
  - name: symbol of another leaf
    call: Tree.Symbol
    args:
      - {" Écho ": 6}
    want: " Écho "

  # Tree.Left
  - name: left of another tree
    call: Tree.Left
    args:
      - &birds [[[wren: 2, owl: 3], crow: 6], [gull: 5, [tern: 4, [kite: 1, rook: 2]]]]
    want: [[wren: 2, owl: 3], crow: 6]

  # Tree.Right
  - name: right of another tree
    call: Tree.Right
    args:
      - *birds
    want: [gull: 5, [tern: 4, [kite: 1, rook: 2]]]

  # Tree.Weight
  - name: weight of another tree
    call: Tree.Weight
    args:
      - *birds
    want: 23
    points: 2
  - {name: weight of more generated trees, call: Tree.Weight, generator: skewed, size: 16, count: 6, seed: 10958}

  # Tree.Symbols
  - name: symbols of another tree
    call: Tree.Symbols
    args:
      - *birds
    want: [wren, owl, crow, gull, tern, kite, rook]
    points: 2
  - {name: symbols of more generated trees, call: Tree.Symbols, generator: awkward, size: 16, count: 6, seed: 11032}

  # Large inputs
  - {name: 2000 symbols, call: Tree.Symbols, generator: random, size: 2000, adaptive: true}
