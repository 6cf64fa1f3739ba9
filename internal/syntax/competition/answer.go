package competition

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/sooth-smt/sooth/internal/base/cli"
	"github.com/sooth-smt/sooth/sat/cnf"
	"github.com/sooth-smt/sooth/sat/maxsat"
	"github.com/sooth-smt/sooth/theory"
)

const valueColumns = 72

// StatusOf returns the exit status that goes with an answer.
func StatusOf(answer cnf.Status) cli.Status {
	switch answer {
	case cnf.Satisfiable:
		return cli.Satisfiable
	case cnf.Unsatisfiable:
		return cli.Unsatisfiable
	default:
		return 0
	}
}

// WriteAnswer writes the "s" line, and any model in "v" lines.
func (p Problem) WriteAnswer(w io.Writer, result cnf.Result) error {
	out := bufio.NewWriterSize(w, 1<<14)
	fmt.Fprintf(out, "s %s\n", result.Status)
	if result.Status == cnf.Satisfiable {
		line := append(make([]byte, 0, 2*valueColumns), 'v')
		for l := range p.literals(result.Model) {
			if len(line) >= valueColumns {
				_, _ = out.Write(append(line, '\n')) // Flush has the error
				line = line[:1]
			}
			line = append(line, ' ')
			line = strconv.AppendInt(line, (int64(l.Var())+1)*int64(1-2*(l&1)), 10)
		}
		fmt.Fprintf(out, "%s 0\n", line)
	}
	return out.Flush()
}

// WriteOptimum is WriteAnswer for a weighted problem.
func (p Problem) WriteOptimum(w io.Writer, result maxsat.Result) error {
	out := bufio.NewWriter(w)
	if result.Optimal {
		fmt.Fprintln(out, "s OPTIMUM FOUND")
	} else {
		fmt.Fprintln(out, "s", result.Status)
	}
	if result.Status == cnf.Satisfiable {
		p.writeBits(out, result.Model)
	}
	return out.Flush()
}

// writeBits writes a digit for each variable. The caller's Flush has any error.
func (p Problem) writeBits(out *bufio.Writer, model cnf.Model) {
	_, _ = out.WriteString("v ")
	var next theory.Var
	for l := range p.literals(model) {
		for next++; next <= l.Var(); next++ {
			_ = out.WriteByte('0')
		}
		_ = out.WriteByte('1' - byte(l&1))
	}
	_ = out.WriteByte('\n')
}
