// Package wire is the stage that reads traffic. In go session descriptions and
// packet captures; out come their messages, and where they depart from a table.
package wire
