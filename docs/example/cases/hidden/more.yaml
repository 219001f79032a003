# yaml-language-server: $schema=../../../../cases/schema.json
exercise: rack
cases:
  - name: loaves of one name
    calls:
      - {let: r, call: New, args: [2]}
      - {call: Rack.Put, args: [$r, rye]}
      - {call: Rack.Put, args: [$r, rye], want: ["", false]}
      - {call: Rack.Put, args: [$r, oat], want: [rye, true]}
      - {call: Rack.Put, args: [$r, bun], want: [rye, true]}
      - {call: Rack.Loaves, args: [$r], want: [oat, bun]}
---
exercise: tray
cases:
  - {name: exactly once round, call: Turn, args: [[a, b, c, d], 4], after: {buns: [a, b, c, d]}}
---
exercise: oven
cases:
  - {name: a negative time, call: Parse, args: [fan -5m], error: {contains: bad time}}
  - {name: a mode in capitals, call: Parse, args: [FAN 5m], error: {is: ErrMode, contains: FAN}}
---
exercise: batch
cases:
  - {name: a single batch, call: ByWeight, args: [[3, 1, 2], 0], want: [[3, 1, 2]]}
---
exercise: recipe
cases:
  - {name: a failure inside a note, call: Torn, args: ["[only a note"], want: ["", true]}
  - {name: an empty buffer, call: FirstRead, args: [flour, 0], want: ""}
---
exercise: belt
cases:
  - {name: the last of many ovens, call: OneAtATime, args: [20, [19, 7], [rye, oat]], want: [rye, oat]}
