package smtlib

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// settings are the values of the options.
type settings struct {
	printSuccess, globalDeclarations, dumpModels bool
	assertions, cores, minimalCores              bool
	models, modelsOff                            bool // neither, until the option is set
	assignments, unsatAssumptions                bool // always available
	interpolants                                 bool
	priority                                     priority
	regularChannel, diagnosticChannel            string
	verbosity                                    uint64
	ignored                                      map[string]string
}

var errNoSuchOption = errors.New("no such option")

// flag returns where a Boolean option is kept, or nil.
func (in *Interpreter) flag(name string) *bool {
	s := &in.settings
	switch name {
	case "print-success":
		return &s.printSuccess
	case "global-declarations", "global-decls":
		return &s.globalDeclarations
	case "produce-assertions", "interactive-mode":
		return &s.assertions
	case "produce-models", "model":
		return &s.models
	case "produce-assignments":
		return &s.assignments
	case "produce-unsat-cores", "unsat_core":
		return &s.cores
	case "produce-unsat-assumptions", "produce-unsat-model-interpolants":
		return &s.unsatAssumptions
	case "minimal-unsat-cores", "smt.core.minimize", "sat.core.minimize":
		return &s.minimalCores
	case "dump-models", "dump_models":
		return &s.dumpModels
	case "produce-proofs", "proof":
		return &in.solver.Options.Proofs
	case "check-models", "model_validate":
		return &in.solver.Options.CheckModels
	case "produce-interpolants":
		return &s.interpolants
	case "check-interpolants", "certify-interpolants", "interpolant-check-mode":
		return &in.solver.Options.CheckInterpolants
	}
	return nil
}

// set changes an option, or else nothing.
func (in *Interpreter) set(name, value string) error {
	name = strings.ToLower(name) // as z3 does
	if flag := in.flag(name); flag != nil {
		if level, err := strconv.ParseUint(value, 10, 8); err == nil && strings.HasSuffix(name, "-interpolants") { // as OpenSMT has them
			value = strconv.FormatBool(level > 0)
		}
		return in.setFlag(flag, value)
	}
	switch name {
	case "regular-output-channel":
		channel, err := in.channel(value)
		if err == nil {
			in.regular, in.settings.regularChannel = channel, value
		}
		return err
	case "diagnostic-output-channel":
		channel, err := in.channel(value)
		if err == nil {
			in.diagnostic, in.settings.diagnosticChannel = channel, value
		}
		return err
	case "random-seed", "seed", "smt.random_seed", "sat.random_seed":
		return parseNumeral(value, func(n uint64) { in.solver.Options.Seed = n })
	case "timeout", "tlimit-per", "soft_timeout":
		return parseNumeral(value, func(n uint64) { in.timeout = milliseconds(n) })
	case "memory_max_size":
		return parseNumeral(value, func(n uint64) { in.solver.Options.MemoryLimit = int64(min(n, math.MaxInt32)) << 20 })
	case "verbosity", "verbose":
		return parseNumeral(value, func(n uint64) { in.settings.verbosity = n })
	case "smt.mbqi", "mbqi":
		isOn := false
		err := in.setFlag(&isOn, value)
		if err == nil {
			in.solver.Options.PatternsOnly = !isOn
		}
		return err
	case "opt.priority":
		chosen := priority(strings.ToLower(value))
		if chosen != lexicographic && chosen != independent && chosen != pareto {
			return errNoSuchOption
		}
		in.settings.priority = chosen
	case "reproducible-resource-limit":
		if value != "0" {
			return errNoSuchOption
		}
	default:
		if !isPeerOption(name) {
			return errNoSuchOption
		}
		if in.settings.ignored == nil {
			in.settings.ignored = map[string]string{}
		}
		in.settings.ignored[name] = value
	}
	return nil
}

func (in *Interpreter) setFlag(flag *bool, value string) error {
	if value != "true" && value != "false" {
		return fmt.Errorf("found %s, expected true or false", scan.Excerpt(value))
	}
	s, on := &in.settings, value == "true"
	switch {
	case flag == &s.models:
		s.modelsOff = !on
	case *flag == on:
	case flag == &s.globalDeclarations && in.depth > 0:
		return errors.New("this option cannot change after push")
	case flag == &s.cores && in.hasLabels, flag == &s.assertions && len(in.solver.Assertions()) > len(in.axioms):
		return errors.New("this option has to be set before the assertions")
	}
	*flag = on
	return nil
}

