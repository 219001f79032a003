# yaml-language-server: $schema=../../../cases/schema.json
exercise: oven
title: Oven settings
points: 15
hints:
  - How can one error both be ErrMode and say which mode was meant?
  - Use strings.Cut, then time.ParseDuration. The %w verb of fmt.Errorf wraps an error.
cases:
  - {name: fan, call: Parse, args: [fan 25m], want: [Fan, 25m]}
  - {name: steam, call: Parse, args: [steam 1h10m], want: [Steam, 1h10m]}
  - {name: the shortest time, call: Parse, args: [fan 1ns], want: [Fan, 1ns]}
  - {name: an unknown mode, call: Parse, args: [grill 5m], error: {is: ErrMode, contains: unknown mode}}
  - {name: the mode is checked first and named, call: Parse, args: [toast soon], error: {is: ErrMode, contains: toast}}
  - {name: an unreadable time, call: Parse, args: [fan soon], error: {contains: bad time}}
  - {name: a missing time, call: Parse, args: [steam], error: {contains: bad time}}
  - {name: a time of zero, call: Parse, args: [fan 0s], error: {contains: bad time}}
