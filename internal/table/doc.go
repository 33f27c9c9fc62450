// Package table is the stage that gives a table its meaning. In goes YAML; out
// come the model, in the words of the specification, and the core, which every
// output and check runs.
package table
