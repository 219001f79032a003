package build

import (
	"go/token"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Failure is a reason why some of a student's code cannot be run. It is one of the
// types in this file. It holds facts only; package calls words them for the student.
type Failure interface{ isFailure() }

// Refused means that the package uses something that no submission may.
type Refused struct{ inspect.Refusal }

// A CompileError means that the compiler rejected the package.
type CompileError struct {
	// Lines is the compiler's output about the student's own code. Files are named as by [inspect.Filename].
	Lines []string
	// Mismatches are the declarations that also differ from the stub's.
	Mismatches []Mismatch
	// MayNeedNewerGo means that the errors look like uses of a later Go than the course's.
	MayNeedNewerGo bool
}

// A Mismatch means that a declaration is not as the stub has it.
type Mismatch struct {
	call.Requirement
	// At is the student's declaration, or the package clause if there is none.
	At token.Position
	// Diagnostic is the compiler's error, and Details are the lines that continue it.
	Diagnostic string
	Details    []string
}

// Undeclared means that the package lacks a function of the stub, and has nothing that could be meant for it.
type Undeclared struct{ call.Requirement }

// OverLimit means that the analyzer, the compiler, vet or the linker ran out of time or memory, as Detail says.
type OverLimit struct{ Detail string }

// An ImportCycle means that Package imports Import at At, and Import needs Package in turn.
type ImportCycle struct {
	At              token.Position
	Package, Import string
}

// A WrongPackageName means that the package clause at At says Got, and must say Want.
type WrongPackageName struct {
	At        token.Position
	Got, Want string
}

// A LinkError means that the linker rejected the program, with this Output.
type LinkError struct{ Output string }

// A DriverError means that none of an exercise's drivers compiles with the student's code.
// Output is the compiler's.
type DriverError struct{ Output string }

// Blocked means that the package needs another Exercise, which does not build.
type Blocked struct{ Exercise string }

func (Refused) isFailure()          {}
func (CompileError) isFailure()     {}
func (Mismatch) isFailure()         {}
func (Undeclared) isFailure()       {}
func (OverLimit) isFailure()        {}
func (ImportCycle) isFailure()      {}
func (WrongPackageName) isFailure() {}
func (LinkError) isFailure()        {}
func (DriverError) isFailure()      {}
func (Blocked) isFailure()          {}
