package platform_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/class/platform"
)

// gradescopeDownload writes a Gradescope download that has the metadata and one folder, s1, and returns its path.
func gradescopeDownload(t *testing.T, metadata string) string {
	t.Helper()
	return files{"submission_metadata.yml": metadata, "s1/a.go": ""}.Dir(t)
}

// Package yaml panics if it decodes a mapping that has both a merge key and a list as a key into a struct or a map.
func TestGradescopeMetadataWithAMergeKeyAndAListKeyDoesNotPanic(t *testing.T) {
	t.Parallel()
	const mapping = "{<<: {a: 1}, [x]: 2}"
	for level, test := range map[string]struct {
		metadata string
		want     []string
	}{
		// Every key at the top is taken for the name of a submission's folder.
		"the top": {
			"<<: {a: 1}\n[x]: 2\ns1:\n  :submitters:\n  - :name: Ada\n",
			[]string{"|||", "<<|<<||", "Ada|s1||a.go"},
		},
		"a submission's key": {
			"? " + mapping + "\n: {}\ns1:\n  :submitters:\n  - :name: Ada\n",
			[]string{"|||", "Ada|s1||a.go"},
		},
		"a submission": {
			"s1:\n  <<: {a: 1}\n  [x]: 2\n  :submitters:\n  - :name: Ada\n",
			[]string{"Ada|s1||a.go"},
		},
		// This is on one line, so that the filter passes the value on to the parser.
		"the time": {
			`s1: {":created_at": ` + mapping + `, ":submitters": [{":name": Ada}]}`,
			[]string{"Ada|s1||a.go"},
		},
		// Each of the mapping's two keys and two values is taken for a submitter without a name.
		"the list of submitters": {
			"s1:\n  :submitters: " + mapping + "\n",
			[]string{"s1|s1||a.go", "s1|s1||a.go", "s1|s1||a.go", "s1|s1||a.go"},
		},
		"a submitter": {
			"s1:\n  :submitters:\n  - <<: {a: 1}\n    [x]: 2\n    :name: Ada\n",
			[]string{"Ada|s1||a.go"},
		},
		"a submitter, through an alias": {
			"s1:\n  other: &m {<<: {a: 1}, [x]: 2, \":name\": Ada}\n  :submitters:\n  - *m\n",
			[]string{"Ada|s1||a.go"},
		},
		"a submitter's name, id and e-mail address": {
			"s1:\n  :submitters:\n  - :name: " + mapping + "\n    :sid: " + mapping + "\n    :email: " + mapping + "\n",
			[]string{"s1|s1||a.go"},
		},
	} {
		t.Run(level, func(t *testing.T) {
			t.Parallel()
			require.NotPanics(t, func() {
				got, students := describeDownload(t, gradescopeDownload(t, test.metadata))
				assert.Same(t, platform.Gradescope, got)
				assert.Equal(t, test.want, students)
			})
		})
	}
}

func TestGradescopeTimeMayBeARubyObject(t *testing.T) {
	t.Parallel()
	const metadata = `s1:
  :created_at: !ruby/object:ActiveSupport::TimeWithZone
    utc: &1 2026-03-01 17:00:00.000000000 Z
    time: 2026-03-01 09:00:00.000000000 Z
  :submitters:
  - :name: Ada
  :results:
    this line: [is not valid YAML, and is never parsed
`
	r := readRoster(t, gradescopeDownload(t, metadata), platform.Options{})
	require.Len(t, r.Students, 1)
	assert.Equal(t, "Ada", r.Students[0].Name)
	assert.Equal(t, "2026-03-01 17:00:00 +00:00", r.Students[0].Submitted.String())
}
