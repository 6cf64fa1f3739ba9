package syntax

import (
	"fmt"
	"go/token"

	"modernc.org/cc/v4"
)

// A Position is a place in a source file.
type Position = token.Position

// At returns where a node or a token starts.
func At(n cc.Node) *Position {
	pos := Position(n.Position())
	return &pos
}

// An Error is a fault in a source file.
type Error struct {
	Pos     Position
	Message string
	// Unsupported tells that the code may well be valid C.
	Unsupported bool
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

// Fail abandons the reading of a declaration. [Catch] turns it into an error.
func Fail(pos Position, format string, args ...any) {
	panic(&Error{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// Unsupported is [Fail] for valid C that has no meaning here.
func Unsupported(pos Position, construct string) {
	panic(&Error{pos, "unsupported construct: " + construct, true})
}

// Catch calls read, and returns the error with which it fails, or nil.
func Catch(read func()) (fault *Error) {
	defer func() {
		switch caught := recover().(type) {
		case nil:
		case *Error:
			fault = caught
		default:
			panic(caught)
		}
	}()
	read()
	return nil
}
