# yaml-language-server: $schema=../schema.json
exercise: merge
cases:
  # MakeLeafSet
  - name: another leaf set
    call: MakeLeafSet
    args:
      pairs: {wren: 7, owl: 19, crow: 2, gull: 6, tern: 32, kite: 3, rook: 21, swan: 10}
    points: 2
  - {name: more generated leaf sets, call: MakeLeafSet, generator: ties, size: 20, count: 8, seed: 10800, points: 2}

  # SuccessiveMerge
  - name: merging other leaves
    call: SuccessiveMerge
    args:
      trees: [p: 5, q: 5, r: 6, s: 7, t: 8, u: 20]
    bits: 123
    points: 3
  - name: merging other trees
    call: SuccessiveMerge
    args:
      trees: [[p: 1, q: 2], r: 4, [s: 4, t: 1], u: 6, [v: 1, [w: 1, x: 12]]]
    points: 2
  - {name: merging more generated trees, call: SuccessiveMerge, generator: skewed, size: 16, count: 8, seed: 10911, points: 3}

  # GenerateHuffmanTree
  - name: a tree for other pairs
    call: GenerateHuffmanTree
    args:
      pairs: {wren: 7, owl: 19, crow: 2, gull: 6, tern: 32, kite: 3, rook: 21, swan: 10}
    bits: 261
    points: 4
  - name: a tree for further pairs
    call: GenerateHuffmanTree
    args:
      pairs: {p: 13, q: 1, r: 5, s: 2, t: 21, u: 1, v: 8, w: 3}
    bits: 132
    points: 2
  - {name: more generated trees, call: GenerateHuffmanTree, generator: random, size: 24, count: 10, seed: 11022, points: 4}
  - {name: further generated trees, call: GenerateHuffmanTree, generator: ties, size: 24, count: 8, seed: 11059, points: 2}
  - {name: yet more generated trees, call: GenerateHuffmanTree, generator: large-weights, size: 12, count: 5, seed: 11096}
  - {name: the last generated trees, call: GenerateHuffmanTree, generator: random, size: 1, count: 5, seed: 11133}

  # Large inputs
  - {name: a tree of 2000 symbols, call: GenerateHuffmanTree, generator: random, size: 2000, adaptive: true}
