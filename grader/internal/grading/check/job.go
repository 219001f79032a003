package check

import (
	"os"
	"runtime"
	"slices"

	"golang.org/x/sync/semaphore"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// Tools are the course, and the means to build code for it and run that code in confinement.
type Tools struct {
	Course  *course.Course
	Builder *build.Builder
	Sandbox sandbox.Sandbox
}

// A Mode says how much of its work a Kind has to do.
type Mode int

const (
	// Complete runs every case, and explains every failure.
	Complete Mode = iota
	// FailFast may stop an exercise at its first failure, and need not explain it.
	FailFast
	// ForReplay may stop an exercise when a case runs into a limit, and keeps what a [Replayer] needs.
	ForReplay
)

// JobOptions say how a submission is to be run.
type JobOptions struct {
	Mode Mode
	// OneOfMany means that other submissions are being graded at the same time. The job then uses
	// one processor, and a Kind may keep what it can use again for those submissions.
	OneOfMany bool
	// OnSleep, if set, must be called when the student's code is seen to be asleep.
	OnSleep func()
	// TemporaryBuild keeps what is built from this submission out of the cache.
	TemporaryBuild bool
	// Borrowed holds the reference solutions that replace some of the student's exercises.
	// No report quotes them.
	Borrowed map[string][]inspect.File
}

// A Job is one submission, as every Kind that grades it sees it.
type Job struct {
	Tools
	JobOptions
	Submission *submission.Submission
	// Exercises names the exercises that were asked for. A Kind may also be given
	// a pass for any exercise that these import.
	Exercises []string
	// Packages holds the parsed source of all those exercises.
	Packages inspect.Set
	// BuildDir is where what is built from the submission goes. It is empty for the cache.
	BuildDir string
	// Parallelism is how many processes may run student code at the same time, not counting
	// any that are asleep. Processors has one unit for each.
	Parallelism int
	Processors  *semaphore.Weighted

	cleanups []func()
}

// NewJob parses the named exercises of a submission, and those that they import. An exercise
// that was not handed in is taken to be its stub. The caller must close the job.
func NewJob(tools Tools, s *submission.Submission, exercises []string, options JobOptions) (*Job, error) {
	processors := runtime.GOMAXPROCS(0)
	if options.OneOfMany {
		processors = 1
	}
	job := &Job{
		Tools: tools, JobOptions: options, Submission: s, Exercises: exercises,
		Parallelism: processors, Processors: semaphore.NewWeighted(int64(processors)),
	}
	if options.TemporaryBuild || tools.Sandbox.IsWasm() {
		dir, err := tools.Builder.TempDir()
		if err != nil {
			return nil, err
		}
		job.BuildDir = dir
		job.OnClose(func() { _ = os.RemoveAll(dir) })
	}
	job.Packages = inspect.Load(tools.Course, exercises, job.filesOf)
	return job, nil
}

// Narrowed returns a job for only the named ones of this job's exercises. It is closed when this job is.
func (job *Job) Narrowed(exercises []string) *Job {
	narrowed := *job
	narrowed.Exercises = exercises
	narrowed.Packages = inspect.Set{}
	narrowed.cleanups = nil
	for _, exercise := range exercises {
		for _, name := range job.Packages.ImportClosure(exercise) {
			narrowed.Packages[name] = job.Packages[name]
		}
	}
	job.OnClose(narrowed.Close)
	return &narrowed
}

// filesOf returns the files of an exercise: the borrowed ones, the student's, or else the stub.
func (job *Job) filesOf(exercise string) []inspect.File {
	if files := job.Borrowed[exercise]; files != nil {
		return files
	}
	return job.Submission.FilesOrStub(job.Course, exercise)
}

// OnClose arranges for f to be called when the job is closed. It is for [Definition.Prepare].
func (job *Job) OnClose(f func()) { job.cleanups = append(job.cleanups, f) }

// Close calls the functions that were given to OnClose, last first.
func (job *Job) Close() {
	for _, f := range slices.Backward(job.cleanups) {
		f()
	}
}
