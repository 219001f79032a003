package class

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/submission"
)

// A fingerprint has a digest of each thing that the score of a student's code depends on.
// Comparing two fingerprints shows which of those things changed.
type fingerprint struct {
	Upload  string `json:"upload"`  // the student's submission
	Cases   string `json:"cases"`   // the course's manifest, handout, cases and limits
	Options string `json:"options"` // --only, and the solutions that --follow-through uses
	Grader  string `json:"grader"`  // this executable, the Go toolchain and the sandbox
}

// setupFingerprint returns the hashes of the cases, the options and the grader, which all students
// share and which show whether a stored grade is still valid. The result's Upload is empty.
// only lists the exercises of --only, and reference is nil without --follow-through.
func setupFingerprint(g *grading.Grader, only []string, reference *submission.Submission) (fingerprint, error) {
	casesDigest, err := digestCases(g.Course)
	if err != nil {
		return fingerprint{}, err
	}
	options := strings.Join(only, ",")
	if reference != nil {
		options += " " + reference.Digest()
	}
	graderDigest := checksum(fmt.Append(nil, g.Builder.ID(), g.Sandbox))
	return fingerprint{Cases: casesDigest, Options: options, Grader: graderDigest}, nil
}

// digestCases returns a digest of the manifest, handout, case files and limits of c.
func digestCases(c *course.Course) (string, error) {
	hash := sha256.New()
	for _, name := range append([]string{course.ManifestFile, course.HandoutArchive}, c.Files...) {
		data, err := fs.ReadFile(c.FS, name)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(hash, "%s %d\n%s", name, len(data), data)
	}
	fmt.Fprintln(hash, c.Limits)
	return checksum(hash.Sum(nil)), nil
}

// digest returns a hash of a list of strings, in hexadecimal.
func digest(parts ...string) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", parts)))
}
