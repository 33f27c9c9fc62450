package generated_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/generated/mcpttfloor"
	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/table/describe"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/wire/codec"
	"example.com/shall/runtime/host"
)

func TestEveryTableCanBeHosted(t *testing.T) {
	for _, name := range tablefile.Builtin() {
		t.Run(name, func(t *testing.T) {
			if builtin[name] == nil {
				t.Fatal("it has no generated package; run go generate ./...")
			}
			tbl, hosted := testenv.Table(t, name), builtin[name]
			if d, err := host.Describe(hosted); err != nil || !reflect.DeepEqual(d, describe.Table(tbl)) {
				t.Errorf("its description is not the table's: %v", err)
			}
			if err := lockstep.ScrambleHosted(hosted, tbl, 1, 15); err != nil {
				t.Error(err)
			}
			survivesFuzzing(t, tbl, hosted)
		})
	}
}

// full returns values for all of some fields.
func full(fields []host.ValueInfo, n int) (values []host.Value) {
	for _, f := range fields {
		v := host.Number(f.Name, int64(n))
		switch {
		case f.Options != nil:
			v = host.Text(f.Name, f.Options[0])
		case f.Type == "identity", f.Type == "text", f.Type == "opaque":
			v = host.Text(f.Name, fmt.Sprint("sip:", f.Name, n))
		case f.Type == "duration":
			v = host.Duration(f.Name, 3*time.Second)
		case f.Fields != nil:
			v = host.Value{Name: f.Name, Present: true, Entries: make([][]host.Item, 2)}
			for i := range v.Entries {
				for _, item := range full(f.Fields, 3-i) {
					v.Entries[i] = append(v.Entries[i], host.Item{Name: item.Name, Present: true, Number: item.Number, Text: item.Text})
				}
			}
		}
		values = append(values, v)
	}
	return values
}

// survivesFuzzing damages each message. What is still accepted must mean the same to a
// table that is loaded at run time, and again when it has been encoded.
func survivesFuzzing(t *testing.T, tbl *model.Table, hosted host.Table) {
	rng, loaded := rand.New(rand.NewPCG(1, 0)), codec.New(tbl)
	for _, msg := range describe.Table(tbl).Messages {
		good, err := hosted.Encode(host.Event{Name: msg.Name, Values: full(msg.Fields, 1)})
		if msg.Framing == host.NoCodec && host.FaultOf(err) == host.UnknownMessage {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		for round := range 300 {
			data := bytes.Clone(good)
			for range min(round, 1+rng.IntN(3)) {
				switch at := rng.IntN(len(data) + 1); rng.IntN(6) {
				case 0:
					data = data[:at]
				case 1:
					data = slices.Insert(data, at, good[rng.IntN(len(good)):]...)
				default:
					copy(data[at:], []byte{byte(rng.IntN(256) >> rng.IntN(8))})
				}
			}
			ev, rest, err := hosted.Decode(msg.Channel, data)
			if ev2, rest2, err2 := loaded.Decode(msg.Channel, data); !reflect.DeepEqual(ev, ev2) || !bytes.Equal(rest, rest2) || host.FaultOf(err) != host.FaultOf(err2) {
				t.Fatalf("% x is %v, %v when generated and %v, %v when loaded", data, ev, err, ev2, err2)
			}
			if err != nil {
				if host.FaultOf(err) == "" || round == 0 {
					t.Fatalf("% x gives %v", data, err)
				}
				continue
			}
			wire, err := hosted.Encode(ev)
			if back, _, _ := hosted.Decode(msg.Channel, wire); err != nil || !reflect.DeepEqual(back, ev) || round == 0 && !bytes.Equal(wire, good) {
				t.Fatalf("% x is %v, which gives % x, %v, which is %v", data, ev, wire, err, back)
			}
		}
	}
}

// mute is a host that does nothing, and gives one answer to everything.
type mute struct{ answer func(string) host.Value }

func (mute) Now() time.Time            { return time.Unix(1, 0) }
func (mute) Draw(string) uint32        { return 1 }
func (mute) Make(string) string        { return "made" }
func (m mute) Ask(q string) host.Value { return m.answer(q) }
func (mute) Start(host.Timer)          {}
func (mute) Stop(_, _ string)          {}
func (mute) Send(host.Message)         {}
func (mute) Do(string, []host.Value)   {}

func TestAHostIsToldWhatTheTableLacks(t *testing.T) {
	table, env := mcpttfloor.HostedTable(), mute{func(q string) host.Value { return host.Text(q, "maybe") }}
	step := func(ev host.Event) error {
		_, err := testenv.Must(table.New("", alice, nil, env)).Step(ev)
		return err
	}
	open := func(machine string, config ...host.Value) error {
		_, err := table.New(machine, alice, config, env)
		return err
	}
	for want, err := range map[string]error{
		`no machine "nobody"`:                 open("nobody"),
		`nothing here is called "colour"`:     open("", host.Bool("colour", true)),
		`no event "user dance"`:               step(host.Event{Kind: host.User, Name: "dance"}),
		`ssrc: invalid value: -1 does not`:    step(host.Event{Kind: host.Receive, Name: "MEDIA", Values: []host.Value{host.Number("ssrc", -1)}}),
		`cause: invalid value: "NONE" is not`: step(host.Event{Kind: host.Receive, Name: "DENY", Values: []host.Value{host.Text("cause", "NONE")}}),
		`a value of another type`:             step(host.Event{Kind: host.Signal, Name: "originate"}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
