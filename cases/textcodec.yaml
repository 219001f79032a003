# yaml-language-server: $schema=schema.json
exercise: textcodec
title: Whole texts
points: 7
hints:
  - >-
    Which given functions turn a text into symbols and back, and which earlier exercise
    turns bits into symbols?
  - >-
    Encode needs no tree. A map from each symbol to its bits finds a code, and also tells you
    when a symbol has no code. Decode calls an earlier exercise, and then takes one more step.
  - >-
    In Encode, put the codes in a map, split the text with support.Words, and join the bits of
    the symbols. Return an error if a symbol is not in the map. In Decode, decode the bits to
    symbols and return any error. Then join the symbols with support.Text.
cases:
  # Encode
  - name: encode one word
    call: Encode
    args:
      codes: &codes {da: "00", doo: "01", ron: "1"}
      text: doo
    want: "01"
    bits: 2
    points: 2
  - name: seven words in 14 bits
    call: Encode
    args:
      codes: *codes
      text: doo doo doo da da da da
    want: "01010100000000"
    bits: 14
    headline: true
    points: 5
  - name: codes in any order
    call: Encode
    args:
      codes: {ron: "1", doo: "01", da: "00"}
      text: da doo ron ron ron da doo ron ron
    want: "0001111000111"
    bits: 13
    points: 3
  - name: encode line breaks
    call: Encode
    args:
      codes: &verseCodes {hey: "00", "\n": "01", ho: "10", "Hey,": "110", é: "111"}
      text: "hey ho\nHey, é\n"
    want: "00100111011101"
    bits: 14
    points: 3
    hint: >-
      Each line break is the symbol "\n", wherever it is in the text. support.Words keeps line
      breaks.
  - name: encode line breaks at both ends
    call: Encode
    args:
      codes: *verseCodes
      text: "\n\nhey\n\n"
    want: "0101000101"
    bits: 10
    hint: >-
      Each line break is the symbol "\n", wherever it is in the text. support.Words keeps line
      breaks.
  - name: encode untidy white space
    call: Encode
    args:
      codes: *verseCodes
      text: "  hey \t ho \r\nho\rhey "
    want: "001001100100"
    bits: 12
  - name: encode an empty text
    call: Encode
    args:
      codes: *codes
      text: ""
    want: ""
  - name: encode spaces with no codes
    call: Encode
    args:
      codes: []
      text: " \t "
    want: ""
    hint: A text with no symbols needs no code.
  - name: encode with a single code
    call: Encode
    args:
      codes: {b: "0"}
      text: b b b b
    want: "0000"
    bits: 4
  - name: a word with no code
    call: Encode
    args:
      codes: {a: "0", b: "1"}
      text: a c b
    error: ErrUnknownSymbol
    hint: What does a map give back for a key that it does not hold?
    symptom: and no error
  - name: a line break with no code
    call: Encode
    args:
      codes: *codes
      text: "da\ndoo"
    error: ErrUnknownSymbol
  - {name: encode random texts, call: Encode, generator: random, size: 20, count: 10, points: 4}
  - {name: encode awkward texts, call: Encode, generator: awkward, size: 12, count: 8, points: 2}
  - {name: encode with very long codes, call: Encode, generator: deep, size: 90, count: 3}
  - {name: encode texts with an unknown word, call: Encode, generator: unknown-symbol, size: 12, count: 6, unchanged: true}

  # Decode
  - name: decode one word
    call: Decode
    args:
      tree: &ron [[da: 12, doo: 21], ron: 57]
      bits: "01"
    want: doo
    points: 2
    hint: Is there an extra space before or after the word?
    symptom: ␣
  - name: decode seven words
    call: Decode
    args:
      tree: *ron
      bits: "01010100000000"
    want: doo doo doo da da da da
    points: 5
  - name: decode the textbook message
    call: Decode
    args:
      tree: &sample [A: 4, [B: 2, [D: 1, C: 1]]]
      bits: "0110010101110"
    want: A D A B B C A
    points: 3
  - name: decode line breaks
    call: Decode
    args:
      tree: &verse [[hey: 2, "\n": 2], [ho: 3, ["Hey,": 1, é: 1]]]
      bits: "0010010111011101"
    want: "hey ho\n\nHey, é\n"
    points: 3
    hint: Keep each line break, and put no space next to it. support.Text does this for you.
  - name: decode line breaks at both ends
    call: Decode
    args:
      tree: *verse
      bits: "0101000101"
    want: "\n\nhey\n\n"
    hint: Keep each line break, and put no space next to it. support.Text does this for you.
  - name: decode no bits
    call: Decode
    args:
      tree: *ron
      bits: ""
    want: ""
  - name: decode with a lone leaf
    call: Decode
    args:
      tree: &lone {b: 4}
      bits: "0000"
    want: b b b b
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: a one is bad for a lone leaf
    call: Decode
    args:
      tree: *lone
      bits: "010"
    error: ErrBadBit
  - name: a two is bad for a lone leaf
    call: Decode
    args:
      tree: *lone
      bits: "002"
    error: ErrBadBit
  - name: decode words that look special
    call: Decode
    args:
      tree: [internal: 1, [leaf: 1, é: 1]]
      bits: "10011"
    want: "leaf internal é"
  - name: the last code is cut short
    call: Decode
    args:
      tree: *ron
      bits: "0101010000000"
    error: ErrTruncated
    hint: If decoding returns an error, does your function return that error too?
    symptom: and no error
  - name: a two among the bits
    call: Decode
    args:
      tree: &pair [a: 1, b: 2]
      bits: "0120"
    error: ErrBadBit
  - {name: decode random texts, call: Decode, generator: random, size: 20, count: 10, points: 4}
  - {name: decode awkward texts, call: Decode, generator: awkward, size: 12, count: 8, points: 2}
  - {name: decode with very deep trees, call: Decode, generator: deep, size: 70, count: 3}
  - {name: decode texts cut short, call: Decode, generator: cut-off, size: 12, count: 6, unchanged: true}
  - {name: decode texts with a bad bit, call: Decode, generator: bad-bit, size: 12, count: 6, unchanged: true}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: encoding with codes of the same symbols, call: Encode, generator: same-weight, size: 8, count: 5, unchanged: true}
  - {name: decoding changes no tree, call: Decode, generator: same-weight, size: 8, count: 5, unchanged: true}
  - {name: a word that is nearly known, call: Encode, generator: near-miss, size: 4, count: 12}
  - {name: encoding with codes 300 bits long, call: Encode, generator: deep, size: 301, adaptive: true}
  - {name: encoding a line of 100 KiB, call: Encode, generator: long, size: 200, adaptive: true}
  - {name: decoding 9000 words, call: Decode, generator: long-awkward, size: 90, adaptive: true}
  - name: one tree and its subtree again and again
    unchanged: true
    calls:
      - {let: s, call: leaf.MakeTree, args: [{b: 1}, {c: 1}]}
      - {let: t, call: leaf.MakeTree, args: [{a: 1}, $s]}
      - {let: u, call: leaf.MakeTree, args: [$s, {a: 1}]}
      - {call: Decode, args: [$t, "01"], error: ErrTruncated}
      - {call: Decode, args: [$t, "011"], want: a c}
      - {call: Decode, args: [$s, "011"], want: b c c}
      - {call: Decode, args: [$u, "011"], want: c a}
  - {name: encoding a long and untidy text, call: Encode, generator: long-awkward, size: 50, adaptive: true}
  - {name: encoding words of 70000 letters, call: Encode, generator: long-words, size: 3500, adaptive: true}
  - {name: an unknown word in a long text, call: Encode, generator: long-near-miss, size: 12, adaptive: true}
  - {name: encoding awkward words of every kind, call: Encode, generator: awkward, size: 40, count: 1}
  - {name: decoding awkward words of every kind, call: Decode, generator: awkward, size: 40, count: 1}
  - {name: invisible characters at both ends, call: Encode, args: [{a: "0", "\ufeffa": "10", "a\x1a": "11"}, "\ufeffa a a\x1a"], want: "10011"}
  - name: symbols that no text would give
    calls:
      - {call: Decode, args: [&blank [["": 1, " ": 1], [b: 1, "\n": 1]], "100010"], want: "b  b"}
      - {call: Decode, args: [["a ": 1, ["b\n": 1, "\r": 1]], "10011"], want: "b\n a  \r"}
      - {call: Decode, args: [*blank, "001000"], want: " b "}
      - {call: Decode, args: [*blank, "10011110"], want: "b  \nb"}
  - name: words that common hashes confuse
    call: Encode
    args:
      codes: {costarring: "000", liquid: "0010", creamwove: "0011", quists: "010", plumless: "0110", buckeroo: "0111",
        hetairas: "100", mentioner: "1010", Aa: "1011", BB: "110", stop: "1110", pots: "1111"}
      text: costarring liquid creamwove quists plumless buckeroo hetairas mentioner Aa BB stop pots
    want: "00000100011010011001111001010101111011101111"
    hint: >-
      These words are all different, but some common hash functions give two of them the same
      number. Compare the words themselves.
  - {name: encoding words that look alike, call: Encode, generator: look-alike, size: 10, count: 4}
  - name: other codes of the same size
    calls:
      - {call: Encode, args: [{a: "0", b: "1"}, a b], want: "01"}
      - {call: Encode, args: [{c: "0", d: "1"}, c a], error: ErrUnknownSymbol}
      - {call: Encode, args: [{c: "0", d: "1"}, d c], want: "10"}
      - {call: Encode, args: [{d: "0"}, c], error: ErrUnknownSymbol}
      - {call: Encode, args: [[], d], error: ErrUnknownSymbol}
  - {name: an unknown word after the only code, call: Encode, args: [{a: "0"}, a z a], error: ErrUnknownSymbol}
  - {name: line ends in a row, call: Encode, args: [{a: "0", "\n": "1"}, "a\r\r\na\n\ra\r\n\r\n\ra"], want: "01101101110"}
  - {name: encoding words with unusual characters, call: Encode, generator: unusual, size: 104, adaptive: true}
  - {name: decoding words with unusual characters, call: Decode, generator: unusual, size: 104, adaptive: true}
  - {name: an unusual character among the bits, call: Decode, generator: unusual-bit, size: 184, count: 184}
