package main

import "testing"

func TestCommittedFilesAreUpToDate(t *testing.T) {
	set, _, err := plan("../../..")
	if err != nil {
		t.Fatal(err)
	}
	drift, err := set.Check()
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range drift {
		t.Errorf("%s is %s; run go generate ./...", d.Path, d.Kind)
	}
}
