//go:build unix

package e2e

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// A folderCase is a results folder that a release left in some state.
type folderCase struct {
	name, study string
	// leave makes the folder "results" with the released binary. If it is nil, the study is finished.
	leave func(u user)
	// extension holds the flags that make the study larger.
	extension string
	// coco says that the study has BBOB functions.
	coco bool
}

const sweepStudy = "sweep study.toml --out results --backend cpu "

var folderCases = []folderCase{
	{name: "finished", coco: true, extension: "--runs 4 --seed 1,18446744073709551615", study: `
algorithm = ["cma", "fes", "esss-dof", "jde", "pso"]
function = ["bbob-1", "bbob-8"]
dim = 3
instance = [1, 2]
evaluations = 2000
target-error = 1e-8
runs = 2
`},
	// Each of these algorithms has a run that was saved between two generations.
	{name: "interrupted", coco: true, leave: interruptWithPaused(23), extension: "--runs 2", study: `
algorithm = ["cma", "sep-cma", "snes", "ces", "fes", "ifes", "cep", "fep", "one-plus-one", "comma", "plus", "fdes", "sdes-o",
	"sdes-p", "esss", "esss-sva", "esss-dof", "esss-fdm", "phenotypic", "de", "jde", "pso", "random"]
function = "bbob-3"
dim = 3
parents = 3
offspring = 6
population = 6
pits = 4
restarts = 1000
evaluations = 40000
runs = 1
`},
	{name: "sharded", coco: true, extension: "--runs 9 --sigma 0.1,0.5,1,2", leave: func(u user) {
		u.run(sweepStudy + "--shard 1/3")
		u.run(sweepStudy + "--shard 3/3")
	}, study: `
algorithm = ["cma", "ces", "ga"]
function = "bbob-2"
dim = 2
sigma = [0.5, 1]
generations = 20
runs = 7
`},
	{name: "restarts", coco: true, leave: interruptWithPaused(6), extension: "--runs 4", study: `
algorithm = ["cma", "snes"]
function = "bbob-24"
dim = 5
restarts = 100
tol-x = 0.01
evaluations = 150000
runs = 3
`},
	{name: "problem-file", extension: "--runs 5", leave: func(u user) { u.run(sweepStudy + "--shard 1/2") }, study: `
algorithm = ["cma", "de"]
problem = "problem.toml"
evaluations = 3000
runs = 3
`},
	// The program kills its esgpu instead of answering point number LAST.
	{name: "journal", extension: "--runs 4", leave: func(u user) {
		u.run(sweepStudy + "--runs 1")
		_ = u.command(sweepStudy, "LAST=100").Run() // it is killed
	}, study: `
algorithm = ["cma", "esss"]
command = 'n=0; while read a b; do [ $((n += 1)) = "$LAST" ] && kill -s KILL $PPID && exit; echo >>calls; echo ${a#-}; done'
dim = 2
lower = -1
upper = 2
population = 8
generations = 9
workers = 1
runs = 3
`},
}

const caseProblem = `name = "bracket"
minimize = "(width - 1.3)^2 + holes*log(load)^2 + abs(plate - 0.8)"

[variables]
width = { lower = 0, upper = 4, start = 3 }
holes = { lower = 1, upper = 9, step = 1 }
plate = { lower = 0.25, upper = 2, step = 0.25 }
load = { lower = 0.01, upper = 100, log = true }

[constraints]
strength = "width*holes >= 5"
`

// interruptWithPaused presses Ctrl-C ever later, until that leaves so many runs between two generations.
func interruptWithPaused(runs int) func(user) {
	return func(u user) {
		for wait := 40 * time.Millisecond; wait < 5*time.Second; wait += wait / 8 {
			must(u.T, os.RemoveAll(u.path("results")))
			p := u.command(sweepStudy+"--threads 32", "ESGPU_SIMD=off", "GOMAXPROCS=32").start(u.T)
			time.Sleep(wait)
			must(u.T, p.Process.Signal(os.Interrupt))
			if _ = p.Wait(); p.ProcessState.ExitCode() == 130 && u.status().Paused == runs && wait > 150*time.Millisecond {
				return
			}
		}
		u.Fatalf("never left %d runs paused", runs)
	}
}

const outcomeFile = "outcome.json"

// An outcome is what becomes of a folder in a user's hands.
type outcome struct {
	// SHA256 holds the hash of each output, by the step that gave it.
	SHA256 map[string]string
	// RecordColumns are those of replay's records.csv. Later releases may add to them.
	RecordColumns []string
	// Calls counts the points that the user's program was asked for.
	Calls int
}

