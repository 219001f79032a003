package kit_test

import (
	"fmt"

	"example.com/huffgrade/grader/kit"
)

// This judge accepts any proper factor, for a func Factor(n int) int.
func ExampleJudge() {
	judge := kit.Judge{
		Name:  "any-factor",
		Types: []string{"func(int) int"},
		Check: func(t kit.Trial) error {
			n := kit.As[int](t.Args[0])
			got := kit.As[int](t.Got[0])
			if got < 2 || got >= n || n%got != 0 {
				return fmt.Errorf("%d is not a proper factor of %d", got, n)
			}
			return nil
		},
	}
	for _, answer := range []int{3, 4, 5} {
		trial := kit.Trial{Args: []kit.Value{kit.ValueOf(15)}, Got: []kit.Value{kit.ValueOf(answer)}}
		fmt.Println(judge.Check(trial))
	}
	// Output:
	// <nil>
	// 4 is not a proper factor of 15
	// <nil>
}

// A kit cannot import an exercise, so it declares a type with the fields that it needs.
func ExampleAs() {
	type exercisePair struct {
		Symbol string
		Weight int
	}
	type kitPair struct{ Weight int64 }
	fmt.Println(kit.As[[]kitPair](kit.ValueOf([]exercisePair{{"ron", 57}, {"doo", 21}})))
	// Output: [{57} {21}]
}
