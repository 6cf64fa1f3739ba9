package syntax

// A Tree is an expression grouped by precedence: an Operand, or else an
// Operator with two sides and, if it is "?", a middle.
type Tree struct {
	Operand     *Operand
	Operator    Token
	Left, Right *Tree
	Middle      *List
}

// Tree groups the operands of e by precedence climbing.
func (e *Expression) Tree() *Tree {
	if e.Plain != nil {
		e = e.Plain.expression
	}
	links := e.Links
	var climb func(first *Operand, least int) *Tree
	climb = func(first *Operand, least int) *Tree {
		left := &Tree{Operand: first}
		for len(links) > 0 && precedence(links[0].Operator.Value) >= least {
			link := links[0]
			links = links[1:]
			level := precedence(link.Operator.Value)
			if level > precedence("?") {
				level++ // it groups to the left
			}
			left = &Tree{Operator: link.Operator, Left: left, Middle: link.Middle, Right: climb(link.Operand, level)}
		}
		return left
	}
	return climb(e.First, 0)
}

// precedence is positive for the binary and conditional operators, and higher
// for those that bind more tightly.
func precedence(operator string) int {
	switch operator {
	case "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=":
		return 1
	case "?":
		return 2
	case "||":
		return 3
	case "&&":
		return 4
	case "|":
		return 5
	case "^":
		return 6
	case "&":
		return 7
	case "==", "!=":
		return 8
	case "<", ">", "<=", ">=":
		return 9
	case "<<", ">>":
		return 10
	case "+", "-":
		return 11
	case "*", "/", "%":
		return 12
	}
	return 0
}
