# yaml-language-server: $schema=schema.json
exercise: decode
title: From bits to symbols
points: 12
hints:
  - >-
    Start at the root with a finger on the first bit. What does each bit tell you to do, and
    how do you know that a code has ended?
  - >-
    DecodeOne takes one step down with ChooseBranch. If that step reaches a leaf, the code has
    ended. If not, you have the same problem again, with a smaller tree and fewer bits. Remember
    that bits holds characters, but ChooseBranch needs the number 0 or 1.
  - >-
    In DecodeOne, first handle a tree that is only one leaf. Otherwise go down one step for each
    bit until you reach a leaf. Return an error if a bit is bad or if the bits end too soon. In
    Decode, read one symbol with DecodeOne. Then decode the rest, starting at the root again,
    until no bits are left.
badges:
  - name: no assignment
    forbid: [assignment, for]
    message: >-
      Decode with recursion only. Use no for, no =, no ++ or --, and no operator such as +=. You
      may use :=.
cases:
  # ChooseBranch
  - name: zero goes left
    call: ChooseBranch
    args:
      tree: &sample [A: 4, [B: 2, [D: 1, C: 1]]]
      bit: 0
    want: {A: 4}
    points: 3
  - name: one goes right
    call: ChooseBranch
    args:
      tree: *sample
      bit: 1
    want: [B: 2, [D: 1, C: 1]]
    points: 3
  - name: two is no branch
    call: ChooseBranch
    args:
      tree: *sample
      bit: 2
    error: ErrBadBit
    hint: Any number other than 0 or 1 is a bad bit.
  - name: minus one is no branch
    call: ChooseBranch
    args:
      tree: *sample
      bit: -1
    error: ErrBadBit
  - name: numbers that only look like bits
    calls:
      - {call: ChooseBranch, args: [*sample, 48], error: ErrBadBit}
      - {call: ChooseBranch, args: [*sample, 49], error: ErrBadBit}
      - {call: ChooseBranch, args: [*sample, 256], error: ErrBadBit}
      - {call: ChooseBranch, args: [*sample, 4294967297], error: ErrBadBit}
  - {name: branches of random trees, call: ChooseBranch, generator: random, size: 12, count: 10, points: 2}

  # DecodeOne
  - name: a code of one bit
    call: DecodeOne
    args:
      tree: &pair [a: 1, b: 2]
      bits: "1"
    want: [b, ""]
    points: 3
    hint: Is the character 1 the same as the number 1?
    symptom: got the error ErrBadBit
  - name: one code and the rest
    call: DecodeOne
    args:
      tree: &eight [A: 8, [[B: 3, [C: 1, D: 1]], [[E: 1, F: 1], [G: 1, H: 1]]]]
      bits: "10001010"
    want: [B, "01010"]
    points: 4
    hint: The second result is the bits that you have not yet read when you reach the leaf.
  - name: a code that uses all the bits
    call: DecodeOne
    args:
      tree: *sample
      bits: "111"
    want: [C, ""]
    points: 2
    hint: Do you check for a leaf before you try to read another bit?
    symptom: [got the error ErrTruncated, out of range]
  - name: the rest is not examined
    call: DecodeOne
    args:
      tree: *sample
      bits: "10x2"
    want: [B, x2]
    hint: Return everything after the first code unchanged, even if it holds bad characters.
  - name: one code from a lone leaf
    call: DecodeOne
    args:
      tree: &lone {b: 4}
      bits: "00"
    want: [b, "0"]
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: one code from no bits
    call: DecodeOne
    args:
      tree: *sample
      bits: ""
    error: ErrTruncated
  - name: a lone leaf and no bits
    call: DecodeOne
    args:
      tree: *lone
      bits: ""
    error: ErrTruncated
  - name: one code cut short
    call: DecodeOne
    args:
      tree: *sample
      bits: "11"
    error: ErrTruncated
    hint: When the bits end, are you at a leaf or at a branch?
    symptom: [and no error, out of range]
  - name: a bad bit inside one code
    call: DecodeOne
    args:
      tree: *sample
      bits: "1x00"
    error: ErrBadBit
  - name: a letter is bad for a lone leaf
    call: DecodeOne
    args:
      tree: *lone
      bits: "x0"
    error: ErrBadBit
    hint: Does your code treat every character that is not 1 as a 0?
    symptom: and no error
  - name: a code more than 64 bits long
    call: DecodeOne
    args:
      tree: &chain [s0: 1, [s1: 1, [s2: 1, [s3: 1, [s4: 1, [s5: 1, [s6: 1, [s7: 1, [s8: 1,
        [s9: 1, [s10: 1, [s11: 1, [s12: 1, [s13: 1, [s14: 1, [s15: 1, [s16: 1, [s17: 1, [s18: 1,
        [s19: 1, [s20: 1, [s21: 1, [s22: 1, [s23: 1, [s24: 1, [s25: 1, [s26: 1, [s27: 1, [s28: 1,
        [s29: 1, [s30: 1, [s31: 1, [s32: 1, [s33: 1, [s34: 1, [s35: 1, [s36: 1, [s37: 1, [s38: 1,
        [s39: 1, [s40: 1, [s41: 1, [s42: 1, [s43: 1, [s44: 1, [s45: 1, [s46: 1, [s47: 1, [s48: 1,
        [s49: 1, [s50: 1, [s51: 1, [s52: 1, [s53: 1, [s54: 1, [s55: 1, [s56: 1, [s57: 1, [s58: 1,
        [s59: 1, [s60: 1, [s61: 1, [s62: 1, [s63: 1, [s64: 1, [s65: 1,
        s66: 1]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]
      bits: "11111111111111111111111111111111111111111111111111111111111111111001"
    want: [s65, "01"]
  - {name: one code from random trees, call: DecodeOne, generator: random, size: 16, count: 10, points: 4}
  - {name: one code from very deep trees, call: DecodeOne, generator: deep, size: 70, count: 3}
  - {name: single codes cut short, call: DecodeOne, generator: cut-off, size: 12, count: 6, unchanged: true}
  - {name: single codes with a bad bit, call: DecodeOne, generator: bad-bit, size: 12, count: 6, unchanged: true}

  # Decode
  - name: two symbols
    call: Decode
    args:
      tree: *pair
      bits: "01"
    want: [a, b]
    points: 3
    hint: >-
      Each code gives one symbol, in order. The last code may end exactly at the end of the
      bits.
  - name: three symbols of the eight-letter code
    call: Decode
    args:
      tree: *eight
      bits: "10001010"
    want: [B, A, C]
    points: 4
    hint: >-
      For each new code, go back to the root, and go on from the first bit that you have not
      read.
  - name: the textbook message
    call: Decode
    args:
      tree: *sample
      bits: "0110010101110"
    want: [A, D, A, B, B, C, A]
    points: 5
  - name: the message of 42 bits
    call: Decode
    args:
      tree: *eight
      bits: "100010100101101100011010100100000111001111"
    want: [B, A, C, A, D, A, E, A, F, A, B, B, A, A, A, G, A, H]
    points: 4
  - name: no bits give no symbols
    call: Decode
    args:
      tree: *sample
      bits: ""
    want: []
    hint: Is an empty message an error for Decode?
    symptom: got the error
  - name: a message from a lone leaf
    call: Decode
    args:
      tree: *lone
      bits: "0000"
    want: [b, b, b, b]
    points: 2
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: a one is bad for a lone leaf
    call: Decode
    args:
      tree: *lone
      bits: "010"
    error: ErrBadBit
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: a two is bad for a lone leaf
    call: Decode
    args:
      tree: *lone
      bits: "002"
    error: ErrBadBit
    hint: Does your code treat every character that is not 1 as a 0?
    symptom: and no error
  - name: symbols that look special
    call: Decode
    args:
      tree: &odd [["": 1, internal: 2], [leaf: 3, ["\n": 4, é: 5]]]
      bits: "000110110111"
    want: ["", internal, leaf, "\n", é]
    points: 2
    hint: >-
      Any string can be a symbol, even "" or "internal". Two symbols are the same only if the
      strings are exactly equal.
  - name: the last code is cut short
    call: Decode
    args:
      tree: *sample
      bits: "01011"
    error: ErrTruncated
    hint: Are you back at the root when the bits end?
    symptom: and no error
  - name: a two among the bits
    call: Decode
    args:
      tree: *pair
      bits: "0120"
    error: ErrBadBit
    hint: Does your code treat every character that is not 0 as a 1?
    symptom: and no error
  - {name: messages from random trees, call: Decode, generator: random, size: 20, count: 12, points: 6}
  - {name: messages of awkward symbols, call: Decode, generator: awkward, size: 12, count: 6, points: 2}
  - {name: messages cut short, call: Decode, generator: cut-off, size: 12, count: 6, unchanged: true}
  - {name: messages with a bad bit, call: Decode, generator: bad-bit, size: 12, count: 6, unchanged: true}
  - {name: every character that is no bit, call: Decode, generator: every-bad-bit, size: 256, count: 256}
  - name: the rest after a lone leaf is not examined
    calls:
      - {call: DecodeOne, args: [{a: 3}, "01"], want: [a, "1"]}
      - {call: DecodeOne, args: [{a: 3}, "00x1"], want: [a, "0x1"]}
  - name: a line break after the bits
    call: Decode
    args: [[a: 1, b: 1], "01\n"]
    error: ErrBadBit

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: choosing changes no tree, call: ChooseBranch, generator: random, size: 6, count: 3, unchanged: true}
  - {name: decoding one changes no tree, call: DecodeOne, generator: same-weight, size: 8, count: 5, unchanged: true}
  - {name: decoding changes no tree and no earlier answer, call: Decode, generator: same-weight, size: 8, count: 5, unchanged: true}
  - {name: a code 300 bits long, call: DecodeOne, generator: deep, size: 301, adaptive: true}
  - {name: codes 300 bits long, call: Decode, generator: deep, size: 301, adaptive: true}
  - {name: a message of 20000 symbols, call: Decode, generator: long, size: 200, adaptive: true, unchanged: true}
  - name: one tree and its subtree again and again
    unchanged: true
    calls:
      - {let: s, call: leaf.MakeTree, args: [{b: 1}, {c: 1}]}
      - {let: t, call: leaf.MakeTree, args: [{a: 1}, $s]}
      - {let: u, call: leaf.MakeTree, args: [$s, {a: 1}]}
      - {call: Decode, args: [$t, "01"], error: ErrTruncated}
      - {call: Decode, args: [$t, "011"], want: [a, c]}
      - {call: Decode, args: [$t, "01x"], error: ErrBadBit}
      - {call: Decode, args: [$t, "011"], want: [a, c]}
      - {call: Decode, args: [$s, "011"], want: [b, c, c]}
      - {call: Decode, args: [$t, "10"], want: [b]}
      - {call: Decode, args: [$u, "011"], want: [c, a]}
      - {call: DecodeOne, args: [$t, "1"], error: ErrTruncated}
      - {call: DecodeOne, args: [$t, "01"], want: [a, "1"]}
      - {call: DecodeOne, args: [$u, "01"], want: [c, ""]}
      - {call: DecodeOne, args: [$s, "01"], want: [b, "1"]}
  - name: the first fault is the one reported
    calls:
      - {call: Decode, args: [&four [[a: 1, b: 1], [c: 1, d: 1]], 00x], error: ErrBadBit}
      - {call: DecodeOne, args: [*four, x], error: ErrBadBit}
      - {call: DecodeOne, args: [*four, "0İ"], error: ErrBadBit}
      - {call: Decode, args: [*four, "00\n"], error: ErrBadBit}
      - {call: Decode, args: [*four, " 00"], error: ErrBadBit}
      - {call: ChooseBranch, args: [*four, 256], error: ErrBadBit}
      - {call: ChooseBranch, args: [*four, 4294967297], error: ErrBadBit}
  - {name: a bad bit in a long message, call: Decode, generator: long-bad-bit, size: 25, adaptive: true}
  - {name: a long message that is cut off, call: Decode, generator: long-cut-off, size: 25, adaptive: true}
  - {name: awkward symbols of every kind, call: Decode, generator: awkward, size: 40, count: 1}
  - {name: messages that just fill a byte or a word, call: Decode, generator: boundary, size: 12, count: 12}
  - {name: a rest that is any bytes at all, call: DecodeOne, generator: awkward, size: 4, count: 12}
  - {name: symbols with unusual characters, call: Decode, generator: unusual, size: 104, adaptive: true}
  - {name: an unusual character in one code, call: DecodeOne, generator: unusual-bit, size: 184, count: 184}
  - {name: an unusual character among the bits, call: Decode, generator: unusual-bit, size: 184, count: 184}
