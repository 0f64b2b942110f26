package differential

import "strings"

// simpleForms are the statements without nested ones. Each stays on one line,
// since that is all that GNAT tells of a check that fails.
var simpleForms = join(
	forms()("{Num=} := {Num};", "{Num=} := {Num};", "{Num=} := {Num?};", "Z := {Integer};", "Flag := {Boolean};", "X := @ + B;",
		"pragma Assert ({Boolean} or {Boolean});"),
	forms(modular)("N := {Word};", "N := {Word};"),
	forms(enumerations)("F := {Colour};"),
	forms(arrays)("T ({Integer}) := {Num};", "T ({#}) := {Num};", "T := (others => {Num});", "T := ({#} => {Num}, others => {Num?});",
		"T := (T with delta {Integer} => {Num});", "T := (for K in T'Range => Num'Max (T (K), {Num}));"),
	forms(arrays, slicing)("T ({#} .. {Integer}) := T ({Integer} .. {#});", "T := T (T'First + 1 .. T'Last) & {Num};",
		"T (T'First + 1 .. T'Last) := T (T'First .. T'Last - 1);", "T ({Integer} .. {#}) := (others => {Num});"),
	forms(vectors)("U ({Integer}) := {Num};", "U := (others => {Num});", "U (U'Last) := {Num};"),
	forms(vectors, slicing)("U := V (V'First + 1 .. V'Last) & {Num};", "U (U'First .. {Integer}) := V ({Integer} .. V'Last);"),
	forms(arrays, vectors)("T := V;"),
	forms(records)("R := ({Num}, {Num});", "R := (Left => {Num}, Right => <>);"),
	forms(variants)("W := (Green, {Num});", "W := (Blue, {Boolean});", "W.Full := {Boolean};"),
	forms(calls)("Store (A, {Num=});", "Nudge (X);", "Nudge (Y);"),
	forms(floats)("Fl := {Real};", "Fl := {Real};"),
	forms(fixedPoint)("Fx := {Money};", "Fx := {Money};"),
)

// compoundForms span lines. "..." stands for statements, "$" for a fresh name,
// and a line "+T" makes that name readable as a T until the form ends.
var compoundForms = join(
	forms()(
		"if {Boolean} then\n...\nend if;",
		"if {Boolean} then\n...\nelsif {Boolean} then\n...\nelse\n...\nend if;",
		"declare\n$ : constant Num := {Num};\n+Num\nbegin\n...\nend;",
		"declare\n$ : constant Num := {Num};\nsubtype Sub_$ is Num range 1 .. $;\nbegin\n...\nX := Sub_$'({Num});\nend;",
		"case Num'({Num}) is\nwhen 0 | 2 .. 4 =>\n...\nwhen others =>\n...\nend case;"),
	forms(enumerations)("case Colour'({Colour}) is\nwhen Red =>\n...\nwhen Green .. Blue =>\n...\nwhen Black =>\nnull;\nend case;"),
	forms(arrays)("declare\n$ : Num renames T ({Integer});\nbegin\nZ := {Integer};\n$ := {Num};\nend;"),
	forms(vectors, slicing)("declare\n$ : constant Vector := V ({Integer} .. V'Last) & U;\nbegin\nZ := $'Last;\nend;"),
	forms(loops)(
		"for $ in 1 .. 3 loop\n+Integer\n...\nend loop;",
		"for $ in reverse 1 .. Integer'Min ({Integer}, 5) loop\n+Integer\n...\nexit when {Boolean};\nend loop;",
		"for $ in 1 .. 30 loop\n+Integer\nexit when {Boolean};\n...\nend loop;",
		"for $ in 1 .. 4 loop\n+Integer\n...\npragma Loop_Invariant ({Boolean} or $ < 3);\n...\nend loop;",
		"for $ in 1 .. 4 loop\npragma Loop_Invariant (Y >= Y'Loop_Entry);\n...\nend loop;",
		"declare\n$ : Integer := 0;\nbegin\nwhile $ < 3 and then {Boolean} loop\npragma Loop_Invariant ($ in 0 .. 2);\n"+
			"pragma Loop_Variant (Increases => $);\n...\n$ := $ + 1;\nend loop;\nZ := $;\nend;",
		"Outer_$ : for $ in Colour loop\n+Colour\nfor J_$ in 1 .. 2 loop\n...\nexit Outer_$ when {Boolean};\nend loop;\nend loop Outer_$;"),
	forms(loops, arrays)(
		"for $ in T'Range loop\n+Integer\nT ($) := {Num};\npragma Loop_Invariant (T ($) <= Num'Last);\nend loop;",
		"for $ of T loop\n$ := {Num};\nend loop;"),
	forms(loops, vectors)("for $ in U'Range loop\n+Integer\nU ($) := {Num};\n...\nend loop;"),
	forms(exceptions)(
		"begin\n...\nif {Boolean} then\nraise Oops;\nend if;\n...\nexception\nwhen Oops =>\n...\nend;",
		"if {Boolean} and {Boolean} then\nraise Oops;\nend if;"),
)

func (g *generator) statement(depth int) {
	if depth == 0 || !g.chance(3) {
		g.line("%s", g.fill(g.choose(simpleForms), 1+g.rand.IntN(2)))
		return
	}
	name := g.fresh("L")
	for text := range strings.SplitSeq(g.choose(compoundForms), "\n") {
		if typ, declares := strings.CutPrefix(text, "+"); declares {
			outer := g.readable[typ]
			g.readable[typ] = append(outer[:len(outer):len(outer)], name, name)
			defer func() { g.readable[typ] = outer }()
		} else if text == "..." {
			g.nested(depth - 1)
		} else {
			g.line("%s", g.fill(strings.ReplaceAll(text, "$", name), 1))
		}
	}
}

func (g *generator) nested(depth int) {
	g.indent++
	for range 1 + g.rand.IntN(2) {
		g.statement(depth)
	}
	g.indent--
}
