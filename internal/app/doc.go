// Package app holds the work of commands that is no stage of its own. In go a
// user's options and files; out come a new module, regenerated files, or a view
// for a terminal.
package app
