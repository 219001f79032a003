# yaml-language-server: $schema=../schema.json
exercise: heaptree
cases:
  # CombinePairs
  - name: combine other trees
    call: CombinePairs
    args:
      a: {Tree: [p: 9, q: 4], Weight: 13}
      b: {Tree: [r: 1, [s: 2, t: 3]], Weight: 6}
    want: {Tree: [[p: 9, q: 4], [r: 1, [s: 2, t: 3]]], Weight: 19}
    points: 2
  - {name: combine more generated trees, call: CombinePairs, generator: ties, size: 12, count: 6, seed: 10881, points: 2}

  # BuildHuffman
  - name: a tree for other pairs
    call: BuildHuffman
    args:
      pairs: {p: 31, q: 4, r: 15, s: 9, t: 26, u: 5, v: 35, w: 8, x: 9, z: 7}
    bits: 447
    points: 4
  - name: a tree for further pairs
    call: BuildHuffman
    args:
      pairs: {p: 12, q: 11, r: 10, s: 9, t: 8, u: 7, v: 6}
    bits: 177
    points: 2
  - {name: more generated trees, call: BuildHuffman, generator: random, size: 48, count: 8, seed: 10992, points: 4}
  - {name: further generated trees, call: BuildHuffman, generator: ties, size: 24, count: 8, seed: 11029, points: 2}
  - {name: yet more generated trees, call: BuildHuffman, generator: large-weights, size: 12, count: 5, seed: 11066}
  - {name: the last generated trees, call: BuildHuffman, generator: random, size: 1, count: 5, seed: 11103}
