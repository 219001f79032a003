module example.com/huffgrade

go 1.26.0

// The stubs fail their tests on purpose, so wildcards such as ./... skip them.
ignore ./exercises