func parseNumeral(value string, use func(uint64)) error {
	n, err := strconv.ParseUint(value, 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return fmt.Errorf("found %s, expected a numeral", scan.Excerpt(value))
	}
	use(n)
	return nil
}

// milliseconds takes z3's largest value, and any above, for no limit.
func milliseconds(n uint64) time.Duration {
	if n >= math.MaxUint32 {
		return 0
	}
	return time.Duration(n) * time.Millisecond
}

func (in *Interpreter) channel(name string) (io.Writer, error) {
	switch {
	case name == "stdout":
		return in.stdout, nil
	case name == "stderr":
		return cmp.Or(in.options.Stderr, io.Discard), nil
	case in.options.OpenChannel == nil:
		return nil, errNoSuchOption
	}
	return in.options.OpenChannel(name)
}

// isPeerOption recognises what only tunes another solver. Clients set these
// unasked, and stop at a reply of unsupported.
func isPeerOption(name string) bool {
	module, _, isQualified := strings.Cut(name, ".")
	if isQualified {
		switch module {
		case "smt", "sat", "nlsat", "model", "model_evaluator", "pp", "rewriter", "nnf", "pi", "fp", "solver",
			"combined_solver", "parallel", "tactic", "opt":
			return true
		}
	}
	switch strings.ReplaceAll(name, "-", "_") {
	case "auto_config", "type_check", "well_sorted_check", "smtlib2_compliant", "model_compress", "warning",
		"rlimit", "rlimit_per", "incremental", "finite_model_find":
		return true
	// Boogie sends the names of z3 3 to a solver whose version it cannot read.
	case "model_hide_unused_partitions", "model_v2", "model_on_timeout", "async_commands", "phase_selection",
		"restart_strategy", "restart_factor", "arith_random_initial_value", "case_split", "delay_units",
		"delay_units_threshold", "nnf_sk_hack", "qi_eager_threshold", "qi_cost", "bv_reflect":
		return true
	}
	return false
}

func (in *Interpreter) setOption() {
	name, s := strings.ToLower(in.keyword()), in.scanner
	if s.Next() == scan.Close {
		if in.get(name) == unsupportedReply {
			in.reply(unsupportedReply)
			return
		}
		in.failExpecting("a value")
	}
	at, value := s.Position(), string(s.Text())
	if s.Kind == scan.String {
		value = s.Contents()
	} else if strings.HasSuffix(name, "-output-channel") {
		in.failExpecting("a string")
	}
	in.skipValue()
	in.close()
	if err := in.set(name, value); errors.Is(err, errNoSuchOption) {
		in.reply(unsupportedReply)
	} else {
		in.check(at, err)
	}
}

func (in *Interpreter) getOption() {
	name := strings.ToLower(in.keyword())
	in.close()
	in.reply(in.get(name))
}

func (in *Interpreter) get(name string) string {
	if flag := in.flag(name); flag != nil {
		return strconv.FormatBool(*flag)
	}
	s := &in.settings
	switch name {
	case "regular-output-channel":
		return quoteString(cmp.Or(s.regularChannel, "stdout"))
	case "diagnostic-output-channel":
		return quoteString(cmp.Or(s.diagnosticChannel, "stderr"))
	case "random-seed", "seed", "smt.random_seed", "sat.random_seed":
		return strconv.FormatUint(in.solver.Options.Seed, 10)
	case "timeout", "tlimit-per", "soft_timeout":
		return strconv.FormatInt(in.timeout.Milliseconds(), 10)
	case "memory_max_size":
		return strconv.FormatInt(in.solver.Options.MemoryLimit>>20, 10)
	case "verbosity", "verbose":
		return strconv.FormatUint(s.verbosity, 10)
	case "smt.mbqi", "mbqi":
		return strconv.FormatBool(!in.solver.Options.PatternsOnly)
	case "opt.priority":
		return string(cmp.Or(s.priority, lexicographic))
	case "reproducible-resource-limit":
		return "0"
	}
	return cmp.Or(s.ignored[name], unsupportedReply)
}
