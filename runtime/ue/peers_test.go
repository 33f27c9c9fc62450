package ue_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/floor"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

// from sends from a socket of host 1.
func (r *rig) from(socket, port uint16, data []byte) {
	source := netip.AddrPortFrom(netip.AddrFrom4([4]byte{198, 51, 100, 1}), socket)
	testenv.Must(0, r.network.Attach(source).Send(transport.Datagram{To: netip.AddrPortFrom(address, port), Data: data}))
	synctest.Wait()
}

func control(kind floor.Kind, ssrc uint32) []byte {
	return testenv.Must(floor.Message{Kind: kind, SSRC: ssrc, User: "alice"}.Marshal())
}

// noise packs frames of comfort noise, each holding its number, or NO_DATA for -1.
func noise(aligned bool, numbers ...int) (payload []byte) {
	pad, speech := map[bool]string{true: "00"}[aligned], ""
	bits := "1111" + pad + pad
	for i, n := range numbers {
		kind := 15
		if n >= 0 {
			kind, speech = 9, speech+fmt.Sprintf("%08b%032b", n, 0)
		}
		bits += fmt.Sprintf("%b%04b1%s", min(1, len(numbers)-1-i), kind, pad)
	}
	for i, bit := range bits + speech {
		if i%8 == 0 {
			payload = append(payload, 0)
		}
		payload[i/8] |= byte(bit-'0') << (7 - i%8)
	}
	return payload
}

// rtpPacket has a contributor, an extension and padding, by the bits of extras.
func rtpPacket(extras int, payloadType byte, sequence uint16, timestamp, ssrc uint32, payload []byte) []byte {
	p := binary.BigEndian.AppendUint16([]byte{0x80, payloadType}, sequence)
	p = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(p, timestamp), ssrc)
	if extras&1 != 0 {
		p = append(p, "csrc"...)
		p[0] |= 1
	}
	if extras&2 != 0 {
		p = append(p, "\xBE\xDE\x00\x01\x10a\x00\x00"...)
		p[0] |= 0x10
	}
	if p = append(p, payload...); extras&4 != 0 {
		p = append(p, 0, 0, 3)
		p[0] |= 0x20
	}
	return p
}

// A sender uses the freedom that the RFCs and TS 24.380 give it. Each frame is heard once.
func TestEveryLawfulSenderIsHeard(t *testing.T) {
	for seed := range uint64(100) {
		simulate(t, func(r *rig) {
			random := rand.New(rand.NewPCG(seed, 1))
			pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
			socket := func() uint16 { return uint16(4000 + random.IntN(2)) }
			bob, controlSocket, controlPort := r.start("bob", ue.Config{}), socket(), uint16(5004+4*random.IntN(2))
			sdp := strings.NewReplacer("t=", pick("", "b=XY:30\r\n")+"t=", "5008", fmt.Sprint(controlPort),
				"96\r\n", "0 96 97 101\r\na=fmtp:97 octet-align=1\r\na=rtpmap:101 telephone-event/8000\r\n"+pick("", "a=ssrc:1 cname:a\r\n")).Replace(body)
			r.from(4000, ue.Port, broadcast(1, "alice", fire, sdp))
			ownSSRC, trailer := uint32(100*random.IntN(2)), pick("", "\x00\x00\x00\x01ZZZZZZZZZZ")
			floorMessage := func(kind floor.Kind, ssrc uint32) {
				data := append(control(kind, max(ssrc, ownSSRC)), pick("", "\xC0\x00\x01a", "\x63\x02ab", "\x0D\x01a\x00")...)
				data[0], data[3] = data[0]|byte(random.IntN(2)<<4), byte(len(data)/4-1)
				r.from(controlSocket, controlPort, slices.Concat([]byte(pick("", "\x80\xC9\x00\x01ssrc")), data, []byte(trailer)))
			}
			const bursts, frames = 3, 25
			for burst := range bursts {
				ssrc, sequence, epoch, mediaSocket := uint32(1+burst), uint16(random.Uint32()), random.Uint32(), socket()
				floorMessage(floor.Granted, ssrc)
				back := random.IntN(4) // each packet also holds the frame this far back
				for i := range frames {
					numbers := []int{burst*frames + i}
					if back > 0 && i >= back {
						numbers = slices.Concat([]int{numbers[0] - back}, slices.Repeat([]int{-1}, back-1), numbers)
					}
					aligned := random.IntN(2)
					p := rtpPacket(random.IntN(8), byte(96+aligned), sequence, epoch+uint32(320*(i+1-len(numbers))), ssrc, noise(aligned == 1, numbers...))
					if lost := back > 0 && i == 10; !lost {
						r.from(mediaSocket, 5004, p)
					}
					switch sequence++; random.IntN(8) {
					case 0:
						r.from(mediaSocket, 5004, []byte(pick("", "\x00\x01\x00\x00\x21\x12\xA4\x42twelveoctets", "\x80\xC9\x00\x01ssrc")))
					case 1: // padding alone
						r.from(mediaSocket, 5004, rtpPacket(4, 96, sequence, epoch+uint32(320*i), ssrc, nil))
						sequence++
					case 2:
						r.from(mediaSocket, 5004, rtpPacket(0, 101, sequence, epoch+uint32(320*i), ssrc, []byte{1, 0, 0, 0}))
						sequence++
					}
					time.Sleep(20 * time.Millisecond)
				}
				if random.IntN(3) > 0 {
					floorMessage(floor.Release, ssrc)
				}
				time.Sleep(time.Duration(random.IntN(6000)) * time.Millisecond)
			}
			r.from(4000, ue.Port, end(1, "alice", fire))
			var heard, want []byte
			last := -time.Second
			for _, f := range bob.frames(fire) {
				if heard = append(heard, f.Data[min(1, len(f.Data)-1)]); f.Time < last+20*time.Millisecond {
					r.Errorf("seed %d: a frame at %v after one at %v", seed, f.Time, last)
				}
				last = f.Time
			}
			for n := range byte(bursts * frames) {
				want = append(want, n)
			}
			if d := bob.Discards(); !bytes.Equal(heard, want) || d[ue.Malformed]+d[ue.NotOriginator]+d[ue.Late] > 0 {
				r.Errorf("seed %d: heard %v, discarded %v", seed, heard, d)
			}
		})
	}
}

