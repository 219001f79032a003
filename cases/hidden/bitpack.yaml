# yaml-language-server: $schema=../schema.json
exercise: bitpack
cases:
  # ToNumber
  - name: pack other bits
    call: ToNumber
    args:
      bits: "0001011"
    want: 139
    points: 3
  - name: pack further bits
    call: ToNumber
    args:
      bits: "10 1"
    error: ErrBadBit
  - {name: pack more generated bits, call: ToNumber, generator: deep, size: 24, count: 5, seed: 11002, points: 2}

  # FromNumber
  - name: unpack another number
    call: FromNumber
    args:
      number: 1180591620717411303435
    want: "0000000000000000000000000000000000000000000000000000000000000000001011"
    points: 3
  - {name: unpack more generated numbers, call: FromNumber, generator: skewed, size: 20, count: 6, seed: 11076, points: 2}

  # BitEncode
  - name: encode another text
    call: BitEncode
    args:
      codes: &tideCodes {"\n": "011", "Salt!": "111", ebb: "00", flow: "10", foam: "010",
        salt: "110"}
      text: "ebb flow foam\nSalt! salt ebb\n\nflow"
    want: 76806254
    bits: 26
    points: 3
  - {name: encode more generated texts, call: BitEncode, generator: awkward, size: 12, count: 6, seed: 11150, points: 2}

  # BitDecode
  - name: decode another number
    call: BitDecode
    args:
      tree: &tide [[ebb: 4, [foam: 1, "\n": 2]], [flow: 4, [salt: 2, "Salt!": 1]]]
      number: 76806254
    want: "ebb flow foam\nSalt! salt ebb\n\nflow"
    points: 3
  - {name: decode more generated numbers, call: BitDecode, generator: awkward, size: 12, count: 6, seed: 11224, points: 2}

  # Large inputs
  - {name: encoding a line of 100 KiB, call: BitEncode, generator: long, size: 200, adaptive: true}
  - {name: decoding 20000 words, call: BitDecode, generator: long, size: 200, adaptive: true}
  - {name: packing past 65536 bits, call: ToNumber, generator: boundary, size: 4096, adaptive: true}
  - {name: unpacking past 65536 bits, call: FromNumber, generator: boundary, size: 4096, adaptive: true}
