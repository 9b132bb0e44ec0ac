package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func inFolderWith(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := writeText(name, text); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFindModels(t *testing.T) {
	inFolderWith(t, map[string]string{
		"m/a.dve": "", "m/b.dve": "", "m/c.pml": "", "m/list.txt": "\ufeff# comment\r\n\r\nb.dve\r\n", "outside.txt": "a.dve",
	})
	a, b := filepath.Join("m", "a.dve"), filepath.Join("m", "b.dve")
	if got, err := findModels([]string{b, "m", "m/list.txt"}, "", dveFiles); err != nil || !slices.Equal(got, []string{b, a, b, b}) {
		t.Errorf("got %v, %v", got, err)
	}
	if got, err := findModels([]string{"outside.txt"}, "m", dveFiles); err != nil || !slices.Equal(got, []string{a}) {
		t.Errorf("with a folder to start from: got %v, %v", got, err)
	}
	c := filepath.Join("m", "c.pml")
	if got, err := findModels([]string{"m", c}, "", promelaFiles); err != nil || !slices.Equal(got, []string{c, c}) {
		t.Errorf("in Promela: got %v, %v", got, err)
	}
}

func TestBadInputs(t *testing.T) {
	inFolderWith(t, map[string]string{"a.dve": "", "gone": "a.dve\nb.dve\n", "wide": "a.dve\tG p", "blank": "#\n", "bare/x": ""})
	for arg, want := range map[string]string{
		"gone": "gone:2:1: ", "wide": "2 tab-separated fields, want 1", "blank": "empty", "bare": "no .dve files", "b.dve": "b.dve",
	} {
		if _, err := findModels([]string{arg}, "", dveFiles); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", arg, err, want)
		}
	}
}

func TestListKeepsFormulas(t *testing.T) {
	inFolderWith(t, map[string]string{"a.dve": "", "cases": "a.dve\t[] P==\"s\"\n"})
	got, err := readList("cases", "", 2)
	if err != nil || len(got) != 1 || !slices.Equal(got[0], []string{"a.dve", `[] P=="s"`}) {
		t.Errorf("got %q, %v", got, err)
	}
}
