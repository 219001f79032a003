# yaml-language-server: $schema=schema.json
exercise: encode
title: From symbols to bits
points: 9
hints:
  - When you are at a branch, how can you tell which subtree holds the symbol that you want?
  - >-
    The method Symbols lists all the symbols in a subtree. The first bit of a code says which
    subtree holds the symbol. The other bits are the path to the symbol inside that subtree.
  - >-
    In EncodeSymbol, first return an error if the tree does not hold the symbol. Next, handle a
    tree that is only one leaf. Otherwise go down the tree until you reach a leaf, and add one
    bit at each branch. In Encode, join the codes in order and stop at the first error.
cases:
  # EncodeSymbol
  - name: a symbol on the left
    call: EncodeSymbol
    args:
      tree: &pair [a: 1, b: 2]
      symbol: a
    want: "0"
    points: 2
  - name: a symbol on the right
    call: EncodeSymbol
    args:
      tree: *pair
      symbol: b
    want: "1"
    points: 2
  - name: a symbol four levels down
    call: EncodeSymbol
    args:
      tree: &eight [A: 8, [[B: 3, [C: 1, D: 1]], [[E: 1, F: 1], [G: 1, H: 1]]]]
      symbol: D
    want: "1011"
    points: 4
    hint: A code has one bit for each branch on the path. The first bit is for the root.
  - name: the symbol of a lone leaf
    call: EncodeSymbol
    args:
      tree: &lone {b: 4}
      symbol: b
    want: "0"
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: the empty symbol
    call: EncodeSymbol
    args:
      tree: [[a: 1, b: 1], [c: 1, "": 1]]
      symbol: ""
    want: "11"
    hint: >-
      Any string can be a symbol, even "" or "internal". Two symbols are the same only if the
      strings are exactly equal.
  - name: a symbol that is not in the tree
    call: EncodeSymbol
    args:
      tree: *pair
      symbol: c
    error: ErrUnknownSymbol
    hint: If a symbol is not on the left, must it be on the right?
    symptom: and no error
  - name: a symbol that is not the lone leaf
    call: EncodeSymbol
    args:
      tree: *lone
      symbol: c
    error: ErrUnknownSymbol
    hint: A tree of one leaf holds only one symbol. Every other symbol is unknown.
  - name: letter case matters
    call: EncodeSymbol
    args:
      tree: &sample [A: 4, [B: 2, [D: 1, C: 1]]]
      symbol: a
    error: ErrUnknownSymbol
  - name: an empty symbol that is not in the tree
    call: EncodeSymbol
    args:
      tree: *sample
      symbol: ""
    error: ErrUnknownSymbol
  - name: a code more than 64 bits long
    call: EncodeSymbol
    args:
      tree: &chain [s0: 1, [s1: 1, [s2: 1, [s3: 1, [s4: 1, [s5: 1, [s6: 1, [s7: 1, [s8: 1,
        [s9: 1, [s10: 1, [s11: 1, [s12: 1, [s13: 1, [s14: 1, [s15: 1, [s16: 1, [s17: 1, [s18: 1,
        [s19: 1, [s20: 1, [s21: 1, [s22: 1, [s23: 1, [s24: 1, [s25: 1, [s26: 1, [s27: 1, [s28: 1,
        [s29: 1, [s30: 1, [s31: 1, [s32: 1, [s33: 1, [s34: 1, [s35: 1, [s36: 1, [s37: 1, [s38: 1,
        [s39: 1, [s40: 1, [s41: 1, [s42: 1, [s43: 1, [s44: 1, [s45: 1, [s46: 1, [s47: 1, [s48: 1,
        [s49: 1, [s50: 1, [s51: 1, [s52: 1, [s53: 1, [s54: 1, [s55: 1, [s56: 1, [s57: 1, [s58: 1,
        [s59: 1, [s60: 1, [s61: 1, [s62: 1, [s63: 1, [s64: 1, [s65: 1,
        s66: 1]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]
      symbol: s65
    want: "111111111111111111111111111111111111111111111111111111111111111110"
    hint: A code here is longer than any integer type could hold.
  - {name: symbols in random trees, call: EncodeSymbol, generator: random, size: 20, count: 10, points: 4}
  - {name: awkward symbols, call: EncodeSymbol, generator: awkward, size: 12, count: 8}
  - {name: symbols in very deep trees, call: EncodeSymbol, generator: deep, size: 90, count: 3}
  - {name: unknown symbols, call: EncodeSymbol, generator: unknown-symbol, size: 12, count: 6, unchanged: true}

  # Encode
  - name: two symbols
    call: Encode
    args:
      tree: *pair
      message: [a, b]
    want: "01"
    bits: 2
    points: 2
    hint: The answer is the codes of all the symbols, joined in the order of the message.
  - name: three symbols of the eight-letter code
    call: Encode
    args:
      tree: *eight
      message: [B, A, C]
    want: "10001010"
    bits: 8
    points: 3
  - name: the textbook message
    call: Encode
    args:
      tree: *sample
      message: [A, D, A, B, B, C, A]
    want: "0110010101110"
    bits: 13
    points: 4
  - name: eighteen letters in 42 bits
    call: Encode
    args:
      tree: *eight
      message: [B, A, C, A, D, A, E, A, F, A, B, B, A, A, A, G, A, H]
    want: "100010100101101100011010100100000111001111"
    bits: 42
    headline: true
    points: 5
  - name: words as symbols
    call: Encode
    args:
      tree: &ron [[da: 12, doo: 21], ron: 57]
      message: [doo, doo, doo, da, da, da, da]
    want: "01010100000000"
    bits: 14
    points: 2
  - name: an empty message
    call: Encode
    args:
      tree: *sample
      message: []
    want: ""
  - name: a message from a lone leaf
    call: Encode
    args:
      tree: *lone
      message: [b, b, b, b]
    want: "0000"
    bits: 4
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: a message of symbols that look special
    call: Encode
    args:
      tree: &odd [["": 1, internal: 2], [leaf: 3, ["\n": 4, é: 5]]]
      message: [internal, "", é, "\n", leaf]
    want: "010011111010"
    bits: 12
  - name: an unknown symbol inside a message
    call: Encode
    args:
      tree: *pair
      message: [a, c, b]
    error: ErrUnknownSymbol
    hint: What does Encode do with an error from EncodeSymbol?
    symptom: and no error
  - {name: messages in random trees, call: Encode, generator: random, size: 20, count: 10, points: 5}
  - {name: messages in lopsided trees, call: Encode, generator: skewed, size: 16, count: 6, points: 2}
  - {name: messages of one symbol, call: Encode, generator: random, size: 1, count: 5}
  - {name: messages with an unknown symbol, call: Encode, generator: unknown-symbol, size: 12, count: 6, unchanged: true}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: one symbol in trees of the same weight, call: EncodeSymbol, generator: same-weight, size: 8, count: 8, unchanged: true}
  - {name: messages in trees of the same weight, call: Encode, generator: same-weight, size: 8, count: 5, unchanged: true}
  - {name: a symbol that is nearly known, call: EncodeSymbol, generator: near-miss, size: 4, count: 24}
  - {name: a message with a symbol that is nearly known, call: Encode, generator: near-miss, size: 4, count: 12}
  - {name: messages of awkward symbols, call: Encode, generator: awkward, size: 40, count: 2}
  - {name: a symbol 300 levels down, call: EncodeSymbol, generator: deep, size: 301, adaptive: true}
  - {name: a message in 300 symbols, call: Encode, generator: random, size: 300, adaptive: true}
  - {name: a message of 20000 symbols, call: Encode, generator: long, size: 200, adaptive: true}
  - name: one tree and its subtree again and again
    unchanged: true
    calls:
      - {let: s, call: leaf.MakeTree, args: [{b: 1}, {c: 1}]}
      - {let: t, call: leaf.MakeTree, args: [{a: 1}, $s]}
      - {let: u, call: leaf.MakeTree, args: [$s, {a: 1}]}
      - {call: EncodeSymbol, args: [$t, c], want: "11"}
      - {call: EncodeSymbol, args: [$s, c], want: "1"}
      - {call: EncodeSymbol, args: [$s, a], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [$s, a], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [$t, a], want: "0"}
      - {call: EncodeSymbol, args: [$u, c], want: "01"}
      - {call: Encode, args: [$t, [c, x]], error: ErrUnknownSymbol}
      - {call: Encode, args: [$t, [a, c]], want: "011"}
      - {call: Encode, args: [$t, [ac]], error: ErrUnknownSymbol}
      - {call: Encode, args: [$s, [c]], want: "1"}
      - {call: Encode, args: [$u, [a, c]], want: "101"}
  - name: symbols that are nearly the same
    call: Encode
    args:
      tree: [[[a: 1, š: 1], [A: 1, "a ": 1]], [[é: 1, "e\u0301": 1], [e: 1, aa: 1]]]
      message: [a, š, A, "a ", é, "e\u0301", e, aa, a]
    want: "000001010011100101110111000"
  - {name: an unknown symbol in a long message, call: Encode, generator: long-near-miss, size: 12, adaptive: true}
  - {name: messages that just fill a byte or a word, call: Encode, generator: boundary, size: 12, count: 12}
  - name: symbols that common hashes confuse
    call: Encode
    args:
      tree: [[[costarring: 1, [liquid: 1, creamwove: 1]], [quists: 1, [plumless: 1, buckeroo: 1]]],
        [[hetairas: 1, [mentioner: 1, Aa: 1]], [BB: 1, [stop: 1, pots: 1]]]]
      message: [costarring, liquid, creamwove, quists, plumless, buckeroo, hetairas, mentioner, Aa, BB, stop, pots]
    want: "00000100011010011001111001010101111011101111"
    hint: >-
      These words are all different, but some common hash functions give two of them the same
      number. Compare the words themselves.
  - {name: symbols that look alike, call: EncodeSymbol, generator: look-alike, size: 12, count: 12}
  - {name: an unknown symbol early in a very long message, call: Encode, generator: long-near-miss, size: 90, adaptive: true}
  - name: two symbols joined are not a symbol
    calls:
      - {call: EncodeSymbol, args: [&two [a: 1, b: 1], "ab"], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [*two, "a b"], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [*two, "a,b"], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [*two, "a|b"], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [*two, "a;b"], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [*two, "a/b"], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [*two, "a\0b"], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [*two, "a\nb"], error: ErrUnknownSymbol}
  - name: another tree of the same size
    calls:
      - {call: Encode, args: [[a: 1, b: 1], [a, b]], want: "01"}
      - {call: Encode, args: [[c: 1, d: 1], [c, a]], error: ErrUnknownSymbol}
      - {call: EncodeSymbol, args: [[c: 1, d: 1], b], error: ErrUnknownSymbol}
  - {name: an unknown symbol after the lone leaf, call: Encode, args: [{a: 1}, [a, z, a]], error: ErrUnknownSymbol}
  - {name: a symbol that is an unusual character, call: EncodeSymbol, generator: every-unusual, size: 92, count: 92}
  - {name: symbols with unusual characters, call: Encode, generator: unusual, size: 104, adaptive: true}
