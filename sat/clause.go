package sat

import (
	"iter"
	"math"

	"github.com/sooth-smt/sooth/internal/base/flat"
	"github.com/sooth-smt/sooth/theory"
)

// clauseRef is the offset of a clause in the arena: a header, then the literals.
type clauseRef uint32

// The words of a clause's header.
const (
	sizeWord   = iota
	metaWord   // a clauseMeta
	resumeWord // where the last search for a watch ended
	headerSize
)

// clauseMeta packs a clause's flags below its depth, which is the innermost
// scope that it depends on, and its glue, which is the number of levels among
// its literals.
type clauseMeta int32

const (
	metaLearned clauseMeta = 1 << iota
	metaDeleted
	metaUsed   // took part in a conflict since the last reduction
	metaSpared // did so in the period before
	metaVivified
	metaDepthBit            = iota
	metaGlueBit             = 16
	metaDepth    clauseMeta = 1<<metaGlueBit - 1<<metaDepthBit

	highestGlue = 1<<15 - 1
	// tooDeep stands for itself and any greater depth.
	tooDeep = int32(metaDepth >> metaDepthBit)
)

func depthMeta(depth int32) clauseMeta { return clauseMeta(min(depth, tooDeep)) << metaDepthBit }

func (m clauseMeta) depth() int32 {
	if m&metaDepth == metaDepth {
		return math.MaxInt32
	}
	return int32(m & metaDepth >> metaDepthBit)
}

// givenMeta is that of a clause of the innermost scope.
func (s *Solver) givenMeta() clauseMeta { return depthMeta(int32(s.base())) }

func learnedMeta(glue int) clauseMeta {
	return metaLearned | metaUsed | clauseMeta(min(glue, highestGlue))<<metaGlueBit
}

func (m clauseMeta) glue() int { return int(m >> metaGlueBit) }

func (s *Solver) meta(c clauseRef) clauseMeta { return clauseMeta(s.arena[c+metaWord]) }

func (s *Solver) setMeta(c clauseRef, m clauseMeta) { s.arena[c+metaWord] = Lit(m) }

func (s *Solver) literals(c clauseRef) []Lit {
	return s.arena[c+headerSize:][:s.arena[c+sizeWord]]
}

// next returns the clause after c, or the length of the arena.
func (s *Solver) next(c clauseRef) clauseRef { return c + headerSize + clauseRef(s.arena[c+sizeWord]) }

// clausesOf yields the clauses of a copy of some part of the arena.
func clausesOf(words []Lit) iter.Seq2[[]Lit, clauseMeta] {
	return func(yield func([]Lit, clauseMeta) bool) {
		for rest := words; len(rest) > 0 && yield(rest[headerSize:][:rest[sizeWord]], clauseMeta(rest[metaWord])); {
			rest = rest[headerSize+rest[sizeWord]:]
		}
	}
}

// reason tells why a literal is true: a tag in the low bits, and above it a
// clause, the other literal of a binary clause, or a theory's note.
type reason uint32

const (
	noReason reason = iota
	byClause
	byBinary
	byTheory
	reasonTag  reason = 3
	reasonBits        = 2
)

func clauseReason(c clauseRef) reason { return reason(c)<<reasonBits | byClause }
func binaryReason(other Lit) reason   { return reason(other)<<reasonBits | byBinary }

// watch points from a literal to a clause. While the blocker, another literal
// of the clause, is true, the clause need not be read.
type watch struct {
	blocker Lit
	tagged  uint32 // twice the clauseRef, plus one if the clause is binary
}

func (w watch) isBinary() bool    { return w.tagged&1 != 0 }
func (w watch) clause() clauseRef { return clauseRef(w.tagged >> 1) }

// store adds a clause of two or more literals and watches the first two. It
// returns the reason that the clause is for its first literal.
func (s *Solver) store(lits []Lit, meta clauseMeta) reason {
	c := clauseRef(len(s.arena))
	s.arena = append(append(flat.Grow(s.arena, headerSize+len(lits)), Lit(len(lits)), Lit(meta), 2), lits...)
	s.watchClause(c, lits)
	if len(lits) == 2 {
		if meta&metaDepth != 0 {
			s.noteBinaryDepth(lits, meta.depth())
		}
		return binaryReason(lits[1])
	}
	if meta&metaLearned != 0 {
		s.learned = append(s.learned, c)
	}
	return clauseReason(c)
}

func (s *Solver) watchClause(c clauseRef, lits []Lit) {
	tagged := uint32(c) << 1
	if len(lits) == 2 {
		tagged |= 1
	}
	s.addWatch(lits[0], watch{lits[1], tagged})
	s.addWatch(lits[1], watch{lits[0], tagged})
}

// addWatch appends in place, since Slab.Append would have the whole header stored anew.
func (s *Solver) addWatch(l Lit, w watch) {
	list := &s.watches[l]
	if cap(*list) == 0 {
		*list = s.slab.Make(4)[:0]
	}
	*list = append(*list, w)
}

// simplified returns lits, in scratch space, without repeats and without what
// is false at the base level; or reports that the clause is always true. The
// depth is that of the facts that it used.
func (s *Solver) simplified(lits []Lit) (clause []Lit, depth int32, satisfied bool) {
	clause = s.scratch[:0]
	marks := s.analysis.marks
	for _, l := range lits {
		sign := markPositive + mark(l&1)
		if value := s.values[l]; value != theory.Unassigned && s.levelOf(l) <= s.base() {
			satisfied, depth = satisfied || value == theory.True, max(depth, int32(s.levelOf(l)))
		} else if marks[l.Var()] == unmarked {
			marks[l.Var()] = sign
			clause = append(clause, l)
		} else if marks[l.Var()] != sign {
			satisfied = true
		}
	}
	for _, l := range clause {
		marks[l.Var()] = unmarked
	}
	s.scratch = clause
	return clause, depth, satisfied
}
