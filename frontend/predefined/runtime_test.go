package predefined_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"sparkcheck/frontend/predefined"
	"sparkcheck/frontend/syntax"
)

var draws = flag.Int("draws", 2000, "how many calls to make to each subprogram of GNAT's library")

// library is a predefined unit whose contracts are run against GNAT's implementation of it.
type library struct {
	unit, name string
	instance   string // what name is an instance of, if the unit is or holds a generic
	floatType  string
}

var libraries = []library{
	{unit: "ada.strings.fixed", name: "Ada.Strings.Fixed"},
	{unit: "ada.strings.unbounded", name: "Ada.Strings.Unbounded"},
	{unit: "ada.strings.bounded", name: "Bounded", instance: "Ada.Strings.Bounded.Generic_Bounded_Length (6)"},
	{unit: "ada.strings.maps", name: "Ada.Strings.Maps"},
	{unit: "ada.characters.handling", name: "Ada.Characters.Handling"},
	{unit: "interfaces.c", name: "Interfaces.C"},
	{unit: "ada.numerics.generic_elementary_functions", name: "Single", floatType: "Float",
		instance: "Ada.Numerics.Generic_Elementary_Functions (Float)"},
	{unit: "ada.numerics.generic_elementary_functions", name: "Double", floatType: "Long_Float",
		instance: "Ada.Numerics.Generic_Elementary_Functions (Long_Float)"},
}

// samples gives an expression that draws a value of each type. The functions are in testdata/samples.ada.
var samples = map[string]string{
	"String": "Any_String", "Character_Sequence": "Any_String", "Character": "Any_Character", "ISO_646": "'?'",
	"Natural": "Any_Natural", "Positive": "Integer'Max (1, Any_Natural)", "Boolean": "Draw (2) = 0",
	"Truncation": "Truncation'Val (Draw (3))", "Alignment": "Alignment'Val (Draw (3))", "Trim_End": "Trim_End'Val (Draw (3))",
	"Direction": "Direction'Val (Draw (2))", "Membership": "Membership'Val (Draw (2))",
	"Character_Set": "Maps.To_Set (Any_String)", "Character_Mapping": "Any_Mapping", "Character_Mapping_Function": "Ada.Characters.Handling.To_Upper'Access",
	"Character_Range": "(Any_Character, Any_Character)", "Character_Ranges": "(1 .. Draw (3) => (Any_Character, Any_Character))",
	"Unbounded_String": "To_Unbounded_String (Any_String)", "Bounded_String": "To_Bounded_String (Any_String, Ada.Strings.Right)",
	"Float_Type'Base": "Any_Float", "char_array": "Any_C_String", "size_t": "0",
}

// Proof trusts the predefined contracts, so no call that meets a precondition may break the rest.
func TestContractsHoldOfGNATsLibrary(t *testing.T) {
	if _, err := exec.LookPath("gnatmake"); err != nil {
		t.Skip("gnatmake is not installed")
	}
	frame, err := os.ReadFile("testdata/samples.ada")
	if err != nil {
		t.Fatal(err)
	}
	var trials strings.Builder
	for _, l := range libraries {
		l.write(&trials)
	}
	folder := t.TempDir()
	text := strings.NewReplacer("$DRAWS", fmt.Sprint(*draws), "$TRIALS", trials.String()).Replace(string(frame))
	if err := os.WriteFile(filepath.Join(folder, "samples.adb"), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	var output []byte
	for _, args := range [][]string{{"gnatmake", "-q", "-O0", "-gnat2022", "-gnatws", "samples.adb"}, {"./samples"}} {
		command := exec.CommandContext(t.Context(), args[0], args[1:]...)
		command.Dir = folder
		if output, err = command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, output)
		}
	}
	if len(output) > 0 {
		t.Errorf("%s", output)
	}
	t.Logf("%d subprograms", strings.Count(trials.String(), "Conclude ("))
}

