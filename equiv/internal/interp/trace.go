package interp

import "github.com/sooth-smt/sooth/equiv/internal/ir"

// How much of a run a trace keeps.
const (
	maxVisits = 6
	maxRows   = 12
)

// A Trace holds the states at the heads of loops, to guess invariants from.
type Trace struct {
	Visits map[ir.LoopSite][]*Visit
}

// A Visit is one execution of a loop.
type Visit struct {
	Heads   int  // how often the head was reached
	Refused bool // the test at the head failed the last time
	// Rows hold the scalar variables at the first few of those times.
	Rows []map[*ir.Var]Value
}

func (t *Trace) begin(site ir.LoopSite) *Visit {
	if t == nil || len(t.Visits[site]) == maxVisits || len(t.Visits) > 1000 {
		return nil
	}
	if t.Visits == nil {
		t.Visits = map[ir.LoopSite][]*Visit{}
	}
	visit := &Visit{}
	t.Visits[site] = append(t.Visits[site], visit)
	return visit
}

func (v *Visit) record(m *machine) {
	if v == nil {
		return
	}
	if v.Heads++; v.Heads > maxRows {
		return
	}
	row := map[*ir.Var]Value{}
	m.spend(len(m.frame))
	for i, v := range m.function.Vars {
		if c := m.frame[i].first; c.kind == v.Type.Kind && !c.unset {
			row[v] = c.Value
		}
	}
	for global, o := range m.globals {
		c := o.first
		if c.kind == ir.Void && o.region != nil {
			c = o.region.first
		}
		if c.kind == o.typ.Kind {
			row[global] = c.Value
		}
	}
	v.Rows = append(v.Rows, row)
}
