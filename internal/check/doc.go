// Package check is the stage that judges a table. In go a core, a world and
// scenarios; out come verdicts, with a trace for each failure.
package check
