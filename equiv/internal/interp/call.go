package interp

import (
	"fmt"
	"strings"

	"github.com/sooth-smt/sooth/equiv/internal/ir"
)

// maxShown bounds the characters of a string that an event records.
const maxShown = 200

// An Event is a call that exists for its effects.
type Event struct {
	Name string
	Text string // the call as C
	args []cell
}

func (m *machine) call(e *ir.Expr, used bool) []Value {
	var args []Value
	for _, arg := range e.Args {
		args = m.cells(args, arg)
	}
	f, name, list := e.Func, e.Func.Name, e.Args
	if f.Indirect {
		switch target := args[0].target; {
		case target == nil && args[0].Bits == 0:
			m.harm(e.Pos, "call through a null pointer")
		case target != nil && target.function != nil && target.function.Fits(e):
			f, name = target.function, target.name
		case target != nil && target.region != nil && target.region.space == Pointee:
			name = target.name
		default:
			m.stop(Abandoned, e.Pos, "the function that is called is not known")
		}
		args, list = args[1:], list[1:]
	}
	switch {
	case f.Defined:
		outer := m.path
		m.path = outer.Through(e)
		result := m.enter(f, args, used)
		m.path = outer
		return result
	case f.Library:
		return m.callLibrary(f, e, list, args, used)
	case f.Moved:
		m.stop(Abandoned, e.Pos, "only the other version defines "+name)
	case f.Event || e.Func.Event:
		return m.event(f, e, name, list, args)
	}
	return m.outcome(CallName(name, m.spell(list, args, true)), e)
}

func (m *machine) enter(f *ir.Func, args []Value, used bool) []Value {
	if f.Fault != nil {
		m.stop(Abandoned, &f.Fault.Pos, f.Fault.Message)
	}
	if m.depth++; m.depth > maxDepth {
		m.stop(OutOfSteps, f.Pos, "the recursion is too deep")
	}
	m.spend(4 + len(f.Vars))
	frame, function := m.frame, m.function
	m.frame, m.function = make([]object, len(f.Vars)), f
	for _, param := range f.Params {
		o := m.object(param)
		for _, c := range param.Type.Cells() {
			o.put(c.Offset, cell{args[0], c.Kind})
			args = args[1:]
		}
	}
	if jump := m.block(f.Body, nil); jump == nil || f.Result.Kind == ir.Void {
		if m.result = nil; used && f.Result.Kind != ir.Void {
			m.harm(f.Pos, f.Name+" ends without a result")
		}
	}
	for i := range m.frame {
		m.frame[i].dead = true
	}
	m.frame, m.function, m.depth = frame, function, m.depth-1
	return m.result
}

// spell writes arguments as C. If they must be exact, equal arguments of the two programs get equal texts.
func (m *machine) spell(list []*ir.Expr, args []Value, exact bool) (texts []string) {
	for _, arg := range list {
		for _, c := range arg.Type.Cells() {
			value := args[len(texts)]
			o := value.target
			if exact && (value.unset || value.Real != nil && value.Real.Approx || o != nil && o.region == nil && !o.isLiteral()) {
				m.stop(Abandoned, arg.Pos, "an argument is not known exactly")
			}
			texts = append(texts, value.Exact(c.Kind))
		}
	}
	return texts
}

func (o *object) isLiteral() bool { return o.variable != nil && o.variable.Literal }

// outcome looks up the result of a call of a function with no body.
func (m *machine) outcome(name string, e *ir.Expr) []Value {
	if e.Type.Kind == ir.Void {
		return nil
	}
	m.spend(10)
	o := &object{name: name, typ: e.Type, size: e.Type.Size(), region: m.inputs.region(Opaque, name, e.Type)}
	return m.loadAll(nil, Value{target: o}, e.Type, e.Pos)
}

// EventName returns the Name of the places that hold the result of a function's nth event.
func EventName(function string, n int) string { return fmt.Sprintf("%s#%d", function, n) }

// event records a call. Of all that it might do, it sets what is unset behind its
// arguments, and changes the globals if the inputs say so.
func (m *machine) event(f *ir.Func, e *ir.Expr, function string, list []*ir.Expr, args []Value) []Value {
	m.spend(20)
	m.counts[function]++
	name := EventName(function, m.counts[function])
	texts := m.spell(list, args, false)
	event := Event{Name: function}
	var shown []cell
	for _, arg := range list {
		for _, c := range arg.Type.Cells() {
			i := len(event.args)
			event.args = append(event.args, cell{args[i], c.Kind})
			o := args[i].target
			if o == nil {
				continue
			}
			if text, ok := m.shownText(args[i], arg.Type); ok {
				texts[i], shown = fmt.Sprintf("%q", text), append(shown, cell{Value{Bits: hash(text)}, ir.Int64})
			} else {
				shown = append(shown, cell{Value{unset: true}, ir.Int64})
			}
			if o.region == nil && !o.zeroed {
				o.region = m.inputs.region(Opaque, fmt.Sprintf("(argument %d of %s)", i+1, name), o.typ)
			}
		}
	}
	event.Text, event.args = CallName(function, texts), append(event.args, shown...)
	if m.run.Events = append(m.run.Events, event); f.NoReturn {
		m.stop(Left, e.Pos, "")
	}
	if f.Library {
		return nil
	}
	if f.Assigns != nil {
		return m.outcome(name, e)
	}
	if m.lastEvent = name; m.inputs.Clobbers {
		for _, o := range m.globals {
			m.clobber(o)
		}
	}
	return m.outcome(name, e)
}

func hash(text string) (sum int64) {
	for _, char := range []byte(text) {
		sum = sum*1_000_003 + int64(char) + 1
	}
	return sum
}

// shownText returns the string that the program has made at a pointer to constant characters.
func (m *machine) shownText(at Value, t *ir.Type) (string, bool) {
	o := at.target
	if t.Kind != ir.Pointer || t.Elem.Kind != ir.Int8 || !t.Pointee.Const && !o.isLiteral() || o.region != nil || o.dead || o.function != nil {
		return "", false
	}
	var text strings.Builder
	for offset := at.Bits; 0 <= offset && offset < o.size && text.Len() < maxShown; offset++ {
		char := m.fetchByte(o, offset)
		if char.unset || char.secret {
			break
		}
		if char.Bits == 0 {
			return text.String(), true
		}
		text.WriteByte(byte(char.Bits))
	}
	return "", false
}

// clobber gives a global what the last event left in it.
func (m *machine) clobber(o *object) {
	if v := o.variable; m.inputs.Clobbers && m.lastEvent != "" && !v.Static && !v.ReadOnly && !v.Library && m.setup.IsInput(v) {
		o.contents, o.region = contents{}, m.inputs.region(Opaque, "("+v.Name+" after "+m.lastEvent+")", v.Type)
	}
}
