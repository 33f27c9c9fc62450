package ue

import (
	"example.com/shall/generated/mcpttbroadcast"
	"example.com/shall/generated/mcpttbroadcasthardened"
	"example.com/shall/generated/mcpttemergencyalert"
	"example.com/shall/generated/mcpttfloor"
	"example.com/shall/generated/mcpttgroupcall"
	"example.com/shall/generated/mcpttprivatecall"
	"example.com/shall/generated/mcpttue"
	"example.com/shall/generated/mcvideobroadcast"
	"example.com/shall/generated/mcvideobroadcastaligned"
	"example.com/shall/generated/mcvideoemergencyalert"
	"example.com/shall/generated/mcvideogroupcall"
	"example.com/shall/generated/mcvideoprivatecall"
	"example.com/shall/generated/mcvideotransmission"
	"example.com/shall/generated/mcvideoue"
	"example.com/shall/runtime/host"
)

// compiled has the generated packages that a UE can run, by the names of their tables.
var compiled = map[string]func() host.Table{
	"mcptt-ue":                  mcpttue.HostedTable,
	"mcptt-group-call":          mcpttgroupcall.HostedTable,
	"mcptt-private-call":        mcpttprivatecall.HostedTable,
	"mcptt-emergency-alert":     mcpttemergencyalert.HostedTable,
	"mcptt-floor":               mcpttfloor.HostedTable,
	"mcptt-broadcast":           mcpttbroadcast.HostedTable,
	"mcptt-broadcast-hardened":  mcpttbroadcasthardened.HostedTable,
	"mcvideo-ue":                mcvideoue.HostedTable,
	"mcvideo-group-call":        mcvideogroupcall.HostedTable,
	"mcvideo-private-call":      mcvideoprivatecall.HostedTable,
	"mcvideo-emergency-alert":   mcvideoemergencyalert.HostedTable,
	"mcvideo-transmission":      mcvideotransmission.HostedTable,
	"mcvideo-broadcast":         mcvideobroadcast.HostedTable,
	"mcvideo-broadcast-aligned": mcvideobroadcastaligned.HostedTable,
}
