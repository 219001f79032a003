# yaml-language-server: $schema=../../../cases/schema.json
exercise: recipe
title: A reader that keeps secrets
points: 20
hints:
  - A note may start in one call of Read and end in another. What must the reader remember?
  - Read from src into p, move the bytes you keep to its front, and return their number with src's error.
cases:
  - {name: no notes, call: Whole, args: [knead well], want: knead well}
  - {name: two notes, call: Whole, args: ["salt[ and malt], rest[ 2h]."], want: "salt, rest."}
  - {name: notes do not nest, call: Whole, args: ["a[b[c]d]e"], want: "ad]e"}
  - {name: a note that never ends, call: Whole, args: ["bake[ until"], want: bake}
  - {name: short reads, call: Trickle, args: ["mix[ by hand] well"], want: mix well}
  - {name: a small buffer, call: Sip, args: ["[first ]fold"], want: fold}
  - name: a buffer that a note fills
    call: FirstRead
    args: {text: "[hot]oven", size: 1}
    want: o
    hint: Read may not return 0 and nil while src has more to give.
  - name: a source that fails
    call: Torn
    args: ["add[ more] yeast"]
    want: [add yeast, true]
    hint: One call of Read may return both bytes and an error.
