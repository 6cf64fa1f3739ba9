package equiv

import (
	"fmt"
	"slices"
	"strings"
)

// A Verdict is the answer of a comparison.
type Verdict string

// The verdicts.
const (
	Equivalent Verdict = "equivalent"
	Different  Verdict = "different"
	Unknown    Verdict = "unknown"
)

// A Report is the result of a comparison.
type Report struct {
	// Verdict is Different if any function is, and Equivalent if all are.
	Verdict     Verdict    `json:"verdict"`
	Functions   []Function `json:"functions"`
	Assumptions []string   `json:"assumptions"`
	// Notes tell of what was not compared.
	Notes []string `json:"notes,omitempty"`
	// Missing lists the headers that were not found.
	Missing []string `json:"missing,omitempty"`
}

// A Function is the result for one function, or for a global that has changed.
type Function struct {
	Name    string  `json:"name"`
	Verdict Verdict `json:"verdict"`
	// Global tells that it is no function, and that its initial values were compared.
	Global bool `json:"global,omitempty"`
	// Unchanged tells that the function is the same in both files, and that all it uses is too, or was proved equivalent.
	Unchanged bool `json:"unchanged,omitempty"`
	// Reason tells how equivalence was proved, or why the verdict is Unknown.
	Reason string `json:"reason,omitempty"`
	// Established tells what is known in spite of an Unknown verdict.
	Established    []string        `json:"established,omitempty"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	// Warnings tell of differences that lie outside the claim.
	Warnings []string `json:"warnings,omitempty"`
	// Queries are there if [Options.Queries] is set.
	Queries []Query `json:"-"`
}

// A Counterexample is an input on which the two versions were seen to differ.
type Counterexample struct {
	// History, if one call does not show the difference, lists the calls that do, from the start of
	// the program. The parameter x of the call f#1 is the input f#1.x. The outcomes are those of the last.
	History []string `json:"history,omitempty"`
	// Inputs are the parameters, globals and memory that either version read.
	Inputs []Binding `json:"inputs"`
	// Calls are the results assumed for functions with no body.
	Calls []Binding `json:"calls,omitempty"`
	Old   Outcome   `json:"old"`
	New   Outcome   `json:"new"`
}

// A Binding is a scalar and its value, both as they are written in C.
type Binding struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// An Outcome is what one version did.
type Outcome struct {
	// Result holds "return", or one binding such as "return.x" for each scalar
	// of a struct, or "exit" with the status. It is empty for a void function.
	Result []Binding `json:"result,omitempty"`
	// Memory holds the final values that differ from the other version's.
	Memory []Binding `json:"memory,omitempty"`
	Stdout string    `json:"stdout,omitempty"`
	Stderr string    `json:"stderr,omitempty"`
	// Events are the calls that exist for their effects, up to the first that differs from the other version's.
	Events []string `json:"events,omitempty"`
	// Undefined tells where and why the version has undefined behaviour. It then has no other outcome.
	Undefined string `json:"undefined,omitempty"`
}

// A Query is an SMT-LIB script that the solver was given. It is unsatisfiable
// if what its Purpose says is true.
type Query struct {
	Purpose, Script string
	// Answer is "sat", "unsat" or "unknown".
	Answer string
	// Needed tells the queries that an Equivalent verdict rests on.
	Needed bool
	// Proof, of a needed query under [Options.Proofs], is for "sooth verify".
	Proof string
}

// String returns the report as text. Its first line starts with the verdict.
func (r *Report) String() string {
	var text strings.Builder
	var names []string
	for _, f := range r.Functions {
		if f.Verdict == r.Verdict {
			names = append(names, f.Name)
		}
	}
	fmt.Fprintf(&text, "%s: %s\n", r.Verdict, strings.Join(names, ", "))
	for _, f := range r.Functions {
		if len(r.Functions) > 1 {
			fmt.Fprintf(&text, "%s: %s\n", f.Name, f.Verdict)
		}
		f.write(&text)
	}
	for _, note := range r.Notes {
		fmt.Fprintf(&text, "note: %s\n", note)
	}
	text.WriteString("assuming that:\n")
	for _, assumption := range r.Assumptions {
		fmt.Fprintf(&text, "  - %s\n", assumption)
	}
	return text.String()
}

// Brief returns what follows the name in a report of one line. That is a colon and then the start of the
// counterexample, the reason for an Unknown verdict, or the warnings; or nothing, if there are none of those.
func (f *Function) Brief() string {
	const maxPhrase = 100
	brief := func(phrases []string) string {
		text := []rune(strings.Join(phrases, ", "))
		if len(text) > maxPhrase {
			return string(text[:maxPhrase]) + "..."
		}
		return string(text)
	}
	parts := []string{""}
	if c := f.Counterexample; c != nil {
		if c.History != nil {
			parts = append(parts, "on the calls "+brief(c.history()))
		}
		if inputs := equations(slices.Concat(c.Inputs, c.Calls)); inputs != nil {
			parts = append(parts, "for "+brief(inputs))
		}
		parts = append(parts, "old "+brief(c.Old.phrases(c.New, f.verb())), "new "+brief(c.New.phrases(c.Old, f.verb())))
	}
	if f.Verdict == Unknown {
		parts = append(parts, f.Reason)
	}
	return strings.Replace(strings.Join(append(parts, f.Warnings...), "; "), ";", ":", 1)
}

// history returns the History, without the middle of a long one.
func (c *Counterexample) history() []string {
	const shown = 4 // at each end
	if n := len(c.History); n > 3*shown {
		return slices.Concat(c.History[:shown], []string{fmt.Sprintf("%d more", n-2*shown)}, c.History[n-shown:])
	}
	return c.History
}

// verb introduces the Memory of an outcome.
func (f *Function) verb() string {
	if f.Global {
		return "starts with"
	}
	return "leaves"
}

func (f *Function) write(text *strings.Builder) {
	line := func(label string, items ...string) {
		if len(items) > 0 {
			fmt.Fprintf(text, "  %-8s %s\n", label+":", strings.Join(items, ", "))
		}
	}
	switch c := f.Counterexample; f.Verdict {
	case Equivalent:
		line("proved", f.Reason)
	case Unknown:
		line("reason", f.Reason)
	case Different:
		line("calls", c.history()...)
		if !f.Global {
			line("input", orElse(equations(c.Inputs), "none")...)
		}
		line("where", equations(c.Calls)...)
		line("old", c.Old.phrases(c.New, f.verb())...)
		line("new", c.New.phrases(c.Old, f.verb())...)
	}
	for _, fact := range f.Established {
		line("known", fact)
	}
	for _, warning := range f.Warnings {
		line("warning", warning)
	}
}

func equations(bindings []Binding) (phrases []string) {
	for _, b := range bindings {
		phrases = append(phrases, b.Name+" = "+b.Value)
	}
	return phrases
}

func orElse(phrases []string, otherwise string) []string {
	if len(phrases) == 0 {
		return []string{otherwise}
	}
	return phrases
}

func (o Outcome) phrases(other Outcome, verb string) (phrases []string) {
	if o.Undefined != "" {
		return []string{"is undefined at " + o.Undefined}
	}
	if len(o.Events)+len(other.Events) > 0 {
		phrases = append(phrases, "calls "+strings.Join(orElse(o.Events, "nothing"), ", then "))
	}
	if len(o.Result) > 0 {
		result := strings.NewReplacer("return = ", "returns ", "exit = ", "exits with status ", "return.", ".").
			Replace(strings.Join(equations(o.Result), ", "))
		if strings.HasPrefix(result, ".") {
			result = "returns {" + result + "}"
		}
		phrases = append(phrases, result)
	}
	if len(o.Memory) > 0 {
		phrases = append(phrases, verb+" "+strings.Join(equations(o.Memory), ", "))
	}
	if o.Stdout != other.Stdout {
		phrases = append(phrases, fmt.Sprintf("prints %q", o.Stdout))
	}
	if o.Stderr != other.Stderr {
		phrases = append(phrases, fmt.Sprintf("prints %q to stderr", o.Stderr))
	}
	return orElse(slices.Clip(phrases), "returns")
}
