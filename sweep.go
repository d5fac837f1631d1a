package esgpu

import (
	"context"
	"log"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/spec"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/sweep"
)

// Study is a grid of configurations, as `esgpu sweep` takes it.
type Study struct {
	// File is the path of a study file; see docs/studies.md. It may be empty.
	File string
	// Flags holds settings as they are typed on the command line, such as
	// {"algorithm": "ces,fes", "runs": "50"}. They override the file.
	Flags map[string]string
	// Func or Batch, unless nil, is the objective, and is called as in a Problem; the flag
	// "workers" allows several calls at once. Its values are kept, so that none is paid for twice.
	Func  func(x []float64) float64
	Batch func(ctx context.Context, points *tensor.Dense) ([]float64, error)
	// Simulate is as in a Problem.
	Simulate func(x []float64) map[string]float64
	// Name stands for the Go function in the folder, which knows nothing else of it. Change it with the function.
	Name string
	// Shard, such as "3/16", does only that share of the study.
	Shard string
	// Note is told, on any goroutine, of a resumption, a wait or a warning. If it is nil, package log is.
	Note func(string)
	// Progress, unless nil, is told the fraction done of what the folder lacked, about ten times a second.
	Progress func(fraction float64)
}

// Sweep does the runs of a study that the results folder dir lacks, and stores them there.
// However it ends, the same call goes on from there. Read and every esgpu command take the folder.
func Sweep(ctx context.Context, dir string, s Study) error {
	if dir == "" {
		return study.Refuse("out", "give the folder for the results")
	}
	blocks, err := s.blocks()
	if err != nil {
		return err
	}
	if s.Note == nil {
		s.Note = func(text string) { log.Print("esgpu: ", text) }
	}
	warn := func(err error) { s.Note("warning: " + err.Error()) }
	for i := range blocks {
		blocks[i].BlackBox.Func, blocks[i].BlackBox.Batch, blocks[i].BlackBox.Name = s.Func, flatten(s.Batch), s.Name
		blocks[i].BlackBox.Simulate = s.Simulate
	}
	blocks[0].Warn = warn
	if guess := spec.Warning(blocks); guess != nil {
		warn(guess)
	}
	sweep.KeepVersion(dir, &blocks[0])
	planned, err := engine.New(blocks...)
	if err != nil {
		return err
	}
	options := sweep.Options{Build: "esgpu from Go", Progress: s.Progress, Note: s.Note}
	if s.Shard != "" {
		if options.Shard, err = results.ParseShard(s.Shard); err != nil {
			return err
		}
	}
	_, err = sweep.Run(ctx, dir, planned, options)
	return err
}

func (s Study) blocks() ([]study.Settings, error) {
	if s.File != "" {
		return spec.Load(s.File, s.Flags)
	}
	settings, err := spec.Flags(s.Flags).Settings()
	return []study.Settings{settings}, err
}