func TestANewSSRCIsHeardAfterSilence(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", ue.Config{})
		r.from(4000, ue.Port, broadcast(1, "alice", fire, body))
		r.from(4000, 5004, packet(1, 0))
		r.from(4000, 5004, packet(2, 0))
		time.Sleep(5 * time.Second)
		r.from(4009, 5004, packet(3, 0)) // another UE of that host
		r.from(4000, 5004, packet(2, 1))
		if heard := bob.frames(fire); len(heard) != 2 || heard[1].Time != 5*time.Second || bob.Discards()[ue.NotOriginator] != 2 {
			r.Errorf("heard %v, discarded %v", heard, bob.Discards())
		}
	})
}

func TestARestartedSenderDoesNotSteerItsOldCall(t *testing.T) {
	for name, c := range map[string]struct {
		socket    uint16
		announced bool
	}{"a new socket": {4001, true}, "its old socket": {4000, true}, "its announcement lost": {4001, false}} {
		simulate(t, func(r *rig) {
			bob := r.start("bob", ue.Config{})
			r.from(4000, ue.Port, broadcast(1, "alice", fire, body))
			r.from(4000, 5008, control(floor.Granted, 1))
			r.from(4000, 5004, packet(1, 0))
			if c.announced {
				r.from(c.socket, ue.Port, broadcast(2, "alice", fire, body))
			}
			r.from(c.socket, 5008, control(floor.Granted, 2))
			r.from(c.socket, 5004, packet(2, 0))
			r.from(c.socket, 5008, control(floor.Release, 2))
			if s := testenv.Must(bob.Status(fire)); s.Floor != "O: has no permission" || len(bob.frames(fire)) != 1 || bob.Discards()[ue.NotOriginator] != 3 {
				r.Errorf("%s: %+v, discarded %v", name, s, bob.Discards())
			}
		})
	}
}

func TestAnotherGroupsCallDoesNotFillASilence(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", ue.Config{})
		r.from(4000, ue.Port, broadcast(1, "alice", fire, body))
		r.from(4000, 5004, packet(1, 0))
		r.from(4000, 5008, control(floor.Release, 1))
		r.from(4000, ue.Port, broadcast(2, "alice", "sip:police", body))
		r.from(4000, 5008, control(floor.Granted, 2))
		r.from(4000, 5004, packet(2, 0))
		during := len(bob.frames(fire))
		r.from(4000, ue.Port, end(2, "alice", "sip:police"))
		r.from(4000, 5008, control(floor.Granted, 3))
		r.from(4000, 5004, packet(3, 0))
		if after := len(bob.frames(fire)); during != 1 || after != 1 {
			r.Errorf("heard %d frames, and %d once the other call was over", during, after)
		}
	})
}

func TestOnlyAReservedCallTypeIsDiscarded(t *testing.T) {
	for callType := range byte(9) {
		simulate(t, func(r *rig) {
			bob := r.start("bob", ue.Config{})
			r.from(4000, ue.Port, withLengths([]byte{6, 0, 1, callType}, "alice", fire, body))
			if s := testenv.Must(bob.Status(fire)); (s.State == "B2") != (callType >= 1 && callType <= 6) {
				r.Errorf("call type %d leads to %s", callType, s.State)
			}
		})
	}
}

