package calls

import (
	"sync"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/worker"
)

// A workerPool holds idle workers in which no call can have left any state, so that
// the next queue need not start a process. The zero workerPool is empty.
type workerPool struct {
	mu   sync.Mutex
	idle map[poolKey][]*worker.Worker
}

// A poolKey is equal for workers that can stand in for each other.
type poolKey struct {
	program string
	limits  course.Limits
	hidden  bool // the worker is for hidden cases
}

// put adds an idle worker, which has served either hidden or visible cases.
func (p *workerPool) put(w *worker.Worker, hidden bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.idle == nil {
		p.idle = map[poolKey][]*worker.Worker{}
	}
	key := poolKey{w.Program, w.Limits, hidden}
	p.idle[key] = append(p.idle[key], w)
}

// take removes and returns an idle worker that is like fresh. If there is none, it returns fresh.
func (p *workerPool) take(fresh *worker.Worker, hidden bool) *worker.Worker {
	p.mu.Lock()
	defer p.mu.Unlock()
	key := poolKey{fresh.Program, fresh.Limits, hidden}
	idle := p.idle[key]
	if len(idle) == 0 {
		return fresh
	}
	p.idle[key] = idle[1:]
	return idle[0]
}

// close stops every idle worker.
func (p *workerPool) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, idle := range p.idle {
		for _, w := range idle {
			w.Stop()
		}
	}
	p.idle = nil
}
