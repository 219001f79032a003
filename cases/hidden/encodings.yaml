# yaml-language-server: $schema=../schema.json
exercise: encodings
cases:
  # Encodings
  - name: another tree
    call: Encodings
    args:
      tree: &birds [[[wren: 2, owl: 3], crow: 6], [gull: 5, [tern: 4, [kite: 1, rook: 2]]]]
    want: {wren: "000", owl: "001", crow: "01", gull: "10", tern: "110", kite: "1110", rook: "1111"}
    points: 3
  - name: a further tree
    call: Encodings
    args:
      tree: {internal: 9}
    want: {internal: "0"}
  - {name: more generated trees, call: Encodings, generator: ties, size: 24, count: 10, seed: 10464, points: 3}
  - {name: further generated trees, call: Encodings, generator: deep, size: 90, count: 3, seed: 10501}

  # Large inputs
  - {name: a tree of 2000 symbols, call: Encodings, generator: random, size: 2000, adaptive: true}
