// Package author implements the commands that change a course's files for its instructor:
// "grader new", "grader fill" and "grader stubs".
package author
