package verify

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// Of the sorts of floating point and of strings the checker knows only that they have
// a value. Verifiers name them in axioms of which a proof needs some other part.

var foreignArities = map[string]int{
	"RoundingMode": 0, "Float16": 0, "Float32": 0, "Float64": 0, "Float128": 0, "String": 0, "RegLan": 0, "Seq": 1,
}

// foreignFunctions are those that the solver reads, and that are spelled as a script's own might be.
const foreignFunctions = `fp RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway
	roundTowardPositive roundTowardNegative roundTowardZero to_fp to_fp_unsigned exp log sqrt sin cos tan sec csc cot sinh cosh tanh
	asin acos atan atan2 asinh acosh atanh arcsin arccos arctan arcsec arccsc arccot`

var foreignFunctionNames = sync.OnceValue(func() []string { return strings.Fields(foreignFunctions) })

func isForeignFunction(name string) bool {
	return strings.Contains(name, ".") || strings.HasPrefix(name, "bv") || slices.Contains(foreignFunctionNames(), name)
}

// A proof spells (_ FloatingPoint 3 5) as FloatingPoint_3_5, unless it has a shorter name.
const floatPrefix = "FloatingPoint_"

var floatNames = map[string]string{"5_11": "Float16", "8_24": "Float32", "11_53": "Float64", "15_113": "Float128"}

func (s *sortTable) foreignHead(name string) constructor {
	if _, isKnown := s.foreign[name]; !isKnown {
		s.foreign[name] = s.newConstructor()
	}
	return s.foreign[name]
}

// floatingPoint reads the rest of (_ FloatingPoint 8 24).
func (p *parser) floatingPoint() sortID {
	p.scanner.Next()
	exponent := p.count()
	p.scanner.Next()
	widths := fmt.Sprintf("%d_%d", exponent, p.count())
	p.close()
	name, isShort := floatNames[widths]
	if !isShort {
		name = floatPrefix + widths
	}
	return p.terms.sorts.apply(p.terms.sorts.foreignHead(name), nil)
}

// sortInProof is applySort for a name that a proof gives.
func (p *parser) sortInProof(name scan.Name, args []sortID) sortID {
	if text := p.names.Text(name); strings.HasPrefix(text, floatPrefix) && len(args) == 0 && p.lookUp(key{name, sortSpace}) == nil {
		return p.terms.sorts.apply(p.terms.sorts.foreignHead(text), nil)
	}
	return p.applySort(name, args)
}
