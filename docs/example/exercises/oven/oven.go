// Package oven reads an oven's settings.
package oven

import (
	"errors"
	"time"
)

// A Mode is a way of heating the oven.
type Mode int

// The modes, written "fan" and "steam" in a setting.
const (
	Fan Mode = iota + 1
	Steam
)

// ErrMode is the error for a mode that the oven does not have.
var ErrMode = errors.New("unknown mode")

// Parse reads a setting such as "fan 25m": a mode in lower case, one space, and
// a time as time.ParseDuration reads it.
//
// The mode is checked first. If it is unknown, the error wraps ErrMode and its
// text includes ErrMode's and the mode as written. If the time is missing,
// unreadable or not above zero, the error's text includes "bad time".
func Parse(setting string) (Mode, time.Duration, error) {
	panic("TODO: Parse")
}
