package verify

import (
	"fmt"
	"io"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// An assertion is a formula that the script asserts, or assumes for one check.
type assertion struct {
	formula  term
	position int // on the stack
	popped   bool
	isAxiom  bool // it belongs to a definition, and lasts as long as that does
}

// A level stands for all that one push opened.
type level struct {
	count                           int64
	assertions, declarations, sorts int
}

// script runs an SMT-LIB script from one check to the next.
type script struct {
	parser
	stack    []*assertion
	asserted map[term]*assertion // the outermost of each formula
	assumed  int                 // how many at the top of the stack are assumptions
	levels   []level
	depth    int64
	global   bool // declarations outlive their level
	checks   int
	ended    bool

	omissions Omissions
	inCheck   bool      // the command at hand is a check
	failed    *Omission // the present check, if it was passed over
	lost      *Omission // a command after which the stack is not known
}

func newScript(text io.Reader, ts *terms) *script {
	names := scan.NewNames()
	return &script{parser: parser{terms: ts, names: names, scanner: scan.New(text, names)}, asserted: map[term]*assertion{}}
}

// advanceTo reads up to the end of a check, and reports whether the script has so many.
func (s *script) advanceTo(check int) bool {
	for strayLine := int32(0); s.checks < check && !s.ended && s.terms.ctx.Err() == nil && s.scanner.Next() != scan.End; {
		s.popAssertions(len(s.stack) - s.assumed)
		s.assumed = 0
		if at := s.scanner.Position(); s.scanner.Kind == scan.Open {
			s.execute(at)
		} else if at.Line != strayLine {
			strayLine = at.Line
			s.omissions.add(at, "expected a command")
		}
	}
	return s.checks == check
}

func (s *script) execute(at scan.Position) {
	declarations, named, logic := len(s.declared), len(s.named), s.logic
	s.claims, s.inCheck, s.failed = s.claims[:0], false, nil
	f := attempt(s.command)
	if f == nil {
		return
	}
	s.block, s.axioms, s.hinted, s.named = nil, nil, 0, s.named[:named]
	s.unbindLocals(0)
	s.forgetTo(declarations)
	s.operands, s.parameters, s.sortParameters, s.nesting, s.logic = s.operands[:0], nil, nil, 0, logic
	s.skipCommand()
	// A command that we skip can make the solver's numerals Int again, and so mend a sort.
	s.withhold(f.kind != mistake || s.logic.realNumerals && f.reason == wrongSort)
	omission := s.omissions.add(at, f.reason)
	if s.inCheck {
		s.failed = omission
	}
	if f.kind == fatal && s.lost == nil {
		s.lost = omission
	}
}

func (s *script) command() {
	switch name := s.names.Text(s.symbol()); name {
	case "assert":
		s.scanner.Next()
		formula := s.formula()
		s.close()
		s.assertAxioms()
		s.assert(formula)
	case "declare-fun", "declare-const":
		s.declareFunction(name == "declare-fun")
	case "define-fun", "define-const":
		s.defineFunction(name == "define-fun")
		s.assertAxioms()
	case "define-fun-rec", "define-funs-rec":
		s.readOrClaim(name, func() { s.defineRecursive(name == "define-funs-rec") })
		s.assertAxioms()
	case "declare-datatype", "declare-datatypes":
		s.readOrClaim(name, func() { s.declareDatatypes(name == "declare-datatypes") })
	case "declare-sort":
		s.declareSort()
	case "define-sort":
		s.defineSort()
	case "check-sat", "check-sat-assuming", "check-sat-using":
		s.checks, s.inCheck = s.checks+1, true
		s.assume(name)
	case "push":
		s.push(s.levelCount())
	case "pop":
		s.pop(s.levelCount())
		s.assertAxioms()
	case "reset", "reset-assertions":
		if s.close(); name == "reset" {
			s.global, s.logic = false, logic{}
		}
		s.levels, s.depth = nil, 0
		s.restore(level{})
		s.assertAxioms()
	case "set-logic":
		s.setLogic()
	case "set-option":
		s.setOption()
	case "exit":
		s.close()
		s.ended = true
	case "benchmark":
		s.ended = true
		fail("this is SMT-LIB 1")
	case "set-info", "echo", "assert-soft", "minimize", "maximize", "eval", "simplify",
		"get-assertions", "get-assignment", "get-info", "get-model", "get-objectives", "get-option", "get-proof",
		"get-unsat-assumptions", "get-unsat-core", "get-value", "get-interpolant", "get-interpolants", "labels",
		"check-sat-assuming-model", "get-unsat-model-interpolant":
		s.skipCommand() // it has no bearing on satisfiability, but for its labels
		s.withhold(true)
	default:
		s.claimDeclared(name)
		refuse("the command %q is not supported", scan.Excerpt(name))
	}
}

// setOption knows the one option that changes what a script means.
func (s *script) setOption() {
	s.expect(scan.Keyword)
	if name := strings.ToLower(s.names.Text(s.scanner.Name)); name != ":global-declarations" && name != ":global-decls" {
		require(s.scanner.SkipTo(0), unclosed)
		return
	}
	s.scanner.Next()
	value := string(s.scanner.Text())
	if s.scanner.Kind == scan.String {
		value = strings.Trim(value, `"`)
		require(len(value)+2 == len(s.scanner.Text()), "expected true or false")
	}
	require(value == "true" || value == "false", "expected true or false")
	s.close()
	require(s.depth == 0 || s.global == (value == "true"), "the option cannot change after push")
	s.global = value == "true"
}

func (s *script) assert(formula term) {
	a := &assertion{formula: formula, position: len(s.stack)}
	if s.stack = append(s.stack, a); s.asserted[formula] == nil {
		s.asserted[formula] = a
	}
}

// assertAxioms follows a command that has been read to its end.
func (s *script) assertAxioms() {
	for _, formula := range s.axioms {
		s.assert(formula)
		s.stack[len(s.stack)-1].isAxiom = true
	}
	s.axioms = nil
}

func (s *script) assume(command string) {
	if command == "check-sat-using" {
		s.skipTactic()
		return
	}
	if command == "check-sat-assuming" {
		s.expect(scan.Open)
	}
	var assumptions []term
	for s.more() {
		assumptions = append(assumptions, s.formula())
	}
	if command == "check-sat-assuming" {
		s.close()
	}
	s.assertAxioms()
	for _, formula := range assumptions {
		s.assert(formula)
	}
	s.assumed = len(assumptions)
}

// skipTactic looks only at what the solver does: the time that try-for allows.
func (s *script) skipTactic() {
	if s.scanner.Next() == scan.Open && s.names.Text(s.symbol()) == "try-for" {
		require(s.more(), "expected a tactic")
		s.skipValue()
		s.scanner.Next()
		s.count()
	}
	require(s.scanner.SkipTo(0), unclosed)
}

func (s *script) popAssertions(length int) {
	for _, a := range s.stack[length:] {
		if a.popped = true; s.asserted[a.formula] == a {
			delete(s.asserted, a.formula)
		}
	}
	s.stack = s.stack[:length]
}

// tooManyLevels is fatal: the command is right, and later pops depend on it.
var tooManyLevels = failure{fatal, "there are too many levels to count"}

func (s *script) levelCount() int64 {
	if !s.more() {
		return 1
	}
	if s.scanner.Kind == scan.Numeral && !s.scanner.Small {
		panic(tooManyLevels)
	}
	count := s.count()
	s.close()
	return count
}

func (s *script) push(count int64) {
	if s.depth+count < 0 {
		panic(tooManyLevels)
	}
	if count > 0 {
		s.levels, s.depth = append(s.levels, level{count, len(s.stack), len(s.declared), len(s.named)}), s.depth+count
	}
}

func (s *script) pop(count int64) {
	require(count <= s.depth, "too few levels to pop")
	for s.depth -= count; count > 0; {
		top := &s.levels[len(s.levels)-1]
		s.restore(*top)
		taken := min(count, top.count)
		if count, top.count = count-taken, top.count-taken; top.count == 0 {
			s.levels = s.levels[:len(s.levels)-1]
		}
	}
}

func (s *script) restore(l level) {
	for _, a := range s.stack[l.assertions:] {
		if a.isAxiom && s.global {
			s.axioms = append(s.axioms, a.formula)
		}
	}
	if s.popAssertions(l.assertions); !s.global || len(s.declared) == l.declarations {
		s.forgetTo(l.declarations)
		s.named = s.named[:l.sorts]
	}
}

// firstOmission may explain why the script lacks what a proof cites.
func (s *script) firstOmission() string {
	if s.omissions.Count == 0 {
		return ""
	}
	return fmt.Sprintf(" (%v)", &s.omissions.First[0])
}
