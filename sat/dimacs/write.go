package dimacs

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/theory"
)

// Write writes f as DIMACS CNF.
func Write(w io.Writer, f *cnf.Formula) error {
	if _, err := fmt.Fprintf(w, "p cnf %d %d\n", f.Vars(), f.Len()); err != nil {
		return err
	}
	return writeClauses(w, f, nil)
}

// WriteWeighted writes f, with a weight or [cnf.Hard] for each clause, in the
// WCNF format of 2022.
func WriteWeighted(w io.Writer, f *cnf.Formula, weights []uint64) error {
	if len(weights) != f.Len() {
		return fmt.Errorf("%d weights for %d clauses", len(weights), f.Len())
	}
	return writeClauses(w, f, weights)
}

func writeClauses(w io.Writer, f *cnf.Formula, weights []uint64) error {
	out := bufio.NewWriterSize(w, bufferSize)
	for i, clause := range f.All() {
		line := out.AvailableBuffer()
		switch {
		case weights == nil:
		case weights[i] == cnf.Hard:
			line = append(line, "h "...)
		default:
			line = append(strconv.AppendUint(line, weights[i], 10), ' ')
		}
		if _, err := out.Write(appendClause(line, clause)); err != nil {
			return err
		}
	}
	return out.Flush()
}

func appendClause(line []byte, clause []theory.Lit) []byte {
	for _, l := range clause {
		if l.Negated() {
			line = append(line, '-')
		}
		line = append(strconv.AppendInt(line, int64(l.Var())+1, 10), ' ')
	}
	return append(line, "0\n"...)
}
