package author

import (
	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/grading"
)

// Stubs writes the stubs and their tests. With check it writes nothing, and
// reports whether they are exactly as they would be written.
func Stubs(env grading.Env, check bool) (ok bool, err error) {
	source, err := env.OnDisk()
	if err != nil {
		return false, err
	}
	plan, err := stubs.Make(source)
	if err != nil {
		return false, err
	}
	verb := "out of date:"
	if !check {
		if verb, err = "wrote", plan.Apply(source.Dir); err != nil {
			return false, err
		}
	}
	for _, name := range plan.Stale {
		env.Printf("%s %s", verb, name)
	}
	for _, name := range plan.Answered {
		env.Printf("kept %s, which has been edited; grader reset puts the stub back", name)
	}
	for _, name := range plan.ByHand {
		env.Printf("kept %s, which was written by hand; it is not handed out", name)
	}
	if len(plan.Stale)+len(plan.Answered) == 0 {
		env.Printf("The stubs are up to date.")
		return true, nil
	}
	return !check, nil
}
