package results

import (
	"os"
	"path/filepath"
)

// What a results folder holds. Nothing else in it is ever touched.
const (
	manifestName = "manifest.json"
	runsName     = "runs"
	// journalName holds the values of external programs and Go functions.
	journalName = "journal"
	// privateName holds locks, and the three folders below.
	privateName = ".esgpu"
	scratchName = "scratch"
	statesName  = "states"
	damagedName = "damaged"
)

// A tuning's folder is no results folder, but holds some.
const (
	TuningRecord = "tuning.json"
	// RacesFolder has a results folder for each step of the races, and ValidationFolder is that of the runs that test the elite.
	RacesFolder, ValidationFolder = "races", "validation"
)

// IsTuning reports whether a tuning has begun its races in dir.
func IsTuning(dir string) bool {
	_, noRecord := os.Stat(filepath.Join(dir, TuningRecord))
	_, noRaces := os.Stat(filepath.Join(dir, RacesFolder))
	return noRecord == nil && noRaces == nil && !IsFolder(dir)
}

func private(dir string, names ...string) string {
	return filepath.Join(dir, privateName, filepath.Join(names...))
}

// IsFolder reports whether dir has a manifest, sound or not.
func IsFolder(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, manifestName))
	return err == nil
}

// Reserved returns the part of any results folder that path lies in, or "" if
// other files may go there. Readers such as pandas take every file in runs for a part.
func Reserved(path string) string {
	path, _ = filepath.Abs(path) // without a working directory, writing there fails too
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		if name := filepath.Base(path); name == runsName || name == journalName || name == privateName {
			if IsFolder(filepath.Dir(path)) {
				return path
			}
		}
	}
	return ""
}
