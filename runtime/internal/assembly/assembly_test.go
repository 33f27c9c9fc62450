package assembly_test

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/generated/mcpttue"
	"example.com/shall/generated/mcvideoue"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/internal/assembly"
	"example.com/shall/runtime/internal/interpreted"
)

// diary notes all that a machine tells its host. Its answers depend only on the event's number.
type diary struct {
	info  *host.MachineInfo
	event int
	lines []string
}

func (d *diary) note(what ...any)            { d.lines = append(d.lines, fmt.Sprintln(what...)) }
func (d *diary) Now() time.Time              { return time.Unix(int64(d.event/50), 0) }
func (d *diary) Make(name string) string     { return fmt.Sprint(name, d.event) }
func (d *diary) Start(t host.Timer)          { d.note(t) }
func (d *diary) Stop(timer, key string)      { d.note("stop", timer, key) }
func (d *diary) Send(m host.Message)         { d.note(m.Name, m.Channel, m.To, m.Values, m.Data, m.Err == nil) }
func (d *diary) Do(e string, a []host.Value) { d.note(e, a) }
func (d *diary) Draw(name string) uint32 {
	return crc32.ChecksumIEEE(fmt.Append(nil, name, d.event)) % 3
}

func (d *diary) Ask(name string) host.Value {
	info := host.ValueInfo{Name: name, Type: "bool"}
	if i := slices.IndexFunc(d.info.Questions, func(q host.ValueInfo) bool { return q.Name == name }); i >= 0 {
		info = d.info.Questions[i]
	}
	return some(info, int(d.Draw(name)), 0)
}

// some returns the nth value of a type. Users come from a window that moves on, so that there are many in all.
func some(f host.ValueInfo, n, window int) host.Value {
	switch {
	case f.Options != nil:
		return host.Text(f.Name, f.Options[n%len(f.Options)])
	case f.Type == "identity" && n%3 == 0:
		return host.Text(f.Name, "self")
	case f.Type == "identity", f.Type == "opaque":
		return host.Text(f.Name, fmt.Sprint("user", window+n%3))
	case f.Type == "text":
		return host.Text(f.Name, "sip:fire@example.org")
	case f.Type == "bool":
		return host.Bool(f.Name, n%2 == 0)
	case f.Type == "duration":
		return host.Duration(f.Name, time.Duration(n%3)*time.Second)
	case f.Fields == nil:
		return host.Number(f.Name, int64(n%3))
	}
	var entry []host.Item
	for _, field := range f.Fields {
		v := some(field, n/2, window)
		entry = append(entry, host.Item{Name: v.Name, Present: v.Present, Number: v.Number, Text: v.Text})
	}
	return host.Value{Name: f.Name, Entries: [][]host.Item{entry}[:n%2]}
}

// The generated whole, the interpreter, and the interpreted pieces assembled all tell a host the same.
func TestThreeWaysToRunAWholeAgree(t *testing.T) {
	for name, generated := range map[string]host.Table{"mcptt-ue": mcpttue.HostedTable(), "mcvideo-ue": mcvideoue.HostedTable()} {
		whole, d := testenv.Must(tablefile.Load(name)), testenv.Must(host.Describe(generated))
		pieces := map[string]host.Table{}
		assembled := testenv.Must(assembly.New(whole, func(name string) host.Table {
			if pieces[name] == nil {
				pieces[name] = interpreted.New(testenv.Must(tablefile.Load(name)))
			}
			return pieces[name]
		}))
		info := &d.Machines[0]
		var machines []host.Machine
		var diaries []*diary
		for _, table := range []host.Table{generated, interpreted.New(whole), assembled} {
			diaries = append(diaries, &diary{info: info})
			machines = append(machines, testenv.Must(table.New("", "self", []host.Value{host.Number("groupFloor.ownSSRC", 1)}, diaries[len(diaries)-1])))
		}
		random, clauses := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
		for n := range 6000 {
			ev := anyEvent(random, d, n/20)
			for i, m := range machines {
				diaries[i].event, diaries[i].lines = n, nil
				can := m.Can(ev)
				fired, err := m.Step(ev)
				if strings.HasPrefix(name, "mcvideo") { // the keys of one timer are stopped in no set order
					slices.Sort(diaries[i].lines)
				}
				stored := info.Stored[n%len(info.Stored)].Name
				value, _ := m.Value(stored)
				if diaries[i].note(can, fired, err, value, m.State(info.Parts[n%len(info.Parts)].Name)); !slices.Equal(diaries[i].lines, diaries[0].lines) {
					t.Fatalf("%s, event %d, %v: the generated machine has\n%s\nand number %d has\n%s", name, n, ev, diaries[0].lines, i, diaries[i].lines)
				}
				for _, f := range fired {
					clauses[f.Clause] = true
				}
			}
		}
		if len(clauses) < 70 {
			t.Errorf("%s: only %d clauses fired", name, len(clauses))
		}
	}
}

func anyEvent(random *rand.Rand, d *host.Description, window int) (ev host.Event) {
	var fields []host.ValueInfo
	info, peer := d.Machines[0], some(host.ValueInfo{Type: "identity"}, 1+random.IntN(2), window).Text
	switch random.IntN(3) {
	case 0:
		in := info.Inputs[random.IntN(len(info.Inputs))]
		ev, fields = host.Event{Kind: in.Kind, Name: in.Name}, in.Values
	case 1:
		timer := info.Timers[random.IntN(len(info.Timers))]
		if ev = (host.Event{Kind: host.Expiry, Name: timer.Name}); timer.Keyed {
			ev.Peer = peer
		}
	default:
		ev = host.Event{Kind: host.Receive, Name: info.Receives[random.IntN(len(info.Receives))], Peer: peer}
		fields = d.Messages[slices.IndexFunc(d.Messages, func(m host.MessageInfo) bool { return m.Name == ev.Name })].Fields
		if strings.HasPrefix(ev.Name, "alert") || strings.HasSuffix(ev.Name, "MEDIA") || strings.HasSuffix(ev.Name, "GRANTED") || strings.HasSuffix(ev.Name, "TAKEN") {
			window, ev.Peer = 0, "user1" // these start a timer for each user, which holds its number
		}
	}
	for _, f := range fields {
		ev.Values = append(ev.Values, some(f, random.IntN(60), window))
	}
	return ev
}

func TestTheInterpreterRefusesOneIdentityTooMany(t *testing.T) {
	m := testenv.Must(interpreted.New(testenv.Must(tablefile.Load("mcptt-emergency-alert"))).New("", "self", nil, &diary{info: &host.MachineInfo{}}))
	alert := func(n int) error {
		_, err := m.Step(host.Event{Kind: host.Receive, Name: "ALERT", Values: []host.Value{host.Text("originator", fmt.Sprint(n))}})
		return err
	}
	for n := range interpreted.MostIdentities - 1 {
		testenv.Must(0, alert(n))
	}
	if err := alert(100); host.FaultOf(err) != host.Invalid || m.Running("TFE1", "100") {
		t.Errorf("got %v", err)
	}
	testenv.Must(m.Step(host.Event{Kind: host.Expiry, Name: "TFE1", Peer: "40"}))
	if err := alert(100); err != nil || !m.Running("TFE1", "100") || m.Running("TFE1", "40") {
		t.Errorf("a number that is free is not used again: %v", err)
	}
}
