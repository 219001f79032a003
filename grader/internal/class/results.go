package class

import (
	"encoding/json"
	"sync"

	"example.com/huffgrade/grader/internal/textfile"
)

// studentResults is the [grading.Memory] of one student. It lets a later run grade only the exercises
// for which something has changed. The results stay in the grading folder, with the rest of the class's data.
type studentResults struct {
	path string

	mu     sync.Mutex
	stored map[string]json.RawMessage // what the last run left
	used   map[string]json.RawMessage // what this run has loaded or stored
}

// resultsFile is the content of a student's file in resultsDir.
type resultsFile struct {
	Version int                        `json:"version"`
	Results map[string]json.RawMessage `json:"results"`
}

// readResults returns the remembered results of the student with this key. A file that is missing,
// damaged or too new gives no results, which only means that everything is graded again.
func (f *gradingFolder) readResults(key string) *studentResults {
	results := &studentResults{path: f.path(resultsDir, key+".json"), used: map[string]json.RawMessage{}}
	if file, _ := textfile.ReadJSON[resultsFile](results.path, formatVersion); file != nil {
		results.stored = file.Results
	}
	return results
}

// Load implements [grading.Memory].
func (r *studentResults) Load(key string) []byte {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.used[key] == nil && r.stored[key] != nil {
		r.used[key] = r.stored[key]
	}
	return r.used[key]
}

// Store implements [grading.Memory].
func (r *studentResults) Store(key string, data []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.used[key] = data
}

// save writes the results that this run used, and so forgets all the others.
func (r *studentResults) save() error {
	data, err := json.Marshal(resultsFile{Version: formatVersion, Results: r.used})
	if err != nil {
		return err
	}
	return textfile.Write(r.path, data)
}
