package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"text/template"
)

const (
	unitsPerFolder = 20
	linesPerUnit   = 54 // at least
)

// unit is a generated package. Its numbers differ from those of every other, so
// that no cache can answer for it with another's result.
type unit struct {
	Number, Limit, Length int
	// Callee is a unit of the same folder or of an earlier one, or nil.
	Callee *unit
}

func (u *unit) Name() string { return fmt.Sprintf("Unit_%d", u.Number) }

func (u *unit) stem() string {
	return fmt.Sprintf("folder_%d/%s", u.Number/unitsPerFolder, strings.ToLower(u.Name()))
}

var specTemplate = template.Must(template.New("spec").Parse(`package {{.Name}} with
  Abstract_State => State,
  Initializes    => State
is
   subtype Level is Integer range 0 .. {{.Limit}};
   type Levels is array (Positive range <>) of Level;

   function Bound (X : Integer) return Level with
     Post => (if X in Level then Bound'Result = X);

   function Highest (L : Levels) return Level with
     Post => (for all I in L'Range => L (I) <= Highest'Result);

   procedure Note (X : Level) with Global => (In_Out => State);

   function Total return Natural with Global => State;
end {{.Name}};
`))

var bodyTemplate = template.Must(template.New("body").Parse(`{{with .Callee}}with {{.Name}};

{{end}}package body {{.Name}} with Refined_State => (State => (Ring, Next)) is
   subtype Slot is Positive range 1 .. {{.Length}};

   Ring : Levels (Slot) := (others => 0);
   Next : Slot := 1;

   function Bound (X : Integer) return Level is
   begin
      return Integer'Max (0, Integer'Min (X, Level'Last));
   end Bound;

   function Highest (L : Levels) return Level is
      Best : Level := 0;
   begin
      for I in L'Range loop
         Best := Level'Max (Best, L (I));
         pragma Loop_Invariant (for all J in L'First .. I => L (J) <= Best);
      end loop;
      return Best;
   end Highest;

   procedure Note (X : Level) is
   begin
      Ring (Next) := {{with .Callee}}Bound ({{.Name}}.Bound (X) + X){{else}}X{{end}};
      Next := Next mod Slot'Last + 1;
   end Note;

   function Total return Natural is
      Sum : Natural := 0;
   begin
      for S in Slot loop
         Sum := Sum + Ring (S);
         pragma Loop_Invariant (Sum <= S * Level'Last);
      end loop;
      return Sum;
   end Total;
end {{.Name}};
`))

// generate returns the files of a repository, by path. Its folders form a tree
// with a few further edges, as layers of libraries do.
func generate(count int) (map[string]string, error) {
	random := rand.New(rand.NewPCG(1, 1))
	files := map[string]string{"gnat.adc": "pragma SPARK_Mode (On);\n"}
	units := make([]*unit, count)
	for n := range units {
		u := &unit{Number: n, Limit: 1000 + n, Length: 8 + random.IntN(56)}
		folder, place := n/unitsPerFolder, n%unitsPerFolder
		if folder > 0 && place < unitsPerFolder/2 {
			u.Callee = units[(folder-1)/(2+place%3)*unitsPerFolder+random.IntN(unitsPerFolder)]
		} else if place > 0 {
			u.Callee = units[n-1-random.IntN(place)]
		}
		units[n] = u
		for extension, t := range map[string]*template.Template{".ads": specTemplate, ".adb": bodyTemplate} {
			var text strings.Builder
			if err := t.Execute(&text, u); err != nil {
				return nil, err
			}
			files[u.stem()+extension] = text.String()
		}
	}
	return files, nil
}
