# Changes to the solutions that no case catches, because each is a right answer too.
version: 1
survivors:
  - file: solutions/merge/merge.go
    from: "merged := leaf.MakeTree(trees[0], trees[1])"
    to: "merged := leaf.MakeTree(trees[1], trees[0])"
    reason: Which side each tree goes on is the student's choice.
  - file: solutions/rocksong/rocksong.go
    from: "width := max(1, bits.Len(uint(symbols-1)))"
    to: "width := max(bits.Len(uint(symbols-1)), 1)"
    reason: The order of max's arguments does not matter.
  - file: solutions/growth/growth.go
    from: "return 1, max(1, n-1)"
    to: "return 1, max(n-1, 1)"
    reason: The order of max's arguments does not matter.
  - file: solutions/heaptree/heaptree.go
    from: "func (f forest) Less(i, j int) bool { return f[i].Weight < f[j].Weight }"
    to: "func (f forest) Less(i, j int) bool { return f[i].Weight <= f[j].Weight }"
    reason: It only breaks ties another way.
  - file: solutions/surfinbird/surfinbird.go
    from: "if err != nil { return Result{}, err }"
    to: ""
    reason: Encoding cannot fail, since the codes were made from this very text.
  - file: solutions/surfinbird/surfinbird.go
    from: "return Result{}, err"
    to: ""
    reason: Encoding cannot fail, since the codes were made from this very text.
