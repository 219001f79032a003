package judge

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// A recipe is the size and the choices from which a generator made an input.
// Shrinking edits recipes, so every input it tries is one the generator vouches for.
type recipe struct {
	size    int
	choices []int
}

// cook makes r's input, drawing choices that r lacks from more, or else as 0.
// It returns the recipe as it was used.
func (r recipe) cook(g *kit.Generator, f *signature.Func, more *rand.PCG) (course.Example, recipe) {
	used := recipe{size: r.size}
	example, ok := g.Make(f.ID(), r.size, func(n int) int {
		choice := 0
		if i := len(used.choices); i < len(r.choices) {
			choice = min(r.choices[i], n-1)
		} else if more != nil {
			// PCG's output is specified, so inputs do not change with the Go release.
			choice = int(more.Uint64() % uint64(n))
		}
		used.choices = append(used.choices, choice)
		return choice
	})
	if !ok {
		panic(fmt.Sprintf("the generator %s made no input of size %d", g.Name, r.size))
	}
	return course.Example{Args: kitbridge.OpenAll(example.Args), Want: kitbridge.OpenAll(example.Want), Error: example.Error}, used
}

// generate tries a generated case's inputs. It returns the last, or the
// smallest failure.
func (j Judge) generate(c *course.Case) attempt {
	g := c.Generated
	var a attempt
	for i := range g.Count {
		size := (g.Size*(i+1) + g.Count - 1) / g.Count
		example, used := recipe{size: size}.cook(g.Generator, c.Func, rand.NewPCG(g.Seed, uint64(i)))
		a = j.try(c, example)
		if !a.passed() {
			s := shrinker{Judge: j, c: c, best: a, recipe: used, budget: shrinkBudget}
			s.shrink()
			s.best.shrunk = !a.outcome.Fault.Fatal()
			return s.best
		}
	}
	return a
}

// shrinkBudget bounds the work of shrinking, in calls on small inputs.
const shrinkBudget = 1500

type shrinker struct {
	Judge
	c      *course.Case
	best   attempt
	recipe recipe
	budget int
}

func (s *shrinker) shrink() {
	if s.best.outcome.Fault.Fatal() {
		// Inputs grow, so the first to fail is small already.
		return
	}
	s.smallestSize()
	// Choices that must fall together would stick if lowered one at a time.
	s.keep(recipe{size: s.recipe.size}, nil)
	for s.budget > 0 {
		last := s.recipe
		s.dropChoices()
		s.lowerChoices()
		if slices.Equal(last.choices, s.recipe.choices) {
			return
		}
	}
}

// keep adopts r if it fails in the same way as the best so far.
func (s *shrinker) keep(r recipe, more *rand.PCG) bool {
	if s.budget <= 0 {
		return false
	}
	example, used := r.cook(s.c.Generated.Generator, s.c.Func, more)
	a := s.try(s.c, example)
	s.budget -= 1 + r.size/8
	if a.outcome.Fault.Fatal() {
		s.budget -= shrinkBudget / 3
	}
	if a.passed() || a.outcome.Fault != s.best.outcome.Fault {
		return false
	}
	s.best, s.recipe = a, used
	return true
}

func (s *shrinker) smallestSize() {
	for size := 1; size < s.recipe.size && s.budget > shrinkBudget/2; size++ {
		if s.keep(recipe{size: size}, nil) {
			return
		}
		for seed := range 20 {
			if s.keep(recipe{size: size}, rand.NewPCG(s.c.Generated.Seed, uint64(size<<16+seed))) {
				return
			}
		}
	}
}

func (s *shrinker) dropChoices() {
	for i := 0; i < len(s.recipe.choices) && s.recipe.size > 1 && s.budget > shrinkBudget/3; i++ {
		s.keep(recipe{s.recipe.size - 1, slices.Delete(slices.Clone(s.recipe.choices), i, i+1)}, nil)
	}
}

func (s *shrinker) lowerChoices() {
	for i := 0; i < len(s.recipe.choices) && s.budget > 0; i++ {
		// Try 0, then search for the least choice that still fails.
		for low, try := 0, 0; i < len(s.recipe.choices) && low < s.recipe.choices[i] && s.budget > 0; {
			choices := slices.Clone(s.recipe.choices)
			choices[i] = try
			if !s.keep(recipe{s.recipe.size, choices}, nil) {
				low = try + 1
			}
			if i < len(s.recipe.choices) {
				try = min(2*low, low+(s.recipe.choices[i]-low)/2)
			}
		}
	}
}

// Growth returns the verdict on a function whose steps grow faster than rule
// allows, or nil. One that crashes on these inputs is left to its cases.
func (j Judge) Growth(rule *course.Rule) *report.Case {
	g := rule.Growth
	steps := func(size int) int {
		example, _ := recipe{size: size}.cook(g.Generator, rule.Func, rand.NewPCG(1, uint64(size)))
		o := j.Call(rule.Func, example.Args)
		if exercise, _ := locate(j.Course, o.Stack); o.Fault == call.Steps && exercise == rule.Func.Package {
			return j.Course.Limits.Steps
		}
		return o.Steps
	}
	small := steps(g.From)
	if small == 0 || small >= j.Course.Limits.Steps {
		return nil
	}
	large := steps(g.To)
	allowed := math.Pow(float64(g.To)/float64(g.From), g.Exponent)
	if float64(large) < allowed*float64(small) {
		return nil
	}
	message := fmt.Sprintf("%s took %d steps for n = %d and %d for n = %d. That is %.0f times as many, and the rule %q allows %.0f. %s",
		rule.Func.Name, small, g.From, large, g.To, float64(large)/float64(small), rule.Name, math.Floor(allowed), rule.Message)
	return &report.Case{Status: report.Failed, Reason: report.Growth, Detail: report.Detail{Message: message}}
}
