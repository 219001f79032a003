# yaml-language-server: $schema=../schema.json
exercise: encode
cases:
  # EncodeSymbol
  - name: a symbol in another tree
    call: EncodeSymbol
    args:
      tree: &birds [[[wren: 2, owl: 3], crow: 6], [gull: 5, [tern: 4, [kite: 1, rook: 2]]]]
      symbol: kite
    want: "1110"
    points: 3
  - name: another lookup
    call: EncodeSymbol
    args:
      tree: *birds
      symbol: gul
    error: ErrUnknownSymbol
  - {name: more generated lookups, call: EncodeSymbol, generator: skewed, size: 20, count: 8, seed: 10716, points: 3}
  - {name: further generated lookups, call: EncodeSymbol, generator: deep, size: 90, count: 3, seed: 10753}

  # Encode
  - name: another message
    call: Encode
    args:
      tree: *birds
      message: [owl, rook, crow, wren, wren, tern, gull]
    want: "00111110100000011010"
    bits: 20
    points: 4
  - name: a further message
    call: Encode
    args:
      tree: *birds
      message: [owl, tern, swan]
    error: ErrUnknownSymbol
  - {name: more generated messages, call: Encode, generator: ties, size: 20, count: 8, seed: 10864, points: 4}
  - {name: further generated messages, call: Encode, generator: awkward, size: 12, count: 6, seed: 10901, points: 2}

  # Large inputs
  - {name: one of 2000 symbols, call: EncodeSymbol, generator: random, size: 2000, adaptive: true}
