package ue

import (
	"fmt"

	ptt "example.com/shall/generated/mcpttbroadcast"
	hardened "example.com/shall/generated/mcpttbroadcasthardened"
	video "example.com/shall/generated/mcvideobroadcast"
	aligned "example.com/shall/generated/mcvideobroadcastaligned"
	"example.com/shall/internal/base/diag"
)

// tables are those that a UE can run. The first of each service is its default.
var tables = []*table{
	{
		name: "mcptt-broadcast", service: MCPTT, defaults: defaultsOf(ptt.Timers()),
		decode: decoderOf(ptt.Decode, ptt.ErrUnknownMessage, ptt.ErrTruncated),
		newMachine: func(m *member) (callMachine, error) {
			fsm, err := ptt.NewFSM(ptt.Config(m.machineConfig()), host[ptt.Timer, ptt.Broadcast, ptt.End]{m}, nil)
			return adapt(fsm, ptt.ParseInput, ptt.Timers()), err
		},
	},
	{
		name: "mcptt-broadcast-hardened", service: MCPTT, defaults: defaultsOf(hardened.Timers()),
		decode: decoderOf(hardened.Decode, hardened.ErrUnknownMessage, hardened.ErrTruncated),
		newMachine: func(m *member) (callMachine, error) {
			fsm, err := hardened.NewFSM(hardened.Config(m.machineConfig()), host[hardened.Timer, hardened.Broadcast, hardened.End]{m}, nil)
			return adapt(fsm, hardened.ParseInput, hardened.Timers()), err
		},
	},
	{
		name: "mcvideo-broadcast-aligned", service: MCVideo, defaults: defaultsOf(aligned.Timers()),
		decode: decoderOf(aligned.Decode, aligned.ErrUnknownMessage, aligned.ErrTruncated),
		newMachine: func(m *member) (callMachine, error) {
			fsm, err := aligned.NewFSM(aligned.Config(m.machineConfig()), host[aligned.Timer, aligned.Broadcast, aligned.End]{m}, nil)
			return adapt(fsm, aligned.ParseInput, aligned.Timers()), err
		},
	},
	{
		name: "mcvideo-broadcast", service: MCVideo, defaults: defaultsOf(video.Timers()),
		decode: decoderOf(video.Decode, video.ErrUnknownMessage, video.ErrTruncated),
		newMachine: func(m *member) (callMachine, error) {
			fsm, err := video.NewFSM(video.Config(m.machineConfig()), host[video.Timer, video.Broadcast, video.End]{m}, nil)
			return adapt(fsm, video.ParseInput, video.Timers()), err
		},
	},
}

// machineConfig converts to each package's Config, so a revision that adds a
// setting stops this package's build.
type machineConfig struct {
	Self        string
	AckRequired bool
	Group       string
}

func (m *member) machineConfig() machineConfig {
	return machineConfig{m.ue.config.User, m.ue.config.AckRequired, m.ID}
}

func findTable(service Service, name string) (*table, error) {
	if service != "" && service != MCPTT && service != MCVideo {
		return nil, fmt.Errorf("unknown service %q%s", service, diag.Suggest(string(service), []string{string(MCPTT), string(MCVideo)}))
	}
	var names []string
	for _, t := range tables {
		switch fits := service == "" || service == t.service; {
		case fits && (name == "" || name == t.name):
			return t, nil
		case name == t.name:
			return nil, fmt.Errorf("table %s is for %s, not %s", name, t.service, service)
		}
		names = append(names, t.name)
	}
	return nil, fmt.Errorf("a UE runs only a built-in table of off-network broadcast, and %q is not one%s", name, diag.Suggest(name, names))
}
