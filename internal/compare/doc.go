// Package compare is the stage that sets tables side by side. In go one or two
// models; out come the grid of states by events, and what differs in wording,
// behaviour and verdicts.
package compare
