package cli

import "fmt"

// A Status is an exit status: an error that has been reported, or an answer.
type Status int

// The statuses. Those of answers are the SAT competition's and the MaxSAT Evaluation's.
const (
	Failed        Status = 1
	WrongCall     Status = 2
	Satisfiable   Status = 10
	Unsatisfiable Status = 20
	Optimum       Status = 30
	Interrupted   Status = 130
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Then returns the status of a batch after one more file: that of the last
// file, unless one failed.
func (s Status) Then(next Status) Status {
	if s == Failed || s == WrongCall {
		return s
	}
	return next
}
