# yaml-language-server: $schema=../schema.json
exercise: growth
cases:
  # CodeLengths
  - name: code lengths for another size
    call: CodeLengths
    args:
      n: 7
    want: [1, 6]
    points: 3
  - name: code lengths for a further size
    call: CodeLengths
    args:
      n: 41
    want: [1, 40]
    points: 3

  # Comparisons
  - name: a search in another tree
    call: Comparisons
    args:
      tree: &birds [[[wren: 2, owl: 3], crow: 6], [gull: 5, [tern: 4, [kite: 1, rook: 2]]]]
      symbol: kite
    want: 12
    points: 3
  - name: a search in a further tree
    call: Comparisons
    args:
      tree: [w64: 64, [w32: 32, [w16: 16, [w8: 8, [w4: 4, [w2: 2, w1: 1]]]]]]
      symbol: w4
    want: 15
    points: 2
  - name: one more search
    call: Comparisons
    args:
      tree: *birds
      symbol: Owl
    error: ErrUnknownSymbol
  - {name: more generated searches, call: Comparisons, generator: skewed, size: 20, count: 8, seed: 10679, points: 3}
  - {name: further generated searches, call: Comparisons, generator: ties, size: 16, count: 6, seed: 10716, points: 2}

  # Large inputs
  - {name: searching 300 levels, call: Comparisons, generator: deep, size: 301, adaptive: true}
