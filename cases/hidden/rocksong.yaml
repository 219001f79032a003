# yaml-language-server: $schema=../schema.json
exercise: rocksong
cases:
  # HuffmanBits
  - name: another message
    call: HuffmanBits
    args:
      pairs: {hum: 3, la: 20, oh: 9, tra: 2, yeah: 41}
      message: [tra, la, la, oh, tra, hum, yeah, la]
    want: 22
    points: 4
  - name: a further message
    call: HuffmanBits
    args:
      pairs: {hum: 3, la: 20}
      message: [la, la, La]
    error: ErrUnknownSymbol
  - {name: more generated messages, call: HuffmanBits, generator: skewed, size: 12, count: 6, seed: 10881, points: 3}
  - {name: further generated messages, call: HuffmanBits, generator: awkward, size: 12, count: 5, seed: 10918, points: 2}

  # FixedBits
  - name: another alphabet
    call: FixedBits
    args:
      symbols: 64
      length: 11
    want: 66
    points: 2
  - name: a further alphabet
    call: FixedBits
    args:
      symbols: 33
      length: 1001
    want: 6006
    points: 2
  - name: yet another alphabet
    call: FixedBits
    args:
      symbols: 8589934592
      length: 5
    want: 165
  - {name: more generated alphabets, call: FixedBits, generator: random, size: 20, count: 8, seed: 11066, points: 2}

  # Large inputs
  - {name: a song of 20000 words, call: HuffmanBits, generator: long, size: 200, adaptive: true}
