package model

import (
	"slices"
	"testing"
)

func TestAbsentIsNotZero(t *testing.T) {
	token, zero := Type{Kind: Token}, NewToken(0, false)
	if zero.Number() != 0 || !token.Equal(zero, zero) || token.Equal(zero, 0) || token.Equal(0, 0) {
		t.Error("token 0 must equal itself, and the absent token nothing")
	}
	if !(Type{Kind: Int}).Equal(0, 0) {
		t.Error("the int 0 is not absent")
	}
}

func TestOnlyCollidingDrawsAreEqual(t *testing.T) {
	token := Type{Kind: Token}
	if !token.Equal(NewToken(0, true), NewToken(1, true)) || token.Equal(NewToken(0, true), NewToken(1, false)) || token.Equal(NewToken(0, false), NewToken(1, false)) {
		t.Error("wrong equality of tokens")
	}
}

func TestCollections(t *testing.T) {
	for kind, want := range map[Kind][]Value{Set: {1, 3, MaxActors}, Queue: {MaxActors, 1, 3}} {
		typ := Type{Kind: kind}
		var c Value
		for _, v := range []Value{MaxActors, 2, 0, 1, 2, 3} {
			c = typ.With(c, v)
		}
		c = typ.Without(typ.Without(typ.Without(c, 2), 7), 0)
		if got := typ.Members(c); !slices.Equal(got, want) || typ.Contains(c, 2) || typ.Contains(c, 0) || !typ.Contains(c, 3) {
			t.Errorf("%s holds %v, want %v", typ, got, want)
		}
	}
}
