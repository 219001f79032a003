# yaml-language-server: $schema=../schema.json
exercise: surfinbird
cases:
  # Run
  - name: another text
    call: Run
    args:
      text: "ebb and flow and ebb and foam\nand flow and salt and ebb\n"
    bits: 35
    points: 4
  - name: a further text
    call: Run
    args:
      text: "\tSalt salt!  salt \r\n\r\nsalt! ñ "
    bits: 16
    points: 2
  - name: yet another text
    call: Run
    args:
      text: om om om
    bits: 3
  - name: a text from a file
    call: Run
    args:
      text: !file texts/clock.txt
    bits: 945
    points: 2
  - {name: more generated texts, call: Run, generator: random, size: 16, count: 6, seed: 10935, points: 3}
  - {name: further generated texts, call: Run, generator: awkward, size: 12, count: 6, seed: 10972, points: 2}

  # Large inputs
  - {name: 2000 different words, call: Run, generator: ties, size: 2000, adaptive: true}
  - {name: a line of 100 KiB, call: Run, generator: long, size: 200, adaptive: true}
