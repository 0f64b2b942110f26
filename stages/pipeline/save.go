package pipeline

import (
	"errors"
	"path/filepath"

	"google.golang.org/protobuf/proto"

	pb "sparkcheck/proto"
	"sparkcheck/stages/artifact"
)

// saveArtifacts writes what the stages that ran have made, if the options ask for it.
func (r *run) saveArtifacts(result *pb.Report) error {
	if r.ArtifactFolder == "" {
		return nil
	}
	for _, u := range r.needed {
		stem := filepath.Join(r.ArtifactFolder, u.Name)
		err := errors.Join(
			save(stem+".units", r.syntaxOf(u).Store()),
			save(stem+".legality", u.analysed.GetFindings()),
			save(stem+".ir", r.loweredIR(u)),
			save(stem+".skeleton", u.skeleton.get()),
			save(stem+".slice", u.slice.get()),
			save(stem+".summary", u.summary),
			save(stem+".flow", u.flow),
			save(stem+".proof", u.proof))
		if err != nil {
			return err
		}
	}
	stem := filepath.Join(r.ArtifactFolder, "program")
	return errors.Join(save(stem+".findings", r.program), save(stem+".report", result))
}

func (r *run) saveEffects(solved *pb.Effects) error {
	if r.ArtifactFolder == "" {
		return nil
	}
	return save(filepath.Join(r.ArtifactFolder, "program.effects"), solved)
}

// loweredIR returns nil if the mode does not lower.
func (r *run) loweredIR(u *unit) *pb.Unit {
	if r.Mode == Check {
		return nil
	}
	return r.irOf(u)
}

func save[M proto.Message](path string, m M) error {
	if !m.ProtoReflect().IsValid() {
		return nil
	}
	return artifact.Write(path, m)
}
