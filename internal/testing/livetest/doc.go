// Package livetest holds only tests. They run the shall program as several
// processes, in network namespaces on a bridge, and judge it with ffmpeg and
// tshark. See internal/testing/netnstest for what they need.
package livetest