func (c folderCase) record(t *testing.T, binary, dir string) {
	u := newUser(t, binary)
	u.write("study.toml", strings.TrimPrefix(c.study, "\n"))
	if strings.Contains(c.study, "problem.toml") {
		u.write("problem.toml", caseProblem)
	}
	if c.leave == nil {
		u.run(sweepStudy)
	} else {
		c.leave(u)
	}
	must(t, os.RemoveAll(u.path("calls")))
	must(t, os.CopyFS(dir, os.DirFS(u.dir)))
	writeJSON(t, filepath.Join(dir, outcomeFile), c.use(u, nil))
}

func TestReleasedFoldersKeepWorking(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		for _, c := range folderCases {
			t.Run(c.name, func(t *testing.T) {
				u, want := currentUser(t), outcome{}
				must(t, os.CopyFS(u.dir, os.DirFS(filepath.Join(release, c.name))))
				readJSON(t, u.path(outcomeFile), &want)
				got := c.use(u, want.RecordColumns)
				for _, step := range slices.Sorted(maps.Keys(want.SHA256)) {
					if got.SHA256[step] != want.SHA256[step] {
						t.Errorf("%s: not the bytes that the release gave", step)
					}
				}
				if got.Calls != want.Calls {
					t.Errorf("the program was asked for %d points, and by the release for %d", got.Calls, want.Calls)
				}
			})
		}
	})
}

// use reads the folder as it is, resumes it, looks at it, and extends it.
func (c folderCase) use(u user, recordColumns []string) outcome {
	o := outcome{SHA256: map[string]string{}, RecordColumns: recordColumns}
	keep := func(step, output string) { o.SHA256[step] = fmt.Sprintf("%x", sha256.Sum256([]byte(output))) }
	export := func(when string) {
		for _, format := range []string{"csv", "json", "npy"} {
			keep(format+" "+when, u.run("export results --format "+format))
		}
	}
	report := func() {
		must(u.T, os.RemoveAll(u.path("results", "report.html")))
		if u.run("report results"); !strings.Contains(u.read("results/report.html"), "<svg") {
			u.Error("the report has no figure")
		}
	}

	before := u.status()
	export("as it was left")
	if before.Stored > 0 {
		report()
	}

	u.ageStates()
	u.run(sweepStudy)
	if after := u.status(); !after.Complete || after.Spent < float64(before.Paused)*stateAge.Seconds() {
		u.Errorf("not all of the %d saved runs went on from their states: %+v", before.Paused, after)
	}
	export("resumed")
	report()
	for _, choice := range []string{"--configuration 0 --run 0", "--configuration 1 --run worst"} {
		u.run("replay results --frames 0 --until 3 --force --out replayed " + choice)
		records := u.read("replayed/records.csv")
		if o.RecordColumns == nil {
			o.RecordColumns = header(records)
		}
		var cells []string
		for _, name := range o.RecordColumns {
			cells = append(cells, column(u.T, records, name)...)
		}
		keep("replay "+choice, strings.Join(cells, "\n"))
	}
	if c.coco {
		u.run("export results --format coco --out coco")
		keep("coco", u.tree("coco"))
	}

	u.run(sweepStudy + c.extension)
	export("extended")
	calls, _ := os.ReadFile(u.path("calls")) // only a program writes it
	o.Calls = len(calls)
	return o
}

func (u user) status() (s folderStatus) {
	u.Helper()
	if _, err := os.Stat(u.path("results", "manifest.json")); err == nil {
		must(u.T, json.Unmarshal([]byte(u.run("status results --format json")), &s))
	}
	return s
}

// tree returns the names and contents of all the files in a folder.
func (u user) tree(dir string) string {
	var all strings.Builder
	must(u.T, fs.WalkDir(os.DirFS(u.dir), dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all.WriteString(path + "\n" + u.read(path))
		}
		return err
	}))
	return all.String()
}

const stateAge = 1000 * time.Hour

// ageStates makes every saved run claim to have taken stateAge. A run that started again would
// end on the same bits, so only its time shows that its state was used.
func (u user) ageStates() {
	paths, err := filepath.Glob(u.path("results", ".esgpu", "states", "*.state"))
	must(u.T, err)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		must(u.T, err)
		body := 8 + binary.LittleEndian.Uint64(data)
		var head struct {
			Size int `json:"record-size"`
		}
		must(u.T, json.Unmarshal(data[8:body], &head))
		for record := range slices.Chunk(data[body:], head.Size+crc32.Size) {
			binary.LittleEndian.PutUint64(record[8:], uint64(stateAge))
			binary.LittleEndian.PutUint32(record[head.Size:], crc32.ChecksumIEEE(record[:head.Size]))
		}
		must(u.T, os.WriteFile(path, data, 0o666))
	}
}
