# yaml-language-server: $schema=../../../cases/schema.json
exercise: batch
title: Batches of anything
points: 15
hints:
  - What must you remember about one item to know whether the next starts a batch?
  - Keep the last key. Start a batch at the first item, and whenever the key differs.
cases:
  - {name: neighbours of one length, call: ByLength, args: [[rye, oat, spelt]], want: [[rye, oat], [spelt]]}
  - {name: a key that comes back, call: ByLength, args: [[rye, spelt, oat]], want: [[rye], [spelt], [oat]]}
  - {name: no items, call: ByLength, args: [[]], want: []}
  - name: the first key is a zero value
    call: ByWeight
    args: {grams: [80, 500, 750, 900], limit: 500}
    want: [[80, 500], [750, 900]]
    hint: The first item's key is false, as is a bool that was never set.
  - {name: one call of key for each item, call: KeyCalls, args: [[rye, rye, oat]], want: [rye, rye, oat]}
