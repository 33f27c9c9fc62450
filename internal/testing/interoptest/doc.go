// Package interoptest holds only tests. In them a peer makes and takes each kind
// of call with the shall program, across a bridge between network namespaces.
//
// The peer is a second reading of the message tables of TS 24.379, 24.380, 24.281
// and 24.581. It uses only the standard library, and none of our tables or codecs,
// so a slip in those does not cancel out as it would between two of our UEs.
package interoptest
