// Package base holds what every stage uses and none owns. In go files, errors
// and drawings; out come positioned YAML, diagnostics, text that is safe to
// print, and files written whole.
package base
