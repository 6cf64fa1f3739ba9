package randsmt

import (
	"iter"
	"slices"
)

// Shrink returns a script from which no command or subterm can be taken
// without making fails false.
func Shrink(script Script, fails func(Script) bool) Script {
	for size := -1; size != len(script.String()); {
		size = len(script.String())
		script = dropCommands(script, fails)
		for i := range script {
			script = shrinkCommand(script, i, fails)
		}
	}
	return script
}

func dropCommands(script Script, fails func(Script) bool) Script {
	try := func(candidate Script) {
		if candidate.balanced() && fails(candidate) {
			script = candidate
		}
	}
	without := func(s Script, from, to int) Script { return slices.Delete(slices.Clone(s), from, to) }
	for width := len(script) / 2; width > 0; width /= 2 {
		for from := len(script) - width; from >= 0; from -= width {
			try(without(script, from, from+width))
		}
	}
	for push := 0; push < len(script); push++ {
		for pop := push + 1; pop < len(script) && script[push].Verb == Push; pop++ {
			if script[pop].Verb == Pop {
				try(without(without(script, pop, pop+1), push, push+1))
			}
		}
	}
	return script
}

func (s Script) balanced() bool {
	depth := 0
	for _, command := range s {
		switch command.Verb {
		case Push:
			depth++
		case Pop:
			depth--
		}
		if depth < 0 {
			return false
		}
	}
	return true
}

func shrinkCommand(script Script, i int, fails func(Script) bool) Script {
	least := 1
	if script[i].Verb == Check {
		least = 0
	}
	for shrunk := true; shrunk; {
		shrunk = false
		for formulas := range smallerLists(script[i].Formulas, least) {
			candidate := slices.Clone(script)
			candidate[i].Formulas = formulas
			if shrunk = fails(candidate); shrunk {
				script = candidate
				break
			}
		}
	}
	return script
}

// smallerLists yields the list with one member dropped or made smaller.
func smallerLists(list []*Expr, least int) iter.Seq[[]*Expr] {
	return func(yield func([]*Expr) bool) {
		for i := range list {
			if len(list) > least && !yield(slices.Delete(slices.Clone(list), i, i+1)) {
				return
			}
		}
		for i, member := range list {
			for smaller := range member.smaller() {
				if !yield(slices.Replace(slices.Clone(list), i, i+1, smaller)) {
					return
				}
			}
		}
	}
}

// smaller yields terms of e's sort that are shorter, and linear if e is.
func (e *Expr) smaller() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) {
		if len(e.Args) == 0 {
			return
		}
		for _, replacement := range e.replacements() {
			if !yield(replacement) {
				return
			}
		}
		least := len(e.Args)
		if e.Kind == Operator && slices.Contains([]string{"and", "or", "xor", "=>", "=", "distinct", "+", "<", "<=", ">", ">="}, e.Head) {
			least = 2
		}
		for args := range smallerLists(e.Args, least) {
			if !yield(e.with(args)) {
				return
			}
		}
	}
}

func (e *Expr) replacements() []*Expr {
	var list []*Expr
	if e.Sort == Bool {
		list = []*Expr{apply("true", Bool), apply("false", Bool)}
	} else if e.Sort.IsNumeric() {
		list = []*Expr{number(0, e.Sort), number(1, e.Sort)}
	}
	for _, arg := range e.Args {
		for _, inner := range append([]*Expr{arg}, arg.Args...) {
			if inner.Sort == e.Sort {
				list = append(list, inner)
			}
		}
	}
	return list
}
