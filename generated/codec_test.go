package generated_test

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"errors"
	"os"
	"strings"
	"testing"

	ptt "example.com/shall/generated/mcpttbroadcast"
	hardened "example.com/shall/generated/mcpttbroadcasthardened"
	video "example.com/shall/generated/mcvideobroadcast"
	aligned "example.com/shall/generated/mcvideobroadcastaligned"
)

const alice, bob, group = "sip:alice@example.org", "sip:bob@example.org", "sip:fire@example.org"

func announcement() *ptt.Broadcast {
	return &ptt.Broadcast{CallID: ptt.NewToken(0x1234), CallType: ptt.CallTypeBroadcastGroupCall, Originator: alice, GroupID: group, SDP: "v=0"}
}

func vector(t *testing.T, name string) []byte {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".hex")
	if err != nil {
		t.Fatal(err)
	}
	data, err := hex.DecodeString(strings.TrimSpace(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// checkVectors also shows that one function can serve all four packages.
func checkVectors[M encoding.BinaryMarshaler](t *testing.T, service, other string, decode func([]byte) (M, error), truncated, unknown error) {
	for _, kind := range []string{"broadcast", "end"} {
		data := vector(t, service+"-"+kind)
		for _, trailer := range []string{"", "\x7f\x01optional"} {
			msg, err := decode(append(bytes.Clone(data), trailer...))
			if err != nil {
				t.Fatal(err)
			}
			fields := any(msg).(interface {
				Trigger() string
				GetCallID() (uint16, bool)
				GetOriginator() string
				GetGroupID() string
			})
			id, _ := fields.GetCallID()
			if fields.Trigger() != "receive "+strings.ToUpper(kind) || id != 0x1234 || fields.GetOriginator() != alice || fields.GetGroupID() != group {
				t.Errorf("%s decodes to %v", kind, msg)
			}
			if back, err := msg.MarshalBinary(); err != nil || !bytes.Equal(back, data) {
				t.Errorf("%s encodes to % x, %v; want % x", kind, back, err, data)
			}
		}
		for n := range data {
			if _, err := decode(data[:n]); !errors.Is(err, truncated) && (n > 1 || !errors.Is(err, unknown)) {
				t.Errorf("the first %d octets of %s give %v", n, kind, err)
			}
		}
		if _, err := decode(vector(t, other+"-"+kind)); !errors.Is(err, unknown) {
			t.Errorf("the other service's %s gives %v", kind, err)
		}
	}
}

func TestVectorsRoundTrip(t *testing.T) {
	t.Run("mcptt", func(t *testing.T) {
		checkVectors(t, "ptt", "video", ptt.Decode, ptt.ErrTruncated, ptt.ErrUnknownMessage)
	})
	t.Run("hardened", func(t *testing.T) {
		checkVectors(t, "ptt", "video", hardened.Decode, hardened.ErrTruncated, hardened.ErrUnknownMessage)
	})
	t.Run("mcvideo", func(t *testing.T) {
		checkVectors(t, "video", "ptt", video.Decode, video.ErrTruncated, video.ErrUnknownMessage)
	})
	t.Run("aligned", func(t *testing.T) {
		checkVectors(t, "video", "ptt", aligned.Decode, aligned.ErrTruncated, aligned.ErrUnknownMessage)
	})
}

func TestDecodeSaysWhatIsWrong(t *testing.T) {
	for data, want := range map[string]string{
		"":                                  "unknown message: it starts []",
		"\x01\x02\x03\x04\x05":              "unknown message: it starts [01 02 03 04]",
		"\x06\x12\x34\x09":                  "BROADCAST.callType: invalid value: code 9 is reserved",
		"\x07\x12\x34\x00\x00":              "END.groupID: invalid value: it is empty",
		"\x07\x12\x34\xff\xffg":             "END.groupID: truncated: needs 65535 octets, and 1 remain",
		"\x07\x12\x34\x00\x01g\x00\x01\xff": "END.originator: invalid value: it is not UTF-8",
	} {
		if msg, err := ptt.Decode([]byte(data)); msg != nil || err == nil || err.Error() != want {
			t.Errorf("% x gives %v, %v; want %s", data, msg, err, want)
		}
	}
	msg := announcement()
	if err := msg.UnmarshalBinary([]byte("\x06\x00\x01\x02")); err == nil || *msg != *announcement() {
		t.Errorf("a failed read gave %v and left %v", err, msg)
	}
}

func TestEncodeRefusesWhatDoesNotFit(t *testing.T) {
	for field, spoil := range map[string]func(*ptt.Broadcast){
		"callID":     func(m *ptt.Broadcast) { m.CallID = ptt.Token{} },
		"callType":   func(m *ptt.Broadcast) { m.CallType = 7 },
		"originator": func(m *ptt.Broadcast) { m.Originator = "" },
		"groupID":    func(m *ptt.Broadcast) { m.GroupID = "\xff" },
		"sdp":        func(m *ptt.Broadcast) { m.SDP = strings.Repeat("x", 1<<16) },
	} {
		msg := announcement()
		spoil(msg)
		if data, err := msg.MarshalBinary(); data != nil || !errors.Is(err, ptt.ErrInvalid) || !strings.HasPrefix(err.Error(), "BROADCAST."+field) {
			t.Errorf("a bad %s gives %d octets, %v", field, len(data), err)
		}
	}
}
