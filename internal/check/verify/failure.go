package verify

import "fmt"

// A failure unwinds the reading of a command or the check of a step.
type failure struct {
	kind   failureKind
	reason string
}

type failureKind uint8

const (
	mistake failureKind = iota // every reader rejects the command
	refusal                    // it may be right, but is beyond the checker
	fatal                      // a refusal that leaves the stack of assertions unknown
)

func fail(format string, args ...any) { panic(failure{mistake, fmt.Sprintf(format, args...)}) }

func refuse(format string, args ...any) { panic(failure{refusal, fmt.Sprintf(format, args...)}) }

func require(condition bool, otherwise string) {
	if !condition {
		panic(failure{mistake, otherwise})
	}
}

// attempt returns why work failed, or nil.
func attempt(work func()) (f *failure) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			f = new(cause)
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

// levelsPerStack lets terms be deeper than the stack of one goroutine allows.
const levelsPerStack = 1 << 12

// descend does one level of a recursion over terms.
func (ts *terms) descend(work func()) {
	if ts.depth++; ts.depth%levelsPerStack == 0 {
		onNewStack(work)
	} else {
		work()
	}
	ts.depth--
}

func onNewStack(work func()) {
	done := make(chan *failure)
	go func() { done <- attempt(work) }()
	if f := <-done; f != nil {
		panic(*f)
	}
}
