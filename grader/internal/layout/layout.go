// Package layout is the one place that knows where an exercise's files are in a course.
//
// Every path here uses slashes and starts at the top of the course. A package
// name is a path below [Root]: an exercise such as "heaptree", a student's helper
// package such as "heaptree/pq", or given code such as "support".
package layout

import "strings"

const (
	// Root is the folder that holds the exercises and the given code.
	Root = "exercises"
	// SolutionsRoot is the folder that holds the reference solutions.
	SolutionsRoot = "solutions"
	// DriverName is the name of the file that holds an exercise's drivers.
	DriverName = "driver_test.go"
)

// Dir returns the folder of the named package, such as exercises/decode.
func Dir(pkg string) string { return Root + "/" + pkg }

// File returns the path of a file in the named package.
func File(pkg, name string) string { return Dir(pkg) + "/" + name }

// Stub returns the path of the file that a student fills in for an exercise.
func Stub(exercise string) string { return File(exercise, exercise+".go") }

// Driver returns the path of the file that holds an exercise's drivers.
func Driver(exercise string) string { return File(exercise, DriverName) }

// Readme returns the path of the page that describes an exercise to students.
func Readme(exercise string) string { return File(exercise, "README.md") }

// SolutionDir returns the folder of an exercise's reference solution.
func SolutionDir(exercise string) string { return SolutionsRoot + "/" + exercise }

// Relative returns the part of a path that is below [Root], and reports whether
// the path is below it. For a folder, that part is the package name.
func Relative(path string) (string, bool) { return strings.CutPrefix(path, Root+"/") }

// Exercise returns the exercise that owns the named package: "heaptree" for both
// "heaptree" and "heaptree/pq".
func Exercise(pkg string) string {
	exercise, _, _ := strings.Cut(pkg, "/")
	return exercise
}

// ImportRoot returns the import path of [Root] in the given module.
func ImportRoot(module string) string { return module + "/" + Root }

// IsCourseImport reports whether an import path leads below the [Root] of any module.
func IsCourseImport(importPath string) bool { return strings.Contains(importPath, "/"+Root+"/") }
