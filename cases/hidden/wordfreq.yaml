# yaml-language-server: $schema=../schema.json
exercise: wordfreq
cases:
  # WordFrequencies
  - name: another text
    call: WordFrequencies
    args:
      text: ebb and flow and ebb and foam and flow
    want: {ebb: 2, and: 4, flow: 2, foam: 1}
    points: 4
  - name: a further text
    call: WordFrequencies
    args:
      text: "\tSalt salt!  salt \r\n\r\nsalt! ñ\n"
    want: {Salt: 1, "salt!": 2, salt: 1, "\n": 3, "ñ": 1}
    points: 2
  - name: a text from a file
    call: WordFrequencies
    args:
      text: !file texts/clock.txt
    want: {tick: 261, tock: 257, "\n": 33, ding: 9, dong: 5, cuckoo: 2}
  - {name: more generated texts, call: WordFrequencies, generator: random, size: 20, count: 8, seed: 10585, points: 3}
  - {name: further generated texts, call: WordFrequencies, generator: awkward, size: 16, count: 6, seed: 10622, points: 2}
  - {name: a line of 100 KiB, call: WordFrequencies, generator: long, size: 200, adaptive: true}
