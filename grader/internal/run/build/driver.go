package build

import (
	"errors"
	"fmt"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// driverUnit returns an exercise's drivers as a package that registers them.
func driverUnit(c *course.Course, e *course.Exercise) unit {
	glue := fmt.Appendf(nil, "package %s_test\nimport glueServe %q\nvar _ = glueServe.AddFunc\nfunc init() {\n", e.Name, servePath)
	for _, f := range e.Package.Funcs {
		if f.Form == signature.Driver {
			glue = fmt.Appendf(glue, "glueServe.AddFunc(%q, %s)\n", f.ID(), f.Name)
		}
	}
	return unit{
		path: c.API.Root + "/" + e.Name + "_test", imports: append([]string{servePath}, e.Package.Drivers.Imports...), lasting: true,
		files: []source{{layout.DriverName, c.HandoutFiles[layout.Driver(e.Name)]}, {glueFile, append(glue, "}\n"...)}},
	}
}

// compileDrivers leaves out those that the student's declarations do not fit. If it
// can build none, its verdict is the one on their cases.
func (j *job) compileDrivers(e *course.Exercise) (compiled, error) {
	u := driverUnit(j.course, e)
	deps, culprit, err := j.deps(u.imports)
	if culprit != "" || err != nil {
		return blocked(culprit), err
	}
	for {
		a, err := j.compile(u, deps)
		rejection, rejected := errors.AsType[*toolchain.Rejection](err)
		if !rejected {
			return compiled{archive: a}, err
		}
		complaint := mention.ReplaceAllString(rejection.Output, "exercises/"+e.Name+"/$1")
		complaint = strings.ReplaceAll("\n"+complaint, "\n"+layout.DriverName, "\n"+layout.Driver(e.Name))
		// No glue checks a function that only a driver can call, so the complaint must tell.
		suspects := j.missing(j.course.ExercisesAmong(u.imports))
		first, _, _ := strings.Cut(strings.TrimSpace(complaint), "\n")
		first = strings.TrimPrefix(first, "exercises/"+e.Name+"/") // a panic's text is cut short
		for _, sure := range []bool{true, false} {
			for _, f := range e.Package.Funcs {
				_, declared := j.packages[e.Name].Declared[f.Name]
				if named := strings.Contains(complaint, f.Name[strings.LastIndex(f.Name, ".")+1:]); f.Form == signature.DriverOnly && sure == (named || !declared) {
					suspects = append(suspects, check{exercise: e.Name, name: f.Name, mend: needs(f, within(e.Name)) + "\n" + first})
				}
			}
		}
		rest := check{exercise: e.Name, mend: "its driver does not compile with this code\n" + first}
		if u.lasting = false; !salvage(u.files, rejection.Output, suspects) && !salvage(u.files, rejection.Output, []check{rest}) {
			return compiled{verdict: failure("the given drivers do not compile with this code; keep each declaration as the stub has it" + complaint)}, nil
		}
	}
}