func TestATimerPastItsMaximumIsObeyedWithAWarning(t *testing.T) {
	for table, warnings := range map[string]int{"mcptt-broadcast": 4, "mcptt-broadcast-hardened": 4, "mcvideo-broadcast": 3, "mcvideo-broadcast-aligned": 3} {
		simulate(t, func(r *rig) {
			timers := map[string]time.Duration{"TFB1": 600 * time.Second, "TFB2": 10 * time.Second, "TFB3": time.Minute, "T203": 6 * time.Second}
			r.start("bob", ue.Config{Table: table, Timers: timers}).want("")
			for name := range timers {
				timers[name] += time.Second
			}
			alice := r.start("alice", ue.Config{Table: table, Timers: timers})
			if e := alice.want(strings.TrimSpace(strings.Repeat("warning ", warnings))); !strings.Contains(e[0].Text, "TFB1 is set to 601 s, past its maximum of 600 s") {
				r.Error(e[0].Text)
			}
			testenv.Must(0, alice.Call(fire))
			time.Sleep(11*time.Second - 1)
			alice.want("B2.1")
			time.Sleep(time.Nanosecond)
			alice.want("B2.9")
		})
	}
}

func TestProtectionIsNamed(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", ue.Config{})
		r.from(4000, ue.Port, broadcast(1, "alice", fire, body))
		r.from(4000, 5008, append(control(floor.Release, 1), "\x80\x00\x00\x01ZZZZZZZZZZ"...))
		r.from(4000, 5004, append(packet(1, 0), "ZZZZZZZZZZ"...))
		if e, d := bob.want("B2.2 warning discarded discarded"), bob.Discards(); !strings.Contains(e[1].Text, "protected by SRTCP") || len(d) != 1 || d[ue.Protected] != 2 {
			r.Errorf("%+v, discarded %v", e, d)
		}
	})
}

func TestEveryWayToPackAPicture(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", ue.Config{Service: ue.MCVideo})
		// Video shares the port of speech. The sets are an SPS and two PPSs, the last unpadded.
		sdp := body + "m=video 5004 RTP/AVP 98 77\r\na=rtpmap:77 H264/90000\r\na=fmtp:77 packetization-mode=1; sprop-parameter-sets=Z0IAHoA=,aIA=,aEA\r\n"
		r.from(4000, ue.Port, withLengths([]byte{0x16, 0x86, 0, 1, 2}, "alice", fire, sdp))
		for i, payload := range []string{"\x78\x00\x02\x06a\x00\x02\x06b", "\x1Eignored", "\x7C\x85", "\x7C\x05key", "\x7C\x45"} {
			r.from(4000, 5004, rtpPacket(i, byte(77+i/4<<7), uint16(i), 0, 7, []byte(payload)))
		}
		want := strings.ReplaceAll("|\x67\x42\x00\x1E\x80|\x68\x80|\x68\x40|\x06a|\x06b|\x65key", "|", "\x00\x00\x00\x01")
		if heard := bob.frames(fire); len(heard) != 1 || string(heard[0].Data) != want || len(bob.Discards()) > 0 {
			r.Errorf("heard %v, discarded %v", heard, bob.Discards())
		}
	})
}

func TestNoDataIsNotSent(t *testing.T) {
	path, frame := filepath.Join(t.TempDir(), "pause.awb"), "\x04"+strings.Repeat("\x00", 17)
	testenv.Must(0, os.WriteFile(path, []byte("#!AMR-WB\n"+frame+"\x7C\x7C\x7C"+frame), 0o644))
	simulate(t, func(r *rig) {
		testenv.Must(0, r.start("alice", ue.Config{}).Call(fire, testenv.Must(media.File(path, 0))))
		time.Sleep(time.Second)
		sent := slices.DeleteFunc(r.wire(), func(d transport.Datagram) bool { return d.To.Port() != 5004 })
		if len(sent) != 2 {
			r.Fatalf("sent %d packets", len(sent))
		}
		a, b, order := sent[0].Data, sent[1].Data, binary.BigEndian
		if order.Uint16(b[2:])-order.Uint16(a[2:]) != 1 || order.Uint32(b[4:])-order.Uint32(a[4:]) != 4*320 || b[1]&0x80 == 0 {
			r.Errorf("sent %x and %x", a, b)
		}
	})
}

func TestTheOfferNamesItsParameters(t *testing.T) {
	simulate(t, func(r *rig) {
		video := testenv.Must(os.ReadFile("../testdata/video.h264"))
		profile := video[bytes.Index(video, []byte{0, 0, 1, 0x67})+4:][:3]
		testenv.Must(0, r.start("alice", ue.Config{Service: ue.MCVideo}).Call(fire, testenv.Must(media.File("../testdata/video.h264", 0))))
		if sent := string(r.wire()[0].Data); !strings.Contains(sent, fmt.Sprintf("profile-level-id=%x;", profile)) || !strings.Contains(sent, "a=fmtp:MCVideo mc_priority=5\r\n") {
			r.Errorf("sent %q", sent)
		}
	})
}
