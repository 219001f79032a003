package build

import (
	"errors"
	"fmt"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// driverUnit returns an exercise's drivers as a package that registers them with the worker.
func driverUnit(c *course.Course, e *course.Exercise) unit {
	var statements []string
	for _, f := range e.Package.Funcs {
		if f.Form == signature.Driver {
			statements = append(statements, fmt.Sprintf("AddFunc(%q, %s)", f.ID(), f.Name))
		}
	}
	return unit{
		path:    c.API.Root + "/" + e.Name + "_test",
		imports: append([]string{servePath}, e.Package.Drivers.Imports...),
		files: []source{
			{layout.DriverName, c.HandoutFiles[layout.Driver(e.Name)]},
			{glueFile, registrationFile(e.Name+"_test", statements)},
		},
		shareable: true,
	}
}

// compileDrivers compiles an exercise's drivers, disabling any that do not fit the student's
// declarations. If that is not enough, the result's failure applies to all the drivers' cases.
func (j *job) compileDrivers(e *course.Exercise) (compileResult, error) {
	u := driverUnit(j.course, e)
	deps, culprit, err := j.compileImports(u.imports)
	if culprit != "" || err != nil {
		return blockedBy(culprit), err
	}
	for {
		a, err := j.compile(u, deps)
		rejection, rejected := errors.AsType[*toolchain.Rejection](err)
		if !rejected {
			return compileResult{archive: a}, err
		}
		output := positionMention.ReplaceAllString(rejection.Output, layout.File(e.Name, "$1"))
		output = strings.ReplaceAll("\n"+output, "\n"+layout.DriverName, "\n"+layout.Driver(e.Name))[1:]
		firstError, _, _ := strings.Cut(strings.TrimSpace(output), "\n")
		firstError = strings.TrimPrefix(firstError, layout.Dir(e.Name)+"/")

		suspects := j.unmetRequirements(j.course.ExercisesAmong(u.imports))
		suspects = append(suspects, j.driverOnlySuspects(e, output, firstError)...)
		unidentified := []call.Requirement{{Kind: call.RequiredByDriver, Exercise: e.Name, CompilerError: firstError}}
		u.shareable = false
		if !disableFunctions(u.files, rejection.Output, suspects) &&
			!disableFunctions(u.files, rejection.Output, unidentified) {
			return compileResult{failure: DriverError{output}}, nil
		}
	}
}

// driverOnlySuspects returns a requirement for each function that only a driver can call, since
// no glue checks those. The ones that are undeclared, or that the compiler's output names, come first.
func (j *job) driverOnlySuspects(e *course.Exercise, output, firstError string) []call.Requirement {
	var likely, possible []call.Requirement
	for _, f := range e.Package.Funcs {
		if f.Form != signature.DriverOnly {
			continue
		}
		requirement := funcRequirement(f)
		requirement.CompilerError = firstError
		_, declared := j.packages[e.Name].Declared[f.Name]
		if !declared || strings.Contains(output, unqualified(f.Name)) {
			likely = append(likely, requirement)
		} else {
			possible = append(possible, requirement)
		}
	}
	return append(likely, possible...)
}
