package smtlib

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/suggest"
)

// This file tells what other solvers and later standards have from what is
// merely misspelt or undeclared.

// A vocabulary is the names of a feature that the solver lacks, separated by blanks.
type vocabulary struct {
	feature   string
	names     string // of sorts and constants
	functions string // without arguments, such a word is an undeclared variable
	prefixes  string
}

var vocabularies = [...]vocabulary{
	{
		"bit-vectors beyond SMT-LIB 2.7", "BitVec bit0 bit1",
		"extract repeat zero_extend sign_extend rotate_left rotate_right int2bv nat2bv int_to_bv bit2bool",
		"bv",
	},
	{"strings and sequences", "String StringSequence RegLan RegEx Seq Unicode Char", "char int.to.str", "str. re. seq. char."},
	{
		"floating point", "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode RNE RNA RTP RTN RTZ NaN +oo -oo +zero -zero",
		"fp to_fp to_fp_unsigned to_ieee_bv", "fp. roundNearest roundToward",
	},
	{"the built-in datatypes of other solvers", "Tuple UnitTuple tuple mkTuple List nil Nullable", "cons insert head tail", "tuple. nullable. dt."},
	{
		"sets", "Set FiniteSet Bag Relation Table emptyset univset emptybag",
		"bag union intersection setminus complement subset member singleton card choose join product transpose tclosure",
		"set. bag. rel. table.",
	},
	{
		"powers and transcendental functions", "pi euler",
		"** pow power exp log ln sqrt sin cos tan sec csc cot sinh cosh tanh asin acos atan atan2 asinh acosh atanh " +
			"arcsin arccos arctan arcsec arccsc arccot iand piand root-obj",
		"real. int.",
	},
	{"arithmetic beyond SMT-LIB 2.6", "", "div0 mod0 rem0 /0 div_total mod_total /_total divides floor ceil min max ~", ""},
	{"arrays beyond select and store", "", "default eqrange map as-array array-ext const", "array."},
	{"finite fields", "FiniteField", "", "ff."},
	{"separation logic", "emp", "sep pto wand", "sep."},
	{"higher-order functions", "->", "@", ""},
	{"sort parameters", "", "par", ""},
	{"other binders", "", "witness choice", "fmf."},
	{"another solver's own symbols", "Proof", "equals equiv if_then_else", "@"},
}

// foreignFeature names the feature that an undeclared symbol or sort is from,
// if it is one that the solver lacks.
func foreignFeature(name string, isApplied bool) string {
	has := func(words string, matches func(name, word string) bool) bool {
		for word := range strings.FieldsSeq(words) {
			if matches(name, word) {
				return true
			}
		}
		return false
	}
	is := func(name, word string) bool { return name == word }
	begins := func(name, word string) bool { return len(name) > len(word) && strings.HasPrefix(name, word) }
	for _, v := range vocabularies {
		if has(v.names, is) || isApplied && has(v.functions, is) || has(v.prefixes, begins) {
			return v.feature
		}
	}
	return ""
}

// isIdentifier reports whether a name is spelt as a program's variables are.
// Theories spell theirs with dots, dashes and signs.
func isIdentifier(name string) bool {
	return !strings.ContainsAny(name, ".-+*/<=>~^&%@")
}

// isForeignLiteral recognises the likes of #f3m7, 1/2 and 1.5e3.
func isForeignLiteral(text string) bool {
	digits := strings.TrimPrefix(text, "-")
	rest := strings.TrimLeft(digits, "0123456789.")
	switch strings.TrimRight(rest, "0123456789.") {
	case "/", "e", "e-", "e+", "E", "E-", "E+":
		return rest != digits
	}
	return strings.HasPrefix(text, "#")
}

// isQuery reports whether an unknown command of such a name leaves the
// assertions and their meaning alone.
func isQuery(command string) bool {
	verb, _, _ := strings.Cut(command, "-")
	return slices.Contains(strings.Fields("get check set find compute display help apply query echo"), verb)
}

// isSlip reports whether an unknown command is a misspelling of a known one.
// Other solvers have plurals, and commands two letters from ours, as assert-not is.
func isSlip(command, nearest string) bool {
	return nearest != "" && command != nearest+"s" && suggest.Distance(strings.ToLower(command), nearest) <= 1
}

// usualName gives the operator that programming languages spell otherwise.
func usualName(name string) string {
	switch name {
	case "==", "<=>":
		return "="
	case "!=", "<>", "/=":
		return "distinct"
	case "&&":
		return "and"
	case "%":
		return "mod"
	}
	return ""
}
