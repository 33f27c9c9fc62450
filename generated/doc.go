// Package generated holds a Go package for each built-in table. They are never
// edited: change the table in spec/, and run "go generate ./...", which also
// refreshes docs/diagrams. docs/generated-code.md describes them.
package generated

//go:generate go run ../internal/app/regenerate ..
