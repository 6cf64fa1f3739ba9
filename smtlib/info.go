package smtlib

import (
	"strconv"

	"github.com/sooth-smt/sooth"
	"github.com/sooth-smt/sooth/internal/base/version"
	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

// setInfo takes any attribute and keeps none.
func (in *Interpreter) setInfo() {
	in.keyword()
	if in.scanner.Next() != scan.Close {
		in.skipValue()
		in.close()
	}
}

func (in *Interpreter) getInfo() {
	name := in.keyword()
	in.close()
	var value string
	switch name {
	case "name":
		value = quoteString("Sooth")
	case "version":
		value = quoteString(version.Number)
	case "authors":
		value = quoteString("The Sooth project")
	case "error-behavior":
		value = "continued-execution"
	case "assertion-stack-levels":
		value = strconv.FormatInt(in.depth, 10)
	case "reason-unknown":
		if !in.last.checked || in.last.result != sooth.Unknown {
			if !in.options.LikeZ3 {
				in.failAt(in.command, "the last check did not answer unknown")
			}
			value = `""`
		} else {
			value = reasonUnknown(in.last.reason)
		}
	case "rlimit":
		value = strconv.FormatInt(in.work(), 10)
	case "all-statistics":
		in.reply(in.statistics())
		return
	default:
		in.reply(unsupportedReply)
		return
	}
	in.reply("(:" + name + " " + value + ")")
}

// work stands in for z3's count of resources: it grows, and repeats from run to run.
func (in *Interpreter) work() (total int64) {
	for _, count := range in.solver.Statistics() {
		total += count
	}
	return total
}

func (in *Interpreter) statistics() string {
	var items []string
	for name, count := range in.solver.Statistics() {
		items = append(items, ":"+name, strconv.FormatInt(count, 10))
	}
	return list(items)
}
