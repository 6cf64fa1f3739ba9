package combine

import (
	"slices"

	"github.com/sooth-smt/sooth/internal/smt/engine"
	"github.com/sooth-smt/sooth/internal/smt/term"
	"github.com/sooth-smt/sooth/theory"
)

// plugins are the theories beyond equality and arithmetic. Each is started by
// the first term that has one of its features.
type plugins struct {
	specs          []engine.PluginSpec
	pluginFeatures term.Features   // of all the specs
	started        []engine.Plugin // by spec, or nil
	owners         []engine.Owner  // that have been started
	ownedFeatures  term.Features   // of the specs of all owners
}

func newPlugins(specs []engine.PluginSpec) plugins {
	p := plugins{specs: specs, started: make([]engine.Plugin, len(specs))}
	for _, spec := range specs {
		p.pluginFeatures |= spec.Features
		if spec.Owns != nil {
			p.ownedFeatures |= spec.Features
		}
	}
	return p
}

// Plugins yields those that have been started.
func (p *plugins) Plugins(yield func(engine.Plugin) bool) {
	for _, plugin := range p.started {
		if plugin != nil && !yield(plugin) {
			return
		}
	}
}

func (c *combination) register(n node, features term.Features) {
	for at, spec := range c.specs {
		if features&spec.Features != 0 {
			c.plugin(at).Register(n)
		}
	}
}

// plugin returns that of a spec, and starts it if need be.
func (c *combination) plugin(at int) engine.Plugin {
	if c.started[at] == nil {
		c.start(at)
	}
	return c.started[at]
}

func (c *combination) Owner(sort term.Sort) engine.Owner {
	if sort.IsBuiltin() {
		return nil
	}
	for at, spec := range c.specs {
		if spec.Owns != nil && spec.Owns(c.terms, sort) {
			return c.plugin(at).(engine.Owner)
		}
	}
	return nil
}

func (c *combination) Definer(sort term.Sort) engine.Definer {
	if sort.IsBuiltin() {
		return nil
	}
	for at, spec := range c.specs {
		if spec.Owns != nil && spec.Owns(c.terms, sort) || spec.Defines != nil && spec.Defines(c.terms, sort) {
			return c.plugin(at).(engine.Definer)
		}
	}
	return nil
}

func (c *combination) Interpreter(x term.ID) engine.Owner {
	features := c.terms.Features(x) & c.ownedFeatures
	if features == 0 {
		return nil
	}
	for at, spec := range c.specs {
		if spec.Owns == nil || features&spec.Features == 0 {
			continue
		}
		if owner := c.plugin(at).(engine.Owner); owner.Interprets(x) {
			return owner
		}
	}
	return nil
}

func (c *combination) IsEncoded(x term.ID) bool {
	return slices.ContainsFunc(c.owners, func(owner engine.Owner) bool { return owner.Has(x) })
}

func (c *combination) start(at int) {
	spec, place := c.specs[at], firstPluginSlot+slot(at)
	plugin := spec.New(engine.Host{
		Core: c.coreFor(place, spec.Rule), Env: c.env, Terms: c.terms,
		Graph: c.Equality, Nodes: c, Formulas: c.encoding, Encoder: c.encoding.Encoder,
	})
	c.started[at] = plugin
	c.join(place, plugin)
	if spec.Owns != nil {
		c.owners = append(c.owners, plugin.(engine.Owner))
	}
}

// checkPlugins stops at the first that finds a fault or a care pair.
func (c *combination) checkPlugins() theory.Verdict {
	for plugin := range c.Plugins {
		if len(c.carePairs) > 0 {
			break
		}
		if verdict := plugin.CheckValues(c); verdict != theory.Consistent {
			return verdict
		}
	}
	return theory.Consistent
}
