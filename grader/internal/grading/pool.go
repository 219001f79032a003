package grading

import (
	"sync"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/worker"
)

// A pool holds the workers in which no call can have left anything, so that the
// next lane need not start one.
type pool struct {
	mu   sync.Mutex
	idle map[poolKey][]*worker.Worker
}

type poolKey struct {
	program string
	limits  course.Limits
	hidden  bool
}

func (p *pool) put(w *worker.Worker, hidden bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.idle == nil {
		p.idle = map[poolKey][]*worker.Worker{}
	}
	key := poolKey{w.Program, w.Limits, hidden}
	p.idle[key] = append(p.idle[key], w)
}

// take returns one that is like fresh, or else fresh itself.
func (p *pool) take(fresh *worker.Worker, hidden bool) *worker.Worker {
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

func (p *pool) close() {
	for _, idle := range p.idle {
		for _, w := range idle {
			w.Stop()
		}
	}
}
