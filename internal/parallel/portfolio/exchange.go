package portfolio

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sooth-smt/sooth/internal/base/search"
	"github.com/sooth-smt/sooth/theory"
)

const (
	// No clause of more glue or literals is shared.
	sharedGlue, sharedLength = 8, 40
	// leastGlue is shared however large the team.
	leastGlue = 2
	// mailboxWords bounds what piles up for a member that does not collect.
	mailboxWords = 1 << 18
)

// An Exchange carries good learned clauses between the members of a team. A
// member receives only from those that began with the same clauses.
type Exchange struct {
	ports   []port
	maxGlue int
}

// port is the search.Peer of one member.
type port struct {
	exchange *Exchange
	digest   uint64 // written at Join, before this port sends anything
	joined   bool
	vars     int // 0 once a second search has joined, which shares nothing

	hasMail atomic.Bool
	mutex   sync.Mutex
	mail    search.Batch
	senders []*port // of each clause in mail
}

// NewExchange returns an exchange for so many members. The larger the team, the
// better a clause must be, so that no member drowns in those of the others.
func NewExchange(members int) *Exchange {
	e := &Exchange{ports: make([]port, members), maxGlue: min(sharedGlue, leastGlue+2*sharedGlue/members)}
	for i := range e.ports {
		e.ports[i].exchange = e
	}
	return e
}

// Peer returns a member's end of the exchange, which serves one search.
func (e *Exchange) Peer(member int) search.Peer { return &e.ports[member] }

func (p *port) Join(digest uint64, vars int) {
	if p.joined {
		p.vars = 0
	} else {
		p.joined, p.digest, p.vars = true, digest, vars
	}
}

func (p *port) Offer(lits []theory.Lit, glue int) {
	if glue > p.exchange.maxGlue || len(lits) > sharedLength || int(slices.Max(lits).Var()) >= p.vars {
		return
	}
	for i := range p.exchange.ports {
		if other := &p.exchange.ports[i]; other != p {
			other.deliver(p, lits, glue)
		}
	}
}

func (p *port) deliver(sender *port, lits []theory.Lit, glue int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.mail) < mailboxWords {
		p.mail, p.senders = p.mail.With(lits, glue), append(p.senders, sender)
		p.hasMail.Store(true)
	}
}

func (p *port) Take(into search.Batch) search.Batch {
	if !p.hasMail.Load() || p.vars == 0 {
		return into
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, sender := range slices.Backward(p.senders) {
		if lits, glue := p.mail.Pop(); sender.digest == p.digest {
			into = into.With(lits, glue)
		}
	}
	p.senders = p.senders[:0]
	p.hasMail.Store(false)
	return into
}
