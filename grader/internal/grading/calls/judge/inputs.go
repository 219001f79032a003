package judge

import (
	"fmt"
	"math/rand/v2"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/kitbridge"
)

// choices are the size and the random numbers from which a generator made an input.
// Shrinking edits the choices and not the input, so it only tries inputs that the generator can make.
type choices struct {
	size    int
	numbers []int
}

// generate returns the step for the input that c's generator makes from these choices, with
// seed as its seed. Numbers that the choices lack are drawn from source, or are 0 if source is nil.
func (given choices) generate(c *course.Case, source *rand.PCG, seed int) step {
	generator := c.Generated.Generator
	used := choices{size: given.size}
	example, ok := generator.Make(c.Func.ID(), given.size, func(n int) int {
		number := 0
		if i := len(used.numbers); i < len(given.numbers) {
			number = min(given.numbers[i], n-1)
		} else if source != nil {
			// PCG's output is specified, so inputs do not change with the Go version.
			number = int(source.Uint64() % uint64(n))
		}
		used.numbers = append(used.numbers, number)
		return number
	})
	if !ok {
		panic(fmt.Sprintf("the generator %s made no input of size %d", generator.Name, given.size))
	}
	plain := course.Example{
		Args:  kitbridge.UnwrapAll(example.Args),
		Want:  kitbridge.UnwrapAll(example.Want),
		Error: example.Error,
	}
	return step{Case: c, example: plain, choices: used, seed: seed, scale: course.ScaleFor(c.Func, plain.Args)}
}

// An inputKey identifies one input of a case, or of a growth rule.
type inputKey struct {
	subject *course.Case
	rule    *course.Rule
	size    int
	stream  int // selects a sequence of random numbers
}

// generate returns the step for the generated input that k identifies.
func (k inputKey) generate() step {
	if k.rule != nil {
		return growthInput(k.rule, k.size)
	}
	source := rand.NewPCG(k.subject.Generated.Seed, uint64(k.stream))
	return choices{size: k.size}.generate(k.subject, source, seedOf(k.subject, k.stream))
}

// inputKeys returns the keys of count inputs of c, whose sizes grow evenly up to the case's size.
func inputKeys(c *course.Case, count int) (keys []inputKey) {
	for i := range count {
		keys = append(keys, inputKey{subject: c, size: (c.Generated.Size*(i+1) + count - 1) / count, stream: i})
	}
	return keys
}
