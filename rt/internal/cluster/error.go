package cluster

import (
	"errors"

	"github.com/cobgen/cobgen/rt"
)

// A sentError is an [rt.Error] in a form that can be sent.
type sentError struct {
	Place rt.Error // without its cause
	Cause string
}

func toSend(e *rt.Error) *sentError {
	if e == nil {
		return nil
	}
	n := &sentError{Place: *e}
	if n.Place.Err = nil; e.Err != nil {
		n.Cause = e.Err.Error()
	}
	return n
}

func (n *sentError) err() *rt.Error {
	if n == nil {
		return nil
	}
	e := n.Place
	if n.Cause != "" {
		e.Err = errors.New(n.Cause)
	}
	return &e
}

// classify tells a fault of the data, which no retry can mend, from a failure of the machine. The fault travels to
// the driver as a value, so that it arrives whole, and so that the earliest of several is the one reported.
func classify(err error) (fault *sentError, failure error) {
	if e, ok := errors.AsType[*rt.Error](err); ok && (e.Condition != "" || e.Record > 0) {
		return toSend(e), nil
	}
	return nil, err
}

// after renumbers an error about a split that so many records of its file come before.
func (n *sentError) after(records int64) *sentError {
	if n != nil && n.Place.Record > 0 {
		n.Place.Record += records
	}
	return n
}
