package declared

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/docfile/docxtest"
	"example.com/shall/internal/text/outline"
)

// listing makes the paragraphs of a drawing.
func listing(lines ...string) (xml string) {
	for _, l := range lines {
		xml += `<w:p><w:pPr><w:pStyle w:val="PL"/></w:pPr><w:r><w:t>` + html.EscapeString(l) + "</w:t></w:r></w:p>"
	}
	return xml
}

func items(lines ...string) string {
	return strings.ReplaceAll(listing(lines...), `"PL"`, `"B10"`)
}

var text, table = docxtest.Body, docxtest.Table

const heads = "IEI|Information Element|Type/Reference|Presence|Format|Length"

var pager = text("9.1 Messages\n9.1.1 General\nEach is transported in a MONP MCPAGE MESSAGE CARRIER message.\n9.1.2 AREA PAGE REQUEST message\n9.1.2.1 Definition") +
	table(heads, "|Request message identity|Message type 9.2.1|M|V|1", "|Page identifier|Page identifier 9.2.2|M|V|2", "|Tone|Tone 9.2.2|M|V|1",
		"|Page start time|Time 9.2.4|M|V|5", "|Ring interval|Ring interval 9.2.5|M|V|2", "|MCPage user ID of the caller|MCPage user ID 9.2.6|M|LV-E|3-x",
		"80|Urgent indication|Flag 9.2.7|O|T|1", "#7A|Place|Place 9.2.8|O|TLV-E|4-x", "20|Second tone|Tone 9.2.3|O|TV|2") +
	text("9.1.3 AREA PAGE ANSWER message") + table(heads, "|Answer message identity|Message type 9.2.1|M|V|1", "|MCPage group ID|Group 9.2.9|M|LV|2-x") +
	text("9.1.4 AREA PAGE END message") + table(heads, "|End message identity|Message type 9.2.1|M|V|1", "9-|Tone|Tone 9.2.3|O|TV|1") +
	text("9.2 Coding\n9.2.1 Message type") + table("8|7|6|5|4|3|2|1||", "1|0|0|0|0|0|0|1||AREA PAGE REQUEST", "1|0|0|0|0|0|1|0||PAGE AREA ANSWER", "1|0|0|0|0|0|1|1||AREA PAGE END") +
	text("9.2.2 Page identifier\nThis number uniquely identifies a page.\n9.2.3 Tone") + table("0|0|0|0|0|0|0|1||LOUD BELL", "0|0|0|0|0|0|1|0||Reserved", "0|0|0|0|0|1|0|0||HUM") +
	text("9.2.4 Time\nIt counts seconds since 1970.\n9.2.5 Ring interval\nIt is the gap (milliseconds) between rings.\nB.1 Timers") +
	table("Timer|Timer value|On expiry", `TP1 (ring)|Default value: 1,5 seconds Maximum value: 2 minutes Set by the "/<x>/Page/TP1" leaf node.|Ring`,
		"Timer TP2 (rest)|Calculated. See clause 7.1.1.|Rest", "TP3|Default value: 3 fortnights|", "NOTE: None.") +
	table("Counter|Upper Limit|Associated timer", "CP1 (rings)|Default value: 4. Taken from the <max-rings> element.|TP1 (ring)")

var turns = text("8.2 Turn control\n8.2.1 Messages") + table("Message name|Subtype|Reference", "Turn Request|00000|Clause 8.2.3", "Turn Given|x0001|Clause 8.2.4", "Turn Refused|x0011|Clause 8.2.9") +
	text("8.2.2 Fields\n8.2.2.1 List") + table("Field name|Field ID|Binary|Reference", "Turn Rank|000|00000000|Clause 8.2.2.2", "Refusal Cause|002|00000011|Clause 8.2.2.3",
	"User ID|006|00000110|Clause 8.2.2.4", "Line Size|007|00000111|Clause 8.2.2.5", "Turn Marks|013|00001101|Clause 8.2.2.6", "Line Info|003|00000011|Clause 8.2.2.7") +
	text("8.2.2.2 Turn Rank field") + listing("|ID             |length         |rank           |spare          |") +
	text("The <Turn Rank field ID> value is listed above.\nThe <Turn Rank length> value has the value '2'.\nThe <Turn Rank> value is an 8 bit number.\n8.2.2.3 Refusal Cause field") +
	listing("|ID |length |cause |", ": phrase :") + text("The <Refusal Cause length> value counts octets.\nThe <Refusal Cause> value is a 16 bit number.\nThe <Refusal Phrase> value is free.\n8.2.2.4 User ID field") +
	listing("|ID |length |user :") + text("The <User ID length> value counts octets.\nThe <User ID> value is a URI.\n8.2.2.5 Line Size field\nThe <Line Size length> value has the value '2'.\nThe <Line Size> value is a number.") +
	text("8.2.2.6 Turn Marks field\nThe <Turn Marks length> value has the value '2'.\nThe <Turn Marks> value is a 16 bit map:") + items("A = Quiet turn", "C = Loud turn (NOTE)") +
	text("8.2.2.7 Line Info field\nThe <Line Info length> value has the value '2'.\nThe <Line Position> value is a number.\nThe <Line Rank> value is coded as the <Turn Rank> value in clause 8.2.2.2.") +
	text("8.2.3 Turn Request message") + listing("| SSRC of the asker |", "| name=TURN |", "| Turn Rank field |", "| Turn control Marks field |", "| Colour field |") +
	text("8.2.4 Turn Given message") + listing("| SSRC |", "| name=TURN |", "| Line Size field |", "| Waiting User ID field |", "| Line Info field |") +
	text("For each who waits these fields follow:\n1) the Waiting User ID field; and\n2) the Line Info field.\nWaiting User ID:\nIt is coded as in clause 8.2.2.4.") +
	text("8.2.5 Turn Refused message\n8.2.5.1 General") + listing("| SSRC |", "| name=TURN |", "| Refusal Cause field |") + text("8.2.5.2 Causes\nCause #1 - Line is full\nCause#255 - Other")

