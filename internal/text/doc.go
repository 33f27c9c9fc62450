// Package text is the stage that reads specifications. In go Word files,
// archives and plain text; out come clauses, the tables that they describe, and
// how a table differs from them.
package text
