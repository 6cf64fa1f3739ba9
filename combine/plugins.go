package combine

import (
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
	listeners      []engine.MergeListener
}

func newPlugins(specs []engine.PluginSpec) plugins {
	p := plugins{specs: specs, started: make([]engine.Plugin, len(specs))}
	for _, spec := range specs {
		p.pluginFeatures |= spec.Features
	}
	return p
}

// eachPlugin yields those that have been started.
func (p *plugins) eachPlugin(yield func(engine.Plugin) bool) {
	for _, plugin := range p.started {
		if plugin != nil && !yield(plugin) {
			return
		}
	}
}

func (c *combination) register(n node, features term.Features) {
	for at, spec := range c.specs {
		if features&spec.Features == 0 {
			continue
		}
		if c.started[at] == nil {
			c.start(at)
		}
		c.started[at].Register(n)
	}
}

func (c *combination) start(at int) {
	spec, place := c.specs[at], firstPluginSlot+slot(at)
	plugin := spec.New(engine.Host{
		Core: c.coreFor(place, spec.Rule), Env: c.env, Terms: c.terms, Graph: c.graph, Nodes: c, Formulas: c.encoding,
	})
	c.started[at] = plugin
	c.join(place, plugin)
	if listener, listens := plugin.(engine.MergeListener); listens {
		c.listeners = append(c.listeners, listener)
		c.graph.TakeMerges()
	}
}

func (c *combination) passMerges() bool {
	if len(c.listeners) == 0 {
		return true
	}
	for _, m := range c.graph.TakeMerges() {
		for _, listener := range c.listeners {
			if !listener.Merged(m) {
				return false
			}
		}
	}
	return true
}

// checkPlugins stops at the first that finds a fault or a care pair.
func (c *combination) checkPlugins() theory.Verdict {
	for plugin := range c.eachPlugin {
		if len(c.carePairs) > 0 {
			break
		}
		if verdict := plugin.CheckValues(c); verdict != theory.Consistent {
			return verdict
		}
	}
	return theory.Consistent
}
