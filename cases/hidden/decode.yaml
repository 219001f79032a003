# yaml-language-server: $schema=../schema.json
exercise: decode
cases:
  # ChooseBranch
  - name: a branch of another tree
    call: ChooseBranch
    args:
      tree: &birds [[[wren: 2, owl: 3], crow: 6], [gull: 5, [tern: 4, [kite: 1, rook: 2]]]]
      bit: 1
    want: [gull: 5, [tern: 4, [kite: 1, rook: 2]]]
    points: 2
  - name: another choice of branch
    call: ChooseBranch
    args:
      tree: *birds
      bit: 48
    error: ErrBadBit
  - {name: branches of more generated trees, call: ChooseBranch, generator: ties, size: 12, count: 8, seed: 10938, points: 2}

  # DecodeOne
  - name: one code from another tree
    call: DecodeOne
    args:
      tree: *birds
      bits: "1110001"
    want: [kite, "001"]
    points: 3
  - name: another single code
    call: DecodeOne
    args:
      tree: *birds
      bits: "00"
    error: ErrTruncated
  - {name: one code from more generated trees, call: DecodeOne, generator: skewed, size: 16, count: 8, seed: 11049, points: 3}

  # Decode
  - name: another message
    call: Decode
    args:
      tree: *birds
      bits: "00111110100010110111001"
    want: [owl, rook, crow, wren, gull, tern, kite, crow]
    points: 4
  - name: a further message
    call: Decode
    args:
      tree: &pair [a: 1, b: 2]
      bits: "10 01"
    error: ErrBadBit
  - {name: more generated messages, call: Decode, generator: skewed, size: 20, count: 10, seed: 11160, points: 4}
  - {name: more messages from small trees, call: Decode, generator: random, size: 1, count: 5, seed: 11197}
  - {name: more faulty messages, call: Decode, generator: cut-off, size: 16, count: 6, seed: 11234}

  # Large inputs
  - {name: a message in 2000 symbols, call: Decode, generator: random, size: 2000, adaptive: true}
