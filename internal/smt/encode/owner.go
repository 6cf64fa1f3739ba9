package encode

import (
	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// ForOwners returns the encoder as a theory sees it that encodes its own terms.
// What such a theory asks for goes on the agenda.
func (e *Encoder) ForOwners() engine.Encoder { return ownersView{e} }

type ownersView struct{ encoder *Encoder }

func (v ownersView) Condition(formula term.ID) theory.Lit { return v.encoder.condition(formula) }
func (v ownersView) Node(x term.ID) engine.Node           { return v.encoder.node(x) }
func (v ownersView) Equate(x, y term.ID) {
	e := v.encoder
	e.theories.Equality().MergeIf(e.scopeTruth(), e.node(x), e.node(y))
}

func (v ownersView) AddClause(lits ...theory.Lit)     { v.encoder.core.AddClause(lits...) }
func (v ownersView) Recorder() engine.CircuitRecorder { return v.encoder.recorder }
func (v ownersView) IsObserved() bool                 { return v.encoder.isObserved }
