# yaml-language-server: $schema=../../../cases/schema.json
exercise: rack
title: A cooling rack
points: 15
hints:
  - What must a rack remember between one call and the next?
  - Keep the number of slots and a slice of loaves. When it is full, drop the first before you append.
cases:
  - name: a new rack is empty
    calls:
      - {let: r, call: New, args: [2]}
      - {call: Rack.Loaves, args: [$r], want: []}
  - name: two loaves fit in two slots
    calls:
      - {let: r, call: New, args: [2]}
      - {call: Rack.Put, args: [$r, rye], want: ["", false]}
      - {call: Rack.Put, args: [$r, spelt], want: ["", false]}
      - {call: Rack.Loaves, args: [$r], want: [rye, spelt]}
  - name: the oldest loaf makes room
    points: 2
    calls:
      - {let: r, call: New, args: [2]}
      - {call: Rack.Put, args: [$r, rye]}
      - {call: Rack.Put, args: [$r, spelt]}
      - {call: Rack.Put, args: [$r, oat], want: [rye, true]}
      - {call: Rack.Loaves, args: [$r], want: [spelt, oat]}
  - name: two racks share nothing
    calls:
      - {let: a, call: New, args: [1]}
      - {let: b, call: New, args: [1]}
      - {call: Rack.Put, args: [$a, rye]}
      - {call: Rack.Loaves, args: [$b], want: []}
  - name: an earlier list stays as it was
    unchanged: true
    calls:
      - {let: r, call: New, args: [1]}
      - {call: Rack.Put, args: [$r, rye]}
      - {call: Rack.Loaves, args: [$r], want: [rye]}
      - {call: Rack.Put, args: [$r, oat], want: [rye, true]}
