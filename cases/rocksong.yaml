# yaml-language-server: $schema=schema.json
exercise: rocksong
title: What the code saves
points: 5
hints:
  - >-
    Which earlier exercises turn pairs into a tree, and a message into bits? And how many
    different codes can you make of three bits?
  - >-
    HuffmanBits counts the bits of the message, which may differ from the cost of the tree. For
    FixedBits, each extra bit in a code doubles the number of different codes.
  - >-
    In HuffmanBits, build the tree, encode the message and count the bits. If building or
    encoding fails, return that error. In FixedBits, start with a width of one bit. Add one bit
    at a time until there are enough codes, and then multiply the width by length.
cases:
  # HuffmanBits
  - name: two symbols take a bit each
    call: HuffmanBits
    args:
      pairs: {a: 1, b: 2}
      message: [b, a, b]
    want: 3
    points: 2
  - name: the rock song in 84 bits
    call: HuffmanBits
    args:
      pairs: &rock {A: 2, BOOM: 1, GET: 2, JOB: 2, NA: 16, SHA: 3, YIP: 9, WAH: 1}
      message: [GET, A, JOB, SHA, NA, NA, NA, NA, NA, NA, NA, NA, GET, A, JOB, SHA, NA, NA, NA,
        NA, NA, NA, NA, NA, WAH, YIP, YIP, YIP, YIP, YIP, YIP, YIP, YIP, YIP, SHA, BOOM]
    want: 84
    bits: 84
    headline: true
    points: 6
  - name: a message that differs from the weights
    call: HuffmanBits
    args:
      pairs: &weights {a: 8, b: 4, c: 2, d: 1}
      message: [d, d, c, a, b]
    want: 12
    points: 4
    hint: Build the code from the pairs, but count the bits of the message.
  - name: seven words in 14 bits
    call: HuffmanBits
    args:
      pairs: {ron: 57, doo: 21, da: 12}
      message: [doo, doo, doo, da, da, da, da]
    want: 14
    points: 2
  - name: eighteen letters in 42 bits
    call: HuffmanBits
    args:
      pairs: {A: 9, B: 3, C: 1, D: 1, E: 1, F: 1, G: 1, H: 1}
      message: [B, A, C, A, D, A, E, A, F, A, B, B, A, A, A, G, A, H]
    want: 42
    points: 2
  - name: the characters of a sentence
    call: HuffmanBits
    args:
      pairs: {t: 2, h: 2, i: 2, s: 2, " ": 7, a: 4, n: 2, e: 4, x: 1, m: 2, p: 1, l: 1, o: 1,
        f: 3, u: 1, r: 1}
      message: [t, h, i, s, " ", i, s, " ", a, n, " ", e, x, a, m, p, l, e, " ", o, f, " ", a,
        " ", h, u, f, f, m, a, n, " ", t, r, e, e]
    want: 135
    points: 2
  - name: an empty message takes no bits
    call: HuffmanBits
    args:
      pairs: *weights
      message: []
    want: 0
  - name: a lone symbol takes a bit each time
    call: HuffmanBits
    args:
      pairs: {b: 9}
      message: [b, b, b, b]
    want: 4
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: symbols that look special
    call: HuffmanBits
    args:
      pairs: {"": 16, internal: 8, leaf: 4, "\n": 2, é: 1}
      message: [é, "", "\n", internal, leaf]
    want: 14
  - name: no pairs and no message
    call: HuffmanBits
    args:
      pairs: []
      message: []
    error: ErrEmpty
    hint: No tree can be built from no pairs, even if there is nothing to encode.
  - name: no pairs whatever the message
    call: HuffmanBits
    args:
      pairs: []
      message: [a]
    error: ErrEmpty
  - name: a symbol that is not among the pairs
    call: HuffmanBits
    args:
      pairs: {a: 1, b: 2}
      message: [a, c, b]
    error: ErrUnknownSymbol
    hint: If encoding returns an error, does your function return that error too?
    symptom: and no error
  - {name: messages for random weights, call: HuffmanBits, generator: random, size: 16, count: 8, points: 4}
  - {name: messages for many ties, call: HuffmanBits, generator: ties, size: 12, count: 6, points: 2}
  - {name: messages with an unknown symbol, call: HuffmanBits, generator: unknown-symbol, size: 10, count: 5, unchanged: true}

  # FixedBits
  - name: two symbols need one bit
    call: FixedBits
    args:
      symbols: 2
      length: 10
    want: 10
    points: 2
  - name: the rock song in 108 fixed bits
    call: FixedBits
    args:
      symbols: 8
      length: 36
    want: 108
    points: 4
    hint: Three bits give exactly eight codes. Each symbol of the message then takes three bits.
  - name: eighteen letters in 54 fixed bits
    call: FixedBits
    args:
      symbols: 8
      length: 18
    want: 54
    points: 2
  - name: one past a power of two
    call: FixedBits
    args:
      symbols: 9
      length: 10
    want: 40
    points: 2
    hint: >-
      The width of a code must be a whole number of bits, and large enough to give each symbol
      its own code.
  - name: the surf song in 2470 fixed bits
    call: FixedBits
    args:
      symbols: 26
      length: 494
    want: 2470
    points: 2
  - name: an alphabet of 256
    call: FixedBits
    args:
      symbols: 256
      length: 3
    want: 24
  - name: an alphabet of 257
    call: FixedBits
    args:
      symbols: 257
      length: 3
    want: 27
  - name: an alphabet of one
    call: FixedBits
    args:
      symbols: 1
      length: 7
    want: 7
    hint: A code is at least one bit wide.
  - name: a length of zero
    call: FixedBits
    args:
      symbols: 8
      length: 0
    want: 0
  - name: a very large alphabet
    call: FixedBits
    args:
      symbols: 1099511627777
      length: 2
    want: 82
  - name: a large power of two
    call: FixedBits
    args:
      symbols: 536870912
      length: 2
    want: 58
    hint: >-
      The width is the smallest number of bits that gives each symbol its own code. Your way of
      finding the width must be exact for every int.
  - name: an enormous alphabet
    call: FixedBits
    args:
      symbols: 9007199254740993
      length: 2
    want: 108
    hint: >-
      The width is the smallest number of bits that gives each symbol its own code. Your way of
      finding the width must be exact for every int.
  - {name: random alphabets and lengths, call: FixedBits, generator: random, size: 24, count: 12, points: 2}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: songs of the same length, call: HuffmanBits, generator: same-weight, size: 8, count: 5, unchanged: true}
  - {name: a word that is nearly known, call: HuffmanBits, generator: near-miss, size: 4, count: 12}
  - {name: alphabets around 256 and 65536, call: FixedBits, generator: boundary, size: 6, count: 6}
  - {name: a song of 1200 words, call: HuffmanBits, generator: long, size: 12, adaptive: true}
  - {name: messages out of proportion to the weights, call: HuffmanBits, generator: sorted, size: 6, count: 12}
  - name: the largest alphabets
    calls:
      - {call: FixedBits, args: [1152921504606846976, 1], want: 60}
      - {call: FixedBits, args: [1152921504606846977, 1], want: 61}
      - {call: FixedBits, args: [9223372036854775807, 1], want: 63}
      - {call: FixedBits, args: [2, 9223372036854775807], want: 9223372036854775807}
  - {name: an unknown word in a long song, call: HuffmanBits, generator: long-near-miss, size: 12, adaptive: true}
  - {name: awkward words of every kind, call: HuffmanBits, generator: awkward, size: 40, count: 1}
  - {name: words that look alike, call: HuffmanBits, generator: look-alike, size: 12, count: 2}
  - name: another alphabet of the same size
    calls:
      - {call: HuffmanBits, args: [{a: 1, b: 1}, [a, b]], want: 2}
      - {call: HuffmanBits, args: [{c: 1, d: 1}, [c, a]], error: ErrUnknownSymbol}
      - {call: HuffmanBits, args: [[], [c]], error: ErrEmpty}
  - {name: an unknown symbol after the only one, call: HuffmanBits, args: [{a: 2}, [a, z, a]], error: ErrUnknownSymbol}
  # Each weight is the sum of the two before it, so every optimal tree is a chain.
  - name: a code more than 64 bits long
    call: HuffmanBits
    args:
      pairs: {
        f1: 1, f2: 2, f3: 3, f4: 5, f5: 8, f6: 13, f7: 21, f8: 34, f9: 55, f10: 89, f11: 144,
        f12: 233, f13: 377, f14: 610, f15: 987, f16: 1597, f17: 2584, f18: 4181, f19: 6765,
        f20: 10946, f21: 17711, f22: 28657, f23: 46368, f24: 75025, f25: 121393, f26: 196418,
        f27: 317811, f28: 514229, f29: 832040, f30: 1346269, f31: 2178309, f32: 3524578,
        f33: 5702887, f34: 9227465, f35: 14930352, f36: 24157817, f37: 39088169, f38: 63245986,
        f39: 102334155, f40: 165580141, f41: 267914296, f42: 433494437, f43: 701408733,
        f44: 1134903170, f45: 1836311903, f46: 2971215073, f47: 4807526976, f48: 7778742049,
        f49: 12586269025, f50: 20365011074, f51: 32951280099, f52: 53316291173,
        f53: 86267571272, f54: 139583862445, f55: 225851433717, f56: 365435296162,
        f57: 591286729879, f58: 956722026041, f59: 1548008755920, f60: 2504730781961,
        f61: 4052739537881, f62: 6557470319842, f63: 10610209857723, f64: 17167680177565,
        f65: 27777890035288, f66: 44945570212853, f67: 72723460248141, f68: 117669030460994,
        f69: 190392490709135, f70: 308061521170129}
      message: [f1, f70]
    want: 70
  - {name: words with unusual characters, call: HuffmanBits, generator: unusual, size: 104, adaptive: true}
