// Package manual tests the README and the pages under docs: it runs the commands,
// scripts and Go snippets that they show, and follows their links.
package manual
