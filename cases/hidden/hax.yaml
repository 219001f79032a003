# yaml-language-server: $schema=../schema.json
exercise: hax
cases:
  # Hax
  - name: another figure
    call: Hax
    args:
      d: 36
      k: 2
    params: {ink: 10.5}
    points: 3
  - name: a further figure
    call: Hax
    args:
      d: 12.5
      k: 4
    params: {ink: 27.375}
    points: 3
  - name: yet another figure
    call: Hax
    args:
      d: 640
      k: 3
    params: {ink: 17.25}
    points: 3
  - name: one more figure
    call: Hax
    args:
      d: 30
      k: -4
