package sweep

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// Again returns a study that does some runs of one stored configuration again. It refuses a folder
// of a later numerics version, whose bits would not come back.
//
// A program's values come from the folder's journal. Its command is run, for values that the
// journal lacks, only if allowed has the very same one; allowed then also says how to run it.
func Again(f *results.Folder, s study.Span, allowed study.Settings) (study.Settings, error) {
	if f.Numerics > backend.NumericsVersion {
		return study.Settings{}, study.Refuse("", "%s holds results of numerics version %d, and this esgpu computes up to version %d; "+
			"they can be read, but only the release that made them can do them again", f.Dir(), f.Numerics, backend.NumericsVersion)
	}
	c := f.Study.Configuration(s.Configuration)
	settings := plan.SettingsOf(c)
	settings.FirstRun, settings.Runs, settings.Numerics = s.First, s.Count, f.Numerics
	if c.IsBlackBox() {
		if c.Function == study.CommandPrefix+allowed.BlackBox.Command {
			settings.BlackBox, settings.Workers = allowed.BlackBox, allowed.Workers
		}
		settings.BlackBox.Journal = f.Journal(s)
	}
	return settings, nil
}

// KeepVersion gives a study that names no numerics version that of the folder which it is to go into, if there is one.
func KeepVersion(dir string, first *study.Settings) {
	// Whatever is wrong with the folder is reported when it is opened.
	if numerics := results.NumericsOf(dir); first.Numerics == 0 && numerics <= backend.NumericsVersion {
		first.Numerics = numerics
	}
}
