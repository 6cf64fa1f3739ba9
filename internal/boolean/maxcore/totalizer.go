package maxcore

import "github.com/sooth-smt/sooth/theory"

// totalizer counts true literals in unary, by a balanced tree of adders whose
// outputs are made only when asked for (Martins, Joshi, Manquinho and Lynce,
// "Incremental Cardinality Constraints for MaxSAT").
type totalizer struct {
	inputs      int
	left, right *totalizer
	outputs     []theory.Lit // outputs[k] is true if more than k inputs are
}

func newTotalizer(inputs []theory.Lit) *totalizer {
	if len(inputs) == 1 {
		return &totalizer{inputs: 1, outputs: inputs}
	}
	half := len(inputs) / 2
	return &totalizer{inputs: len(inputs), left: newTotalizer(inputs[:half]), right: newTotalizer(inputs[half:])}
}

// exceeds returns a literal that is true if more than bound inputs are.
func (t *totalizer) exceeds(oracle Oracle, bound int) theory.Lit {
	for len(t.outputs) <= bound {
		t.addOutput(oracle)
	}
	return t.outputs[bound]
}

func (t *totalizer) addOutput(oracle Oracle) {
	output := oracle.NewLit()
	t.outputs = append(t.outputs, output)
	count := len(t.outputs)
	for fromLeft := max(0, count-t.right.inputs); fromLeft <= min(count, t.left.inputs); fromLeft++ {
		clause := []theory.Lit{output}
		if fromLeft > 0 {
			clause = append(clause, t.left.exceeds(oracle, fromLeft-1).Not())
		}
		if fromRight := count - fromLeft; fromRight > 0 {
			clause = append(clause, t.right.exceeds(oracle, fromRight-1).Not())
		}
		oracle.AddClause(clause...)
	}
}
