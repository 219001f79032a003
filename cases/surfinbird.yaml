# yaml-language-server: $schema=schema.json
exercise: surfinbird
title: There and back again
points: 6
hints:
  - >-
    Look at the five fields of Result. Which earlier exercise makes each field, and which other
    fields does that exercise need?
  - >-
    Each stage uses the result of an earlier stage. Two optimal trees may have different codes,
    so build only one tree. Use that tree both to list the codes and to decode the bits.
  - >-
    Count the words, build the tree from the counts, and list its codes. Then encode the text
    with the codes, and decode the bits with the tree. If a stage fails, return its error.
    Otherwise return all five results.
functions:
  Run: {judge: round-trip}
cases:
  # Run
  - name: two different words
    call: Run
    args:
      text: a b
    bits: 2
    points: 2
    hint: All five fields of the Result must be filled in, from the same tree.
  - name: three words with repeats
    call: Run
    args:
      text: da doo ron ron ron da doo ron ron
    bits: 13
    points: 3
  - name: eighteen letters in 42 bits
    call: Run
    args:
      text: B A C A D A E A F A B B A A A G A H
    bits: 42
    points: 3
    hint: The codes, the bits and the decoding must all come from one optimal tree.
  - name: the rock song in 84 bits
    call: Run
    args:
      text: GET A JOB SHA NA NA NA NA NA NA NA NA GET A JOB SHA NA NA NA NA NA NA NA NA WAH YIP YIP YIP YIP YIP YIP YIP YIP YIP SHA BOOM
    bits: 84
    points: 3
  - name: the characters of a sentence
    call: Run
    args:
      text: "t h i s _ i s _ a n _ e x a m p l e _ o f _ a _ h u f f m a n _ t r e e"
    bits: 135
    points: 2
  - name: line breaks are symbols
    call: Run
    args:
      text: "hey ho\nhey\n\nho hey\n"
    bits: 14
    points: 2
  - name: untidy white space comes back tidy
    call: Run
    args:
      text: "  hey \t ho \r\nHey,  ho\r"
    bits: 12
    points: 2
    hint: >-
      Decoded is the result of decoding the bits. It may have less white space than the original
      text.
  - name: one word four times
    call: Run
    args:
      text: b b b b
    bits: 4
    hint: >-
      If the whole tree is one leaf, the code of its symbol is 0, which is one bit long. That
      tree has no other code.
  - name: only a line break
    call: Run
    args:
      text: "\n"
    bits: 1
  - name: symbols that look special
    call: Run
    args:
      text: "internal leaf é leaf\né é"
    bits: 13
  - name: an empty text
    call: Run
    args:
      text: ""
    error: ErrEmpty
    hint: If building the tree returns an error, does Run return that error too?
    symptom: [and no error, panic]
  - name: only spaces and tabs
    call: Run
    args:
      text: " \t "
    error: ErrEmpty
    hint: A text of only spaces is not empty, but it has no symbols.
  - name: a count past 255
    call: Run
    args:
      text: !file texts/drips.txt
    bits: 414
  - name: the surf chant
    call: Run
    args:
      text: !file texts/chant.txt
    points: 4
  # Placeholder words and line breaks, with the 26 symbol counts of Surfin' Bird.
  - name: the 26 counts of a surf song
    call: Run
    args:
      text: !file texts/placeholders.txt
    bits: 1891
    headline: true
    points: 5
  - {name: random texts, call: Run, generator: random, size: 16, count: 8, points: 4}
  - {name: texts with many ties, call: Run, generator: ties, size: 16, count: 8, points: 2}
  - {name: texts with skewed counts, call: Run, generator: skewed, size: 10, count: 5}
  - {name: texts of one symbol, call: Run, generator: random, size: 1, count: 5}
  - {name: awkward texts, call: Run, generator: awkward, size: 12, count: 8, points: 2}

  # Several calls in a row, inputs that are easy to confuse, and large inputs
  - {name: results stay as they were, call: Run, generator: same-weight, size: 8, count: 4, unchanged: true}
  - {name: 300 different words, call: Run, generator: ties, size: 300, adaptive: true}
  - {name: a line of 70000 letters, call: Run, generator: long-words, size: 3500, adaptive: true}
  - {name: a no-break space alone is untidy, call: Run, args: ["a\u00a0b"]}
  - {name: a long and untidy text, call: Run, generator: long-awkward, size: 30, adaptive: true}
  - {name: awkward words of every kind, call: Run, generator: awkward, size: 40, count: 1}
  - {name: invisible characters at both ends, call: Run, args: ["\ufeffa a a\x1a"]}
  - {name: every run of three line ends, call: Run, args: ["a\r\r\r a\r\r\n a\r\n\r a\r\n\n a\n\r\r a\n\r\n a\n\n\r a\n\n\n b"]}
  - {name: words with unusual characters, call: Run, generator: unusual, size: 104, adaptive: true}