func read(t *testing.T, data []byte) *Document {
	t.Helper()
	docs, err := docfile.Read("doc", data, docfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Read(outline.Parse(docs[0].Paragraphs))
}

func sections(d *Document) string {
	return string(yamltree.Format(newMapping(false).node("types", d.TypesYAML()).node("records", d.RecordsYAML()).node("messages", d.MessagesYAML()).done()))
}

func wantAll(t *testing.T, got string, wants ...string) {
	t.Helper()
	flat := strings.Join(strings.Fields(got), " ")
	for _, want := range wants {
		if !strings.Contains(flat, want) {
			t.Errorf("no %q in\n%s", want, got)
			got = "the above"
		}
	}
}

func TestElements(t *testing.T) {
	d := read(t, docxtest.File(pager))
	if got := sections(d.Select(d.Messages...)); strings.Contains(got, "header") {
		t.Errorf("a codec lacks its carrier:\n%s", got)
	}
	d.LearnCarrier(&model.Table{Messages: []*model.Message{{Decl: model.Decl{Title: "AREA PAGE REQUEST"}, Header: []byte{0x17, 0x81}}}})
	wantAll(t, sections(d.Select(d.Messages...)), "Tone: LOUD_BELL: 1 HUM: 4", `REQUEST: title: AREA PAGE REQUEST header: "17 81"`,
		"pageID: {type: token, wire: V 2,", "tone: {type: Tone, wire: V 1,", "pageStartTime: {type: time, wire: V 5,", "ringInterval: {type: duration, wire: V 2, unit: 1ms,",
		"caller: {type: identity, wire: LV-E,", "urgent: {type: bool, id: 0x80, wire: T,", "place: {type: opaque, id: 0x7a, wire: TLV-E,", "secondTone: {type: Tone, id: 0x20, wire: TV 1,",
		`header: "17 82" fields: groupID: {type: text, wire: LV,`, "END: title: AREA PAGE END fields: tone: {type: Tone, optional: true,")
	wantAll(t, fmt.Sprint(d.Remarks), "refers to clause 9.2.2 for its Tone, which is in clause 9.2.3", "is called PAGE AREA ANSWER", "cannot lay out its Tone (9- O TV 1)")
}

func TestLayoutThatCannotBeDecodedIsAFault(t *testing.T) {
	for row, want := range map[string]string{"80|Echo|Flag|O|T|1": "has the IEI of its Urgent", "|Size|Size|M|V|1": "comes after the optional Urgent"} {
		d := read(t, docxtest.File(text("9.1 PING message")+table(heads, "|Identity|Message type 9.2|M|V|1", "80|Urgent|Flag|O|T|1", row)+
			text("9.2 Message type")+table("0|0|0|1|PING")))
		if wantAll(t, fmt.Sprint(d.Remarks), want); loads(t, d).Messages[0].Header != nil {
			t.Errorf("%s: it has a codec", row)
		}
	}
}

func TestTimersAndCounters(t *testing.T) {
	d := read(t, docxtest.File(pager))
	got := fmt.Sprint(*d.Timer("TP1"), *d.Timer("TP2"), *d.Timer("TP3"), *d.Counter("CP1"))
	if want := "{TP1 ring B.1 1.5s 2m0s [Page/TP1] } {TP2 rest B.1 0s 0s [] 7.1.1} {TP3  B.1 0s 0s [] } {CP1 rings B.1 4 [max-rings] TP1}"; got != want {
		t.Errorf("got %s", got)
	}
	wantAll(t, fmt.Sprint(d.Remarks), `"Default value: 3 fortnights" is not read`)
	wantAll(t, string(yamltree.Format(newMapping(false).node("t", d.Timer("TP1").YAML()).node("c", d.Counter("CP1").YAML()).done())),
		"{purpose: ring, default: 1.5s, maximum: 120s, setting: Page/TP1}", "{purpose: rings, limit: 4, setting: max-rings}")
}

func TestPackets(t *testing.T) {
	d := read(t, docxtest.File(turns))
	wantAll(t, sections(d.Select(d.Messages...)), "rtcp: {name: TURN, subtype: 0}", "rtcp: {name: TURN, subtype: 3, ack: true}", "ssrc: {type: ordered token 32, wire: SSRC,",
		"rank: {type: int, id: 0, wire: V 1, spare: 1, optional: true,", "quiet: {type: bool, id: 13, wire: V 2, mask: 0x8000,", "loud: {type: bool, id: 13, wire: V 2, mask: 0x2000,",
		"line: {type: list of 8 LineEntry, id: 7, wire: V 2,", "key: waitingUser", "linePosition: {type: position, id: 3, wire: V 1,", "lineRank: {type: int, id: 3, wire: V 1,",
		"refusalCause: {type: RefusedCause, id: 2, wire: V 2,", "refusalPhrase: {type: text, id: 2, wire: V,", "LINE_FULL: {code: 1, title: Line is full} OTHER: 255")
	wantAll(t, fmt.Sprint(d.Remarks), "2 in decimal and 3 in binary", "the Colour field of Turn Request has no field ID")
}

// published reads each of 3GPP's files.
func published(t *testing.T, each func(t *testing.T, spec string, d *Document)) {
	if os.Getenv("SHALL_SOURCES") == "" {
		t.Skip("SHALL_SOURCES is not set")
	}
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("SHALL_SOURCES"), "..", "specs", "*.docx"))
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			each(t, filepath.Base(path)[:5], read(t, data))
		})
	}
}

