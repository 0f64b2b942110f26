package report

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"

	pb "sparkcheck/proto"
	"sparkcheck/stages/rules"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

type sarifLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver sarifDriver `json:"driver"`
	} `json:"tool"`
	ColumnKind string        `json:"columnKind"`
	Results    []sarifResult `json:"results"`
	Properties struct {
		Assumptions []sarifLocation `json:"assumptions"`
	} `json:"properties"`
}

type sarifDriver struct {
	Name    string      `json:"name"`
	Version string      `json:"version,omitempty"`
	Rules   []sarifRule `json:"rules"`
}

type sarifRule struct {
	ID               string       `json:"id"`
	ShortDescription sarifMessage `json:"shortDescription"`
	FullDescription  sarifMessage `json:"fullDescription"`
}

type sarifMessage struct {
	Text string `json:"text"`
}

type sarifResult struct {
	RuleID           string             `json:"ruleId"`
	Kind             string             `json:"kind"`
	Level            string             `json:"level"`
	Message          sarifMessage       `json:"message"`
	Locations        []sarifLocation    `json:"locations"`
	RelatedLocations []sarifLocation    `json:"relatedLocations,omitempty"`
	Suppressions     []sarifSuppression `json:"suppressions,omitempty"`
	Properties       sarifProperties    `json:"properties"`
}

type sarifSuppression struct {
	Kind          string `json:"kind"`
	Justification string `json:"justification"`
}

type sarifProperties struct {
	Stage     string `json:"stage"`
	Verdict   string `json:"verdict"`
	SettledBy string `json:"settledBy,omitempty"`
}

type sarifLocation struct {
	ID               int `json:"id,omitempty"`
	PhysicalLocation struct {
		ArtifactLocation struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region struct {
			StartLine   uint32 `json:"startLine"`
			StartColumn uint32 `json:"startColumn"`
			EndColumn   uint32 `json:"endColumn"`
		} `json:"region"`
	} `json:"physicalLocation"`
	Message *sarifMessage `json:"message,omitempty"`
}

func renderSARIF(results []*pb.Report_Result, assumptions []*pb.Report_Remark, version string) ([]byte, error) {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "sparkcheck", Version: version, Rules: rulesOf(results)}
	for _, r := range results {
		run.Results = append(run.Results, resultInSARIF(r))
	}
	run.Properties.Assumptions = remarksInSARIF(assumptions)

	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{run}})
	return out.Bytes(), err
}

func rulesOf(results []*pb.Report_Result) []sarifRule {
	used := map[string]bool{}
	for _, r := range results {
		used[r.GetRule()] = true
	}
	described := []sarifRule{}
	for _, id := range slices.Sorted(maps.Keys(used)) {
		if rule := rules.Lookup(id); rule != nil {
			described = append(described, sarifRule{id, sarifMessage{rule.Title}, sarifMessage{rule.Meaning}})
		}
	}
	return described
}

func resultInSARIF(r *pb.Report_Result) sarifResult {
	result := sarifResult{
		RuleID:           r.GetRule(),
		Kind:             "fail",
		Level:            "error",
		Message:          sarifMessage{strings.Join(append([]string{r.GetMessage()}, r.GetNotes()...), "\n")},
		Locations:        []sarifLocation{locationInSARIF(r.GetLocation())},
		RelatedLocations: remarksInSARIF(r.GetRelated()),
		Properties:       sarifProperties{Word(r.GetStage()), Word(r.GetVerdict()), r.GetSettledBy()},
	}
	switch r.GetVerdict() {
	case pb.Verdict_PROVED:
		result.Kind, result.Level = "pass", "none"
	case pb.Verdict_WARNING:
		result.Level = "warning"
	case pb.Verdict_JUSTIFIED:
		result.Level, result.Suppressions = "note", []sarifSuppression{{"inSource", r.GetJustification()}}
		if r.GetInBaseline() {
			result.Suppressions[0].Kind = "external"
		}
	}
	return result
}

// remarksInSARIF numbers the remarks, because SARIF wants no two to be equal.
func remarksInSARIF(remarks []*pb.Report_Remark) []sarifLocation {
	locations := make([]sarifLocation, len(remarks))
	for i, remark := range remarks {
		locations[i] = locationInSARIF(remark.GetLocation())
		locations[i].ID, locations[i].Message = i+1, &sarifMessage{remark.GetMessage()}
	}
	return locations
}

func locationInSARIF(at *pb.Report_Location) sarifLocation {
	uri := url.URL{Path: at.GetFile()}
	if path.IsAbs(uri.Path) {
		uri.Scheme = "file"
	}
	var l sarifLocation
	l.PhysicalLocation.ArtifactLocation.URI = uri.String()
	region := &l.PhysicalLocation.Region
	region.StartLine, region.StartColumn, region.EndColumn = at.GetLine(), at.GetColumn(), at.GetEndColumn()
	return l
}
