version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, gocritic, lll, nolintlint, revive, unconvert, unparam, usetesting]
  settings:
    lll:
      line-length: 120
      tab-width: 4
    depguard:
      # Each layer uses only those below it; docs/architecture.md has the plan.
      # A rule names the folders that may import its layer. Tests may import any.
      rules:
        cli:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/cli/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/cli}]
        student:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/student}]
        author:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/author}]
        class:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/class}]
        grading:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class,grading}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/grading}]
        run:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class,grading,run}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/run}]
        submission:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class,grading,run,submission}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/submission}]
        course:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class,grading,run,submission,course}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/course}]
        report:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class,grading,run,submission,course,report}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/report}]
        kitbridge:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class,grading,run,submission,course,report,kitbridge}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/kitbridge}]
        guest:
          files: ["**/grader/internal/**", "!$test", "!**/grader/internal/{cli,student,author,class,grading,run,submission,course,report,kitbridge,guest}/**"]
          deny: [{pkg: example.com/huffgrade/grader/internal/guest}]
  exclusions:
    generated: disable
    presets: [std-error-handling]
    rules:
      # A stub names its parameters for the student who will use them.
      - path: (^|/)exercises/
        text: unused-parameter
      # The course fixes names such as decode.DecodeOne.
      - path: (^|/)(exercises|solutions)/
        text: stutters
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
