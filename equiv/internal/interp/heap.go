package interp

import "github.com/sooth-smt/sooth/equiv/internal/ir"

// noMemory is ENOMEM.
const noMemory = 12

func (m *machine) allocate(e *ir.Expr, size int64) Value {
	m.run.requests = append(m.run.requests, size)
	name := EventName(ir.Malloc, len(m.run.requests))
	m.spend(20)
	if size < 0 || size > 1<<40 || m.outcome(name, e)[0].target == nil {
		if m.run.starved = true; e.Func.Errno != nil {
			m.store(Value{target: m.object(e.Func.Errno)}, ir.Int32, Value{Bits: noMemory}, e.Pos)
		}
		return Value{}
	}
	return Value{target: &object{name: name, typ: ir.ArrayOf(ir.Basic(ir.Void), ir.Open), size: size, allocated: true, written: map[int64]ir.Kind{}}}
}

func (m *machine) release(e *ir.Expr, at Value) {
	switch o := at.target; {
	case o == nil && at.Bits == 0:
	case o == nil || o.size == unbounded && at.Bits > 0 && !o.dead:
		m.stop(Abandoned, e.Pos, "what is freed is not known")
	case o.dead:
		m.harm(e.Pos, o.name+" is freed twice")
	case o.allocated && at.Bits != 0 || !o.allocated && (o.size != unbounded || o.variable != nil):
		m.harm(e.Pos, "what is freed was not allocated")
	default:
		o.dead = true
	}
}

// reallocate always moves. What the caller allocated is taken to have been large enough.
func (m *machine) reallocate(e *ir.Expr, from Value, size int64) Value {
	o := from.target
	if o != nil && size == 0 {
		m.stop(Abandoned, e.Pos, "libraries differ on realloc of no bytes")
	}
	to := m.allocate(e, size)
	if to.target == nil {
		return to
	}
	if o != nil && !o.dead && o.function == nil {
		if o.size != unbounded {
			size = min(size, o.size-from.Bits)
		}
		m.move(to, from, size, e.Pos)
	}
	m.release(e, from)
	return to
}
