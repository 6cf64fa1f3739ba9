package printer

import (
	"strconv"
	"strings"

	"github.com/sooth-smt/sooth/internal/smt/operator"
	"github.com/sooth-smt/sooth/internal/smt/term"
)

// Symbol returns name as an SMT-LIB symbol. Characters that no symbol can hold
// become underscores.
func Symbol(name string) string { return quote(spellable(name)) }

func spellable(name string) string {
	bytes := []byte(name)
	for i, c := range bytes {
		if c == '|' || c == '\\' || c == 0x7f || c < ' ' && c != '\t' && c != '\n' && c != '\r' {
			bytes[i] = '_'
		}
	}
	return string(bytes)
}

func quote(name string) string {
	if name == "" || isReserved(name) || looksNumeric(name) || strings.ContainsFunc(name, needsBars) {
		return "|" + name + "|"
	}
	return name
}

// looksNumeric includes -5, which many readers take for a number.
func looksNumeric(name string) bool {
	name = strings.TrimPrefix(name, "-")
	return name != "" && '0' <= name[0] && name[0] <= '9'
}

func needsBars(c rune) bool {
	alphanumeric := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
	return !alphanumeric && !strings.ContainsRune("~!@$%^&*_-+=<>.?/", c)
}

func isReserved(name string) bool {
	switch name {
	case "!", "_", "as", "exists", "forall", "lambda", "let", "match", "par",
		"BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING",
		"assert", "check-sat", "check-sat-assuming", "declare-const", "declare-datatype", "declare-datatypes",
		"declare-fun", "declare-sort", "define-const", "define-fun", "define-fun-rec", "define-funs-rec",
		"define-sort", "echo", "exit", "get-assertions", "get-assignment", "get-info", "get-model",
		"get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value", "pop", "push",
		"reset", "reset-assertions", "set-info", "set-logic", "set-option":
		return true
	}
	return false
}

// isOperator reports whether a theory has the name, which bars would not change.
// Those of bit-vectors are free where there are none.
func (p *Printer) isOperator(name string) bool {
	for kind := range operator.All {
		if info := kind.Info(); info.Name == name && info.Form == operator.Plain {
			return !kind.IsBitVector() || p.terms.HasBitVecSort()
		}
	}
	return false
}

// fresh returns a symbol like name that the printer has not used.
func (p *Printer) fresh(name string) string {
	name = spellable(name)
	candidate := name
	for p.uses[candidate] > 0 || p.isOperator(candidate) {
		p.uses[name]++
		candidate = name + "!" + strconv.Itoa(p.uses[name])
	}
	p.uses[candidate] = 1
	return quote(candidate)
}

// freshLocal is like fresh, for a variable.
func (p *Printer) freshLocal(name string) string {
	for {
		if candidate := p.fresh(name); !p.members[candidate] {
			return candidate
		}
	}
}

func (p *Printer) function(f term.Func) string {
	name, ok := p.funcs[f]
	if !ok {
		name = p.fresh(p.terms.Signature(f).Name)
		p.funcs[f] = name
	}
	return name
}

// FuncName returns the name that the printer gives a function, without bars.
func (p *Printer) FuncName(f term.Func) string { return strings.Trim(p.function(f), "|") }

// SortName returns the name that the printer gives an uninterpreted sort,
// without bars or parameters.
func (p *Printer) SortName(s term.Sort) string {
	text, end := strings.TrimPrefix(p.Sort(s), "("), " "
	if rest, isQuoted := strings.CutPrefix(text, "|"); isQuoted {
		text, end = rest, "|"
	}
	name, _, _ := strings.Cut(text, end)
	return name
}

// Sort returns the text of a sort.
func (p *Printer) Sort(s term.Sort) string {
	if s.IsBuiltin() {
		return p.terms.SortName(s)
	}
	text, ok := p.sorts[s]
	if ok {
		return text
	}
	switch p.terms.SortKind(s) {
	case term.ArrayKind:
		index, element := p.terms.ArrayParts(s)
		text = "(Array " + p.Sort(index) + " " + p.Sort(element) + ")"
	case term.BitVecKind:
		text = indexedName("BitVec", p.terms.SortWidth(s))
	case term.UninterpretedKind:
		text = p.nameSort(s, p.sortParams[s])
	case term.DatatypeKind:
		text = p.nameDatatype(s)
	default:
		panic("printer: no text for a kind of sort")
	}
	p.sorts[s] = text
	return text
}

func indexedName(name string, indices ...int) string {
	for _, index := range indices {
		name += " " + strconv.Itoa(index)
	}
	return "(_ " + name + ")"
}

// nameSort names a declared sort. Instances of one constructor, such
// as (List Int) and (List Bool), share its declaration.
func (p *Printer) nameSort(s term.Sort, arguments []term.Sort) string {
	params, arity := "", len(arguments)
	for _, param := range arguments {
		params += " " + p.Sort(param)
	}
	name := spellable(p.terms.SortName(s))
	for head := name; ; head = name + "!" + strconv.Itoa(p.sortUses[name+params]) {
		text := quote(head)
		if arity > 0 {
			text = "(" + text + params + ")"
		}
		declaredArity, declared := p.arities[head]
		isBuiltin := head == "Bool" || head == "Int" || head == "Real" || head == "Array"
		if isBuiltin || p.sortUses[head+params] > 0 || declared && declaredArity != arity {
			p.sortUses[name+params]++
			continue
		}
		if p.arities[head] = arity; !declared && !p.terms.IsDatatype(s) {
			p.sortDeclarations = append(p.sortDeclarations, "(declare-sort "+quote(head)+" "+strconv.Itoa(arity)+")\n")
		}
		p.sortUses[head+params] = 1
		return text
	}
}