func TestPublished(t *testing.T) {
	published(t, func(t *testing.T, spec string, d *Document) {
		d.LearnCarrier(&model.Table{Messages: []*model.Message{{Decl: model.Decl{Title: "GROUP CALL BROADCAST"}, Header: []byte{0x16, 0x86}}}})
		wantAll(t, sections(d.Select(d.Messages...))+fmt.Sprint(*d.Timers[len(d.Timers)/2], *d.Counters[0]), map[string][]string{
			"24379": {`title: GROUP CALL ANNOUNCEMENT header: "02"`, "confirmMode: {type: bool, id: 0x80, wire: T,", "callStartTime: {type: time, wire: V 5,", `header: "0f"`},
			"24281": {`title: GROUP CALL ANNOUNCEMENT header: "16 82"`, "reason: {type: Reason, id: 0x20, wire: TV 1,"},
			"24380": {"{name: MCPT, subtype: 9, ack: true}", "queue: {type: list of 8 QueueEntry, id: 7,", "broadcastGroupCall: {type: bool, id: 13, wire: V 2, mask: 0x4000,"},
			"24581": {"{name: MCV1, subtype: 4, ack: true}", "queue: {type: list of 8 QueueEntry, id: 7,"},
		}[spec]...)
		loads(t, d)
	})
}

// loads puts all of a document's declarations in a table.
func loads(t *testing.T, d *Document) *model.Table {
	t.Helper()
	timers, counters := newMapping(false), newMapping(false)
	for _, timer := range d.Timers {
		timers.node(timer.Name, timer.YAML())
	}
	for _, c := range d.Counters {
		counters.node(c.Name, c.YAML())
	}
	machine := newMapping(false).node("states", newMapping(true).text("S1", "idle").done()).node("timers", timers.done()).node("counters", counters.done())
	yaml := "format: 1\nname: all\n" + sections(d.Select(d.Messages...)) + string(yamltree.Format(newMapping(false).node("machines", newMapping(false).node("ue", machine.done()).done()).done()))
	table, err := tablefile.ParseLenient("all.yaml", []byte(yaml))
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestDeclarationsLoad(t *testing.T) {
	for _, body := range []string{strings.Replace(pager, "transported", "sent", 1), turns} {
		if table := loads(t, read(t, docxtest.File(body))); len(table.Messages) != 3 || table.Messages[0].Header == nil && table.Messages[0].RTCP == nil {
			t.Errorf("got %v", table.Messages)
		}
	}
}
