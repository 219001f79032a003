# yaml-language-server: $schema=schema.json
exercise: bitpack
title: Real bits
optional: true
hints:
  - >-
    As binary numbers, 1, 01 and 001 are equal. What could you put in front of each to make them
    different numbers?
  - >-
    A big.Int can be made from a string of binary digits, and can be turned back into such a
    string. Check the characters yourself first, because SetString accepts more characters than
    0 and 1.
  - >-
    In ToNumber, check the bits, put a 1 in front, and read the whole string in base 2. In
    FromNumber, write the number in base 2 and drop the first digit. BitEncode and BitDecode
    each call one of those functions and one function of textcodec, and return any error.
cases:
  # ToNumber
  - name: no bits pack to one
    call: ToNumber
    args:
      bits: ""
    want: 1
  - name: a zero packs to two
    call: ToNumber
    args:
      bits: "0"
    want: 2
    points: 2
  - name: leading zeros are kept
    call: ToNumber
    args:
      bits: "01"
    want: 5
    points: 2
    hint: The number is the bits with a 1 in front, so that 01 differs from 1.
  - name: ten bits pack to 1729
    call: ToNumber
    args:
      bits: "1011000001"
    want: 1729
    points: 4
  - name: pack more than 64 bits
    call: ToNumber
    args:
      bits: "001101001110100111010011101001110100111010011101001110100111010011101001"
    want: 5698446169289552196841
    points: 2
    hint: There are more bits here than an int or an int64 can hold.
  - name: a two is a bad bit
    call: ToNumber
    args:
      bits: "012"
    error: ErrBadBit
  - name: an underscore is a bad bit
    call: ToNumber
    args:
      bits: "1_0"
    error: ErrBadBit
  - name: a minus sign is a bad bit
    call: ToNumber
    args:
      bits: "-1"
    error: ErrBadBit
    hint: >-
      Only 0 and 1 are bits. Functions that read numbers, such as SetString, accept + and - too.
  - name: a plus sign is a bad bit
    call: ToNumber
    args:
      bits: "+1"
    error: ErrBadBit
  - {name: pack random bits, call: ToNumber, generator: random, size: 20, count: 10, points: 3}
  - {name: pack bits with a bad one, call: ToNumber, generator: bad-bit, size: 12, count: 6, unchanged: true}

  # FromNumber
  - name: one unpacks to no bits
    call: FromNumber
    args:
      number: 1
    want: ""
  - name: two unpacks to a zero
    call: FromNumber
    args:
      number: 2
    want: "0"
    points: 2
  - name: leading zeros come back
    call: FromNumber
    args:
      number: 5
    want: "01"
    points: 2
    hint: The bits are all the binary digits of the number except the first digit.
  - name: unpack 1729
    call: FromNumber
    args:
      number: 1729
    want: "1011000001"
    points: 4
  - name: unpack more than 64 bits
    call: FromNumber
    args:
      number: 5698446169289552196841
    want: "001101001110100111010011101001110100111010011101001110100111010011101001"
    points: 2
  - {name: unpack random numbers, call: FromNumber, generator: random, size: 20, count: 10, points: 3}

  # BitEncode
  - name: seven words in 14 bits
    call: BitEncode
    args:
      codes: &codes {da: "00", doo: "01", ron: "1"}
      text: doo doo doo da da da da
    want: 21760
    bits: 14
    headline: true
    points: 5
  - name: encode line breaks
    call: BitEncode
    args:
      codes: &verseCodes {hey: "00", "\n": "01", ho: "10", "Hey,": "110", é: "111"}
      text: "hey ho\nHey, é\n"
    want: 18909
    bits: 14
    points: 2
  - name: encode an empty text
    call: BitEncode
    args:
      codes: *codes
      text: ""
    want: 1
    hint: An empty string of bits gives the number 1.
  - name: encode nothing but zeros
    call: BitEncode
    args:
      codes: {b: "0"}
      text: b b b b
    want: 16
    bits: 4
  - name: a word with no code
    call: BitEncode
    args:
      codes: *codes
      text: da dum ron
    error: ErrUnknownSymbol
  - {name: encode random texts, call: BitEncode, generator: random, size: 16, count: 8, points: 3}
  - {name: encode texts with an unknown word, call: BitEncode, generator: unknown-symbol, size: 10, count: 5, unchanged: true}

  # BitDecode
  - name: decode seven words
    call: BitDecode
    args:
      tree: &ron [[da: 12, doo: 21], ron: 57]
      number: 21760
    want: doo doo doo da da da da
    points: 5
  - name: decode line breaks
    call: BitDecode
    args:
      tree: &verse [[hey: 2, "\n": 2], [ho: 3, ["Hey,": 1, é: 1]]]
      number: 18909
    want: "hey ho\nHey, é\n"
    points: 2
  - name: decode the number one
    call: BitDecode
    args:
      tree: *ron
      number: 1
    want: ""
  - name: decode with a lone leaf
    call: BitDecode
    args:
      tree: &lone {b: 4}
      number: 16
    want: b b b b
  - name: a one is bad for a lone leaf
    call: BitDecode
    args:
      tree: *lone
      number: 10
    error: ErrBadBit
  - name: the last code is cut short
    call: BitDecode
    args:
      tree: *ron
      number: 6
    error: ErrTruncated
    hint: If decoding returns an error, does your function return that error too?
    symptom: and no error
  - {name: decode random numbers, call: BitDecode, generator: random, size: 16, count: 8, points: 3}
  - {name: decode numbers cut short, call: BitDecode, generator: cut-off, size: 10, count: 5, unchanged: true}
  - name: white space around the bits
    call: ToNumber
    args: [" 01\n"]
    error: ErrBadBit

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: numbers stay as they were, call: ToNumber, generator: random, size: 8, count: 4, unchanged: true}
  - {name: unpacking changes no number, call: FromNumber, generator: random, size: 8, count: 4, unchanged: true}
  - {name: encoded numbers stay as they were, call: BitEncode, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: decoding changes no tree and no number, call: BitDecode, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: a word that is nearly known, call: BitEncode, generator: near-miss, size: 4, count: 8}
  - {name: packing 4097 bits, call: ToNumber, generator: boundary, size: 256, adaptive: true}
  - {name: unpacking 4097 bits, call: FromNumber, generator: boundary, size: 256, adaptive: true}
  - {name: encoding 2000 words, call: BitEncode, generator: long, size: 20, adaptive: true}
  - {name: decoding 2000 words, call: BitDecode, generator: long, size: 20, adaptive: true}
  - name: a sign is a bad bit wherever it is
    calls:
      - {call: ToNumber, args: ["00000000+1"], error: ErrBadBit}
      - {call: ToNumber, args: ["0000000000000000-1"], error: ErrBadBit}
      - {call: ToNumber, args: ["0000000000000000000000000000000+1"], error: ErrBadBit}
      - {call: ToNumber, args: ["00000000000000000000000000000000-1"], error: ErrBadBit}
      - {call: ToNumber, args: ["000000000000000000000000000000000000000000000000000000000000+1"], error: ErrBadBit}
      - {call: ToNumber, args: ["00000000000000000000000000000000000000000000000000000000000000-1"], error: ErrBadBit}
      - {call: ToNumber, args: ["000000000000000000000000000000000000000000000000000000000000000+1"], error: ErrBadBit}
      - {call: ToNumber, args: ["0000000000000000000000000000000000000000000000000000000000000000-1"], error: ErrBadBit}
  - {name: unpacking bits that just fill a byte or a word, call: FromNumber, generator: boundary, size: 16, count: 16, unchanged: true}
  - {name: packing bits that just fill a byte or a word, call: ToNumber, generator: boundary, size: 16, count: 16}
  - {name: decoding changes no large number, call: BitDecode, generator: long, size: 1, count: 1, unchanged: true}
  - {name: an unknown word after the only code, call: BitEncode, args: [{a: "0"}, a z a], error: ErrUnknownSymbol}
  - {name: packing bits with an unusual character, call: ToNumber, generator: unusual-bit, size: 184, count: 184}
  - {name: encoding words with unusual characters, call: BitEncode, generator: unusual, size: 104, adaptive: true}
  - {name: decoding words with unusual characters, call: BitDecode, generator: unusual, size: 104, adaptive: true}
