package languages

import "testing"

func TestIsPromela(t *testing.T) {
	for text, want := range map[string]bool{
		"active proctype p() { skip }":              true,
		"byte x;\ninit\n{ x++ }":                    true,
		"#define N 3\n# include \"rest\"":           true,
		"/* system async; */ mtype = { a }":         true,
		`init { printf("process p { system async")`: true,
		"byte system, process; init { skip }":       true,

		"":                            false,
		"// proctype p() {}\nbyte x;": false,
		"byte mtype, inline; process P { state s; init s; } system async;":           false,
		"byte proctype; process P[i : 0..1] { state s; init s; } system /**/ async;": false,
		"#define N 3\nprocess P { state s; init s; }":                                false,
	} {
		if got := isPromela(text); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestStartsPromela(t *testing.T) {
	for text, want := range map[string]bool{
		"init { skip }":                       true,
		"active [2] proctype p()\n{\nskip\n}": true,
		"/* a b */\n#define N \\\n 3\n// c d\nbyte x;\ninit {\nx = N\n}\n#endif\n": true,

		"":                                        false,
		"#define N 3\n#include \"rest\"\n":        false,
		"# init { skip }\na b\n":                  false,
		"active proctype\nproctype init\n":        false,
		"int init\ninit {\n{ skip\nskip }\n} ;":   false,
		"a b init { skip }":                       false,
		"digraph { a [label=\"init { skip }\"] }": false,
		"byte x; process P { state s; init s; }":  false,
	} {
		if got := StartsPromela(text); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
