# yaml-language-server: $schema=../../../cases/schema.json
exercise: belt
title: One belt for many ovens
points: 20
hints:
  - Who can know that the last loaf has been sent, without holding up Join's caller?
  - Start a goroutine for each oven, and one more that waits on a sync.WaitGroup and then closes the belt.
cases:
  - {name: one oven keeps its order, call: Collect, args: [[[rye, oat, spelt]]], want: [rye, oat, spelt]}
  - name: three ovens
    call: Collect
    args: [[[rye, oat], [bun], [rye, spelt]]]
    want: [bun, oat, rye, rye, spelt]
    order: any
  - {name: an oven that bakes nothing, call: Collect, args: [[[], [bun]]], want: [bun]}
  - {name: no ovens, call: Collect, args: [[]], want: [], hint: Collect reads the belt until it is closed.}
  - name: an idle oven holds up no other
    call: OneAtATime
    args: {n: 2, turns: [1, 0, 1], loaves: [rye, oat, bun]}
    want: [rye, oat, bun]
    points: 2
    hint: Oven 0 is open, and sends nothing until oven 1's loaf has arrived.
