package judge

import (
	"crypto/sha256"
	"fmt"
	"io"
	"sync"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/kit"
)

// A Memo saves work when many submissions are graded, since all get the same inputs and most give
// the same answers. It makes each input once, and judges each distinct right answer once. Its size depends
// on the course, and not on the number of submissions. The zero Memo is empty, and safe for concurrent use.
type Memo struct {
	inputs sync.Map // from inputKey to *sharedInput
}

// A sharedInput is one input of a case, and the answers to it that are known to be right.
type sharedInput struct {
	// generated holds a generated input with its values encoded, which the garbage collector need not scan.
	generated step
	generate  sync.Once

	mu     sync.Mutex
	passes map[answerDigest]*kit.Bits // the bit counts of each right answer, which may be nil
}

// maxKnownAnswers is how many right answers to one input are remembered.
const maxKnownAnswers = 16

// An answerDigest is a hash of everything in an outcome that decides whether it is right.
type answerDigest [sha256.Size]byte

// shared returns the entry for an input, or nil if m is nil.
func (m *Memo) shared(key inputKey) *sharedInput {
	if m == nil {
		return nil
	}
	entry, found := m.inputs.Load(key)
	if !found {
		entry, _ = m.inputs.LoadOrStore(key, &sharedInput{passes: map[answerDigest]*kit.Bits{}})
	}
	return entry.(*sharedInput)
}

// input returns the step for a generated input. If m is not nil, the step is encoded, and is made only once.
func (m *Memo) input(key inputKey) step {
	entry := m.shared(key)
	if entry == nil {
		return key.generate()
	}
	entry.generate.Do(func() { entry.generated = key.generate().encoded() })
	if entry.generated.Case == nil {
		return key.generate() // The generator panicked the first time, and will do so again.
	}
	s := entry.generated
	s.shared = entry
	return s
}

// digestOf returns the digest of an outcome whose answer is still encoded. It reports false
// for an outcome that cannot be right, or that did not come from a worker.
func digestOf(o call.Outcome) (digest answerDigest, ok bool) {
	if o.Fault != call.None || o.Change != nil || o.EncodedAnswer == "" {
		return digest, false
	}
	hash := sha256.New()
	if o.Err != nil {
		fmt.Fprintf(hash, "%q", *o.Err)
	}
	_, _ = io.WriteString(hash, "\n"+o.EncodedAnswer)
	hash.Sum(digest[:0])
	return digest, true
}

// knownPass returns the bit counts of an answer, and whether that answer is known to be right.
func (in *sharedInput) knownPass(digest answerDigest) (*kit.Bits, bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	bits, known := in.passes[digest]
	return bits, known
}

// addPass remembers that an answer is right, with the bit counts that bits returns.
// It does nothing if maxKnownAnswers are remembered already.
func (in *sharedInput) addPass(digest answerDigest, bits func() *kit.Bits) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if len(in.passes) < maxKnownAnswers {
		in.passes[digest] = bits()
	}
}

// checkAnswerOnce is like checkAnswer, for a call that does not refer to the result of an earlier call.
// If another submission has passed with the same answer, it passes this one without decoding or judging it.
func (j Judge) checkAnswerOnce(s step, outcome call.Outcome) Attempt {
	digest, ok := digestOf(outcome)
	if s.shared == nil || !ok {
		return j.checkAnswer(s, outcome, nil)
	}
	if bits, known := s.shared.knownPass(digest); known {
		return Attempt{outcome: outcome, passedBefore: true, knownBits: bits}
	}
	a := j.checkAnswer(s, outcome, nil)
	if a.Passed() {
		s.shared.addPass(digest, func() *kit.Bits { return j.countBits(a) })
	}
	return a
}

// trialOf returns the input and the answer of the call that decided an attempt, in the form that the
// course's kit takes. An answer that checkAnswerOnce did not decode is decoded here.
func (j Judge) trialOf(a Attempt) kit.Trial {
	if a.passedBefore {
		return j.checkAnswer(a.lastStep(), a.outcome, nil).trial
	}
	return a.trial
}
