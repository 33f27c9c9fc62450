// Package testing holds what serves only tests. In goes a test; out come fixture
// tables, the tools that it needs, and network namespaces with live UEs in them.
package testing
