package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestMedian(t *testing.T) {
	costs := []cost{{9, 1, 5}, {1, 2, 7}, {2, 9, 6}, {4, 4, 8}}
	got := []cost{median(costs[:1]), median(costs[:3]), median(costs)}
	want := []cost{{9, 1, 5}, {2, 2, 6}, {3, 3, 6.5}}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(cost{})); diff != "" {
		t.Error(diff)
	}
}

func TestTable(t *testing.T) {
	lua := []peer{{name: "Lua"}}
	all := []job{{name: "micro/a", peers: lua}, {name: "micro/b", peers: lua}, {name: "big"}}
	second := cost{1e9, 1e9, 10e6}
	rows := []row{
		{job: "micro/a", against: "Lua", hawk: cost{0.5e9, 1e9, 10e6}, peer: second, limits: cost{wall: 0.5}},
		{job: "micro/b", against: "Lua", hawk: cost{8e9, 9e9, 40e6}, peer: second, limits: cost{wall: 9, memory: 3}},
		{job: "big", against: "a", hawk: second, peer: second, ceiling: 10e6},
		{job: "big", against: "b", hawk: second, peer: cost{3e9, 3e9, 1e6}},
	}
	want := []string{
		"| micro/a | 500 ms | 1.00 s | 10 | Lua | 0.5 | 1 | 1 | wall 0.5: met |",
		"| micro/b | 8.00 s | 9.00 s | 40 | Lua | 8 | 9 | 4 | wall 9: met; memory 3: **missed** |",
		"| micro, geometric mean | 2.00 s | 3.00 s | 20 | Lua | 2 | 3 | 2 | wall 1.25: **missed** |",
		"| big | 1.00 s | 1.00 s | 10 | a | 1 | 1 | 1 | 10 MB: **missed** |",
		"||||| b | 0.333 | 0.333 | 10 |  |",
		"",
	}
	if diff := cmp.Diff(want, strings.Split(table(withMeans(rows, all)), "\n")[2:]); diff != "" {
		t.Error(diff)
	}
	if got := table(withMeans(rows[:1], all)); strings.Contains(got, "mean") {
		t.Errorf("a mean of part of a family:\n%s", got)
	}
}

func TestCompare(t *testing.T) {
	for _, c := range []struct{ got, want, message string }{
		{"a\nb\n", "a\nb\n", "<nil>"},
		{"", "", "no output"},
		{"a\nb\n", "a\nc\n", "line 2"},
		{"a\n", "a\nb\n", "line 2"},
		{"a\n\n", "a\n", "line 2"},
		{"a", "a\n", "line 1"},
	} {
		if message := fmt.Sprint(compare(c.got, c.want)); !strings.Contains(message, c.message) {
			t.Errorf("compare(%q, %q) = %s, want %s", c.got, c.want, message, c.message)
		}
	}
}
