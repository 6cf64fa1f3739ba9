package main

import (
	"slices"
	"strings"

	"github.com/sooth-smt/sooth/internal/syntax/scan"
)

const (
	promptWords  = "help quit exit"
	commandWords = `assert assert-soft check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun
		declare-sort define-const define-fun define-fun-rec define-funs-rec define-sort echo eval exit get-assertions get-assignment
		get-info get-interpolant get-interpolants get-model get-objectives get-option get-proof get-unsat-assumptions get-unsat-core
		get-value maximize minimize pop push reset reset-assertions set-info set-logic set-option simplify`
	termWords = `Array BitVec Bool Int Real abs and distinct div exists false forall is_int ite let match mod not or select store
		to_int to_real true xor
		:all-statistics :global-declarations :named :print-success :produce-assertions :produce-models :produce-proofs
		:produce-unsat-cores :random-seed :reason-unknown :timeout :version :weight`
)

// A vocabulary has the names that were declared at the prompt.
type vocabulary []string

// learn notes the names that whole commands declare.
func (v *vocabulary) learn(commands string) {
	names := scan.NewNames()
	s, isNameNext := scan.New(strings.NewReader(commands), names), false
	for s.Next() != scan.End {
		word := string(s.Text())
		if isNameNext && s.Kind == scan.Symbol && !s.Quoted {
			*v = append(*v, word)
		}
		isNameNext = word == ":named" || s.Depth == 1 && (strings.HasPrefix(word, "declare-") || strings.HasPrefix(word, "define-"))
	}
}

// complete returns the word at the end of the command so far, and the sorted words that it may become.
func (v vocabulary) complete(typed string) (stem string, choices []string) {
	before := typed[:strings.LastIndexAny(typed, "() \t\r\n")+1]
	stem = typed[len(before):]
	switch depth := depthAfter(before); {
	case depth == 0:
		choices = strings.Fields(promptWords)
	case depth == 1 && strings.HasSuffix(strings.TrimSpace(before), "("):
		choices = strings.Fields(commandWords)
	case stem != "":
		choices = append(strings.Fields(termWords), v...)
	}
	choices = slices.DeleteFunc(choices, func(word string) bool { return !strings.HasPrefix(word, stem) })
	slices.Sort(choices)
	return stem, slices.Compact(choices)
}

// depthAfter counts the parentheses that a text leaves open.
func depthAfter(text string) int {
	s := scan.New(strings.NewReader(text), scan.NewNames())
	for s.Next() != scan.End {
	}
	return s.Depth
}

// commonPrefix takes sorted words of ASCII.
func commonPrefix(words []string) string {
	prefix := words[0]
	for !strings.HasPrefix(words[len(words)-1], prefix) {
		prefix = prefix[:len(prefix)-1]
	}
	return prefix
}
