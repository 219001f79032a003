# yaml-language-server: $schema=../schema.json
exercise: textcodec
cases:
  # Encode
  - name: encode another text
    call: Encode
    args:
      codes: &tideCodes {"\n": "011", "Salt!": "111", ebb: "00", flow: "10", foam: "010",
        salt: "110"}
      text: "ebb flow foam\nSalt! salt ebb\n\nflow"
    want: "00100100111111100001101110"
    bits: 26
    points: 4
  - name: encode a further text
    call: Encode
    args:
      codes: *tideCodes
      text: ebb Salt flow
    error: ErrUnknownSymbol
  - {name: encode more generated texts, call: Encode, generator: skewed, size: 16, count: 8, seed: 11093, points: 3}
  - {name: encode further generated texts, call: Encode, generator: awkward, size: 12, count: 6, seed: 11130}

  # Decode
  - name: decode another text
    call: Decode
    args:
      tree: &tide [[ebb: 4, [foam: 1, "\n": 2]], [flow: 4, [salt: 2, "Salt!": 1]]]
      bits: "011010110100110000111"
    want: "\nfoam salt flow\nebb ebb Salt!"
    points: 4
  - name: decode a further text
    call: Decode
    args:
      tree: *tide
      bits: "001001"
    error: ErrTruncated
  - {name: decode more generated texts, call: Decode, generator: ties, size: 16, count: 8, seed: 11241, points: 3}
  - {name: decode further generated texts, call: Decode, generator: random, size: 1, count: 5, seed: 11278}
  - {name: decode more faulty texts, call: Decode, generator: bad-bit, size: 12, count: 5, seed: 11315}

  # Large inputs
  - {name: encoding with 2000 codes, call: Encode, generator: random, size: 2000, adaptive: true}
  - {name: decoding 20000 words, call: Decode, generator: long-awkward, size: 200, adaptive: true}
