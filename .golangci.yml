version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, nolintlint, revive, unconvert, unparam, usetesting]
  exclusions:
    generated: disable
    presets: [std-error-handling]
    rules:
      # A stub names its parameters for the student who will use them.
      - path: ^exercises/
        text: unused-parameter
      # The course fixes names such as decode.DecodeOne.
      - path: ^(exercises|solutions)/
        text: stutters
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
