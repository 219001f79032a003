# yaml-language-server: $schema=../../../cases/schema.json
exercise: tray
title: Turning a tray
points: 15
hints:
  - Reverse the whole tray. Which buns are now at the right end, and in what order?
  - Take k modulo the length. Reverse the first k buns, then the rest, then all of them.
rules:
  - name: no second tray
    call: Turn
    forbid: [make, append, copy, slices]
    message: Swap the buns within the slice that you are given.
cases:
  - {name: one place, call: Turn, args: [[a, b, c], 1], after: {buns: [b, c, a]}}
  - {name: two places of six, call: Turn, args: [[a, b, c, d, e, f], 2], after: {buns: [c, d, e, f, a, b]}}
  - {name: no places, call: Turn, args: [[a, b], 0], after: {buns: [a, b]}}
  - {name: more than once round, call: Turn, args: [[a, b, c], 8], after: {buns: [c, a, b]}}
  - {name: an empty tray, call: Turn, args: [[], 3], after: {buns: []}}
