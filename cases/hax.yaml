# yaml-language-server: $schema=schema.json
exercise: hax
title: Hexagons within hexagons
points: 6
hints:
  - >-
    Find the smaller copies of the figure inside it. How many are there, where do they
    start, and which way is the turtle heading at each?
  - >-
    Write a helper that takes a turtle as a parameter. The helper must end with the turtle at
    the place where it started, heading the same way. A hexagon is six equal sides, with a left
    turn of 60 degrees after each side.
  - >-
    If the depth is below 1, draw nothing. Otherwise repeat these two steps three times. First,
    draw the figure of side d/2 and depth k-1. Second, draw two sides of the hexagon. Hax makes
    the turtle, calls the helper and returns the segments.
functions:
  Hax: {judge: same-ink}
cases:
  # Hax
  - name: depth 1 is one hexagon
    call: Hax
    args:
      d: 100
      k: 1
    params: {ink: 6}
    points: 3
    hint: A hexagon is six strokes of length d, with a left turn of 60 degrees after each.
    symptom: [the drawing is, off the figure, is missing]
  - name: depth 2 has 4 hexagons
    call: Hax
    args:
      d: 100
      k: 2
    params: {ink: 10.5}
    points: 4
    hint: >-
      Depth 2 adds three hexagons of side d/2, at the first corner and at every second corner
      after it.
  - name: depth 3 has 13 hexagons
    call: Hax
    args:
      d: 100
      k: 3
    params: {ink: 17.25}
    points: 4
    hint: At depth 3, each of the three smaller figures is a whole figure of depth 2.
  - name: depth 4 has 40 hexagons
    call: Hax
    args:
      d: 100
      k: 4
    params: {ink: 27.375}
    points: 4
  - name: depth 5 has 121 hexagons
    call: Hax
    args:
      d: 100
      k: 5
    params: {ink: 42.5625}
    points: 4
  - name: a side that does not halve evenly
    call: Hax
    args:
      d: 7
      k: 3
    params: {ink: 17.25}
    points: 2
    hint: Half of 7 is 3.5.
  - name: a side shorter than one
    call: Hax
    args:
      d: 0.5
      k: 3
    params: {ink: 17.25}
    points: 2
    hint: Stop only when the depth is below 1. Do not stop because a side is very short.
  - name: depth 0 draws nothing
    call: Hax
    args:
      d: 100
      k: 0
  - name: a negative depth draws nothing
    call: Hax
    args:
      d: 100
      k: -1
    hint: Every depth below 1 draws nothing.

  # Several calls in a row
  - name: figures stay as they were
    calls:
      - {call: Hax, args: [8, 2], judge: same-ink}
      - {call: Hax, args: [3, 2], judge: same-ink}
      - {call: Hax, args: [8, 1], judge: same-ink}
      - {call: Hax, args: [8, 2], judge: same-ink}
    unchanged: true
  - {name: a very small figure, call: Hax, args: [0.001, 3]}
  - {name: a very large figure, call: Hax, args: [1000000, 2]}
  - name: sides that are nearly the same
    calls:
      - {call: Hax, args: [2, 1], judge: same-ink}
      - {call: Hax, args: [2.4, 1], judge: same-ink}
      - {call: Hax, args: [0.002, 1], judge: same-ink}
      - {call: Hax, args: [0.004, 1], judge: same-ink}
      - {call: Hax, args: [1, 2], judge: same-ink}
