package author

import (
	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/grading"
)

// Stubs implements "grader stubs". It writes the stubs, their tests and the handout archive where they are out of
// date, but keeps an edited stub. It prints what it did, and reports whether it succeeded. If check is true it
// writes nothing, and reports whether all those files are already exactly as they would be generated.
func Stubs(env grading.Env, check bool) (ok bool, err error) {
	if check {
		return checkStubs(env)
	}
	err = writeStubs(env)
	return err == nil, err
}

// writeStubs writes every generated file that is out of date, and prints what it did.
func writeStubs(env grading.Env) error {
	source, err := env.OnDisk()
	if err != nil {
		return err
	}
	plan, err := stubs.NewPlan(source)
	if err != nil {
		return err
	}
	if err := plan.Apply(source.Dir); err != nil {
		return err
	}
	printPlan(env, plan, "wrote")
	return nil
}

// checkStubs prints the generated files that are out of date or have been edited, and reports
// whether there are none.
func checkStubs(env grading.Env) (upToDate bool, err error) {
	source, err := env.OnDisk()
	if err != nil {
		return false, err
	}
	plan, err := stubs.NewPlan(source)
	if err != nil {
		return false, err
	}
	printPlan(env, plan, "out of date:")
	return plan.UpToDate(), nil
}

// printPlan prints a line for each file in plan. The line for a stale file starts with staleLabel.
func printPlan(env grading.Env, plan *stubs.Plan, staleLabel string) {
	for _, name := range plan.Stale {
		env.Printf("%s %s", staleLabel, name)
	}
	for _, name := range plan.EditedStubs {
		env.Printf("kept %s, which has been edited; grader reset puts the stub back", name)
	}
	for _, name := range plan.HandwrittenTests {
		env.Printf("kept %s, which was written by hand; it is not handed out", name)
	}
	if plan.UpToDate() {
		env.Printf("The stubs are up to date.")
	}
}
