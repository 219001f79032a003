package recipe_test

import (
	"errors"
	"io"
	"strings"

	"example.com/example/exercises/recipe"
)

// Whole reads from a source that delivers as much as it is asked for.
func Whole(text string) (string, error) {
	return readAll(recipe.Public(strings.NewReader(text)))
}

// Trickle reads from a source that delivers one byte at a time.
func Trickle(text string) (string, error) {
	return readAll(recipe.Public(oneByte{strings.NewReader(text)}))
}

// Sip reads through a buffer of one byte.
func Sip(text string) (string, error) {
	return readAll(oneByte{recipe.Public(strings.NewReader(text))})
}

// FirstRead returns what a single Read puts in a buffer of the given size.
func FirstRead(text string, size int) (string, error) {
	p := make([]byte, size)
	n, err := recipe.Public(strings.NewReader(text)).Read(p)
	return string(p[:n]), err
}

// Torn reads from a source that returns an error together with its last bytes.
// It reports what was read, and whether that error came through.
func Torn(text string) (read string, sameError bool) {
	read, err := readAll(recipe.Public(tornPage{strings.NewReader(text)}))
	return read, errors.Is(err, errTorn)
}

func readAll(r io.Reader) (string, error) {
	b, err := io.ReadAll(r)
	return string(b), err
}

type oneByte struct{ r io.Reader }

func (o oneByte) Read(p []byte) (int, error) { return o.r.Read(p[:min(1, len(p))]) }

var errTorn = errors.New("the page is torn")

type tornPage struct{ r *strings.Reader }

func (t tornPage) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	if t.r.Len() == 0 {
		err = errTorn
	}
	return n, err
}
