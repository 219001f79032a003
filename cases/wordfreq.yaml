# yaml-language-server: $schema=schema.json
exercise: wordfreq
title: Counting words
points: 5
hints:
  - >-
    As you read the words one by one, what do you need to remember about the words that you have
    already seen?
  - >-
    support.Words splits the text for you, including its line breaks. To remember the counts,
    use a map from each symbol to its count.
  - >-
    Go through the symbols of the text, and add one to the count of each symbol. Then make one
    pair for each entry of the map. The order of the pairs does not matter.
functions:
  WordFrequencies: {judge: frequencies, order: any}
cases:
  # WordFrequencies
  - name: one word
    call: WordFrequencies
    args:
      text: hello
    want: {hello: 1}
    points: 2
  - name: one word four times
    call: WordFrequencies
    args:
      text: b b b b
    want: {b: 4}
    points: 2
    hint: >-
      Return only one pair for each different word. Its weight is the number of times that the
      word occurs.
  - name: three words with repeats
    call: WordFrequencies
    args:
      text: da doo ron ron ron da doo ron ron
    want: {da: 2, doo: 2, ron: 5}
    points: 5
  - name: letter case and punctuation matter
    call: WordFrequencies
    args:
      text: "Hey hey hey, HEY hey"
    want: {Hey: 1, hey: 2, "hey,": 1, HEY: 1}
    points: 2
    hint: >-
      Count the words exactly as support.Words returns them. Do not change their case or
      punctuation.
  - name: a line break is a symbol
    call: WordFrequencies
    args:
      text: "hey ho\nhey\n\nho\n"
    want: {hey: 2, ho: 2, "\n": 4}
    points: 2
    hint: >-
      Each line break is the symbol "\n", wherever it is in the text. support.Words keeps line
      breaks.
  - name: three kinds of line break
    call: WordFrequencies
    args:
      text: "a\r\nb\ra\n"
    want: {a: 2, "\n": 3, b: 1}
  - name: untidy white space
    call: WordFrequencies
    args:
      text: "  a \t b   a "
    want: {a: 2, b: 1}
    hint: >-
      White space only separates the words. Several spaces in a row are the same as one space.
  - name: rarer kinds of white space
    call: WordFrequencies
    args:
      text: "a\fb\va\u2003b"
    want: {a: 2, b: 2}
    hint: >-
      Spaces and tabs are not the only kinds of white space. support.Words handles every kind.
  - name: symbols that look special
    call: WordFrequencies
    args:
      text: "é internal leaf é e"
    want: {é: 2, internal: 1, leaf: 1, e: 1}
  - name: an empty text
    call: WordFrequencies
    args:
      text: ""
    want: []
  - name: only spaces and tabs
    call: WordFrequencies
    args:
      text: " \t  "
    want: []
  - name: only line breaks
    call: WordFrequencies
    args:
      text: "\n\n"
    want: {"\n": 2}
  - name: a count past 255
    call: WordFrequencies
    args:
      text: !file texts/drips.txt
    want: {drip: 258, drop: 30, "\n": 20, plop: 12}
    hint: The count here does not fit in a byte.
  - name: the surf chant
    call: WordFrequencies
    args:
      text: !file texts/chant.txt
    points: 3
  - {name: random texts, call: WordFrequencies, generator: random, size: 20, count: 10, points: 4}
  - {name: texts with many ties, call: WordFrequencies, generator: ties, size: 16, count: 6, points: 2}
  - {name: awkward texts, call: WordFrequencies, generator: awkward, size: 16, count: 8, points: 2}
  - {name: texts with large counts, call: WordFrequencies, generator: large-weights, size: 4, count: 3}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: counts stay as they were, call: WordFrequencies, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: counts past 65536, call: WordFrequencies, generator: boundary, size: 4096, adaptive: true}
  - {name: 2000 different words, call: WordFrequencies, generator: ties, size: 2000, adaptive: true}
  - {name: a count of 257, call: WordFrequencies, generator: boundary, size: 16, count: 1}
  - {name: a long and untidy text, call: WordFrequencies, generator: long-awkward, size: 100, adaptive: true}
  - {name: words of 70000 letters, call: WordFrequencies, generator: long-words, size: 3500, adaptive: true}
  - {name: awkward words of every kind, call: WordFrequencies, generator: awkward, size: 40, count: 1}
  - {name: invisible characters at both ends, call: WordFrequencies, args: ["\ufeffa a \u200b a\x1a"], want: {"\ufeffa": 1, a: 1, "\u200b": 1, "a\x1a": 1}}
  - name: words that common hashes confuse
    call: WordFrequencies
    args: [costarring liquid creamwove quists plumless buckeroo hetairas mentioner Aa BB stop pots]
    hint: >-
      These words are all different, but some common hash functions give two of them the same
      number. Compare the words themselves.
  - {name: words that look alike, call: WordFrequencies, generator: look-alike, size: 10, count: 2}
  - {name: every run of three line ends, call: WordFrequencies, args: ["a\r\r\r a\r\r\n a\r\n\r a\r\n\n a\n\r\r a\n\r\n a\n\n\r a\n\n\n b"]}
  - {name: line ends across every boundary, call: WordFrequencies, generator: line-ends, size: 1700, adaptive: true}
  - {name: words with unusual characters, call: WordFrequencies, generator: unusual, size: 104, adaptive: true}