func (l library) write(out *strings.Builder) {
	out.WriteString("declare\n")
	if l.instance != "" {
		fmt.Fprintf(out, "package %s is new %s;\n", l.name, l.instance)
	}
	if l.floatType != "" {
		fmt.Fprintf(out, "subtype Float_Type is %s;\nfunction Any_Float is new Any_Real (Float_Type);\n", l.floatType)
	}
	fmt.Fprintf(out, "use %s;\nbegin\n", l.name)
	syntax.Inspect(predefined.Lookup(l.unit+"%s"), func(n syntax.Node) bool {
		if d, ok := n.(*syntax.SubprogramDecl); ok {
			out.WriteString(l.trial(d))
		}
		return true
	})
	out.WriteString("end;\n")
}

var (
	resultName  = regexp.MustCompile(`(\w+|"[^"]+")'Result`)
	initialized = regexp.MustCompile(`\w+ \(J\)'Initialized`)
	executable  = strings.NewReplacer("'Old", "_Old", "Unbounded.Length", "Ada.Strings.Unbounded.Length")
)

// trial returns statements that call a subprogram many times, or "" if a parameter has no sample.
func (l library) trial(d *syntax.SubprogramDecl) string {
	var objects, names, shown []string
	for _, p := range d.Spec.Profile.Params {
		mark := strings.TrimPrefix(syntax.Text(p.Type), "Maps.")
		for _, name := range p.Names {
			sample, ok := samples[mark]
			if !ok {
				return ""
			}
			if mark == "Natural" && name.Key != "high" && name.Key != "through" {
				sample = "Draw (9)" // a length
			}
			objects = append(objects, fmt.Sprintf("%[1]s : %[2]s := %[3]s; %[1]s_Old : constant %[2]s := %[1]s;", name.Name, mark, sample))
			names = append(names, name.Name)
			if mark == "String" {
				shown = append(shown, fmt.Sprintf("Shown (%s_Old)", name.Name))
			} else if !strings.HasPrefix(mark, "Character_") {
				shown = append(shown, name.Name+"_Old'Image")
			}
		}
	}
	pre, post, mayRaise := "True", "True", "False"
	if d.Expression != nil {
		post = "Result = " + syntax.Text(d.Expression)
	}
	for _, a := range d.Aspects {
		switch text := executable.Replace(syntax.Text(a.Value)); a.Name.Key {
		case "pre":
			pre = text
		case "post":
			post = initialized.ReplaceAllString(resultName.ReplaceAllString(text, "Result"), "True")
		case "exceptional_cases":
			mayRaise = strings.Replace(text, "Length_Error =>", "", 1)
		}
	}
	call := fmt.Sprintf("%s.%s (%s)", l.name, d.Spec.Name.Name, strings.Join(names, ", "))
	label := `"` + strings.ReplaceAll(call, `"`, `""`) + `"`
	step := "begin " + call + ";"
	if result := d.Spec.Profile.Result; result != nil {
		step = fmt.Sprintf("declare Result : constant %s := %s; begin", syntax.Text(result), call)
		if l.floatType != "" {
			post = "Result'Valid and then (" + post + ")"
		}
	}
	return fmt.Sprintf(`for Run in 1 .. Draws loop
declare %[1]s
function Inputs return String is (%[2]s);
begin if Boolean'(%[3]s) then Met := True;
%[4]s if not Boolean'(%[5]s) then Report (%[7]s, "breaks its postcondition", Inputs); end if; end;
end if;
exception when E : others =>
if Exception_Identity (E) /= Length_Error'Identity or else not Boolean'(%[6]s) then Report (%[7]s, "raises " & Exception_Name (E), Inputs); end if;
end; end loop;
Conclude (%[7]s);
`, strings.Join(objects, "\n"), strings.Join(append(shown, `""`), ` & ", " & `), pre, step, post, mayRaise, label)
}
