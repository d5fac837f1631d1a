package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/spec"
)

// inStudyFolder moves to an empty folder, and writes s.toml there.
func inStudyFolder(t *testing.T, source string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("s.toml", []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAFileGivesWhatItsFlagsDo(t *testing.T) {
	inStudyFolder(t, "function = 'branin'\nsamples = 4\nsigma = {from = 0.1, to = 2, log = true}\ngenerations = 900\nruns = 2")
	got := printed(t, "sweep s.toml --out o --generations 3 --format csv")
	if want := printed(t, "run --function branin --samples 4 --sigma log:0.1..2 --generations 3 --runs 2 --format csv"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestALabelStaysText(t *testing.T) {
	const label = `=1+1, "b" \ é`
	inStudyFolder(t, "function = 'branin'\ngenerations = 0\nruns = 1\nlabel = '"+label+"'")
	rows, err := csv.NewReader(strings.NewReader(printed(t, "sweep s.toml --out o --format csv"))).ReadAll()
	if err != nil || rows[0][4] != "label" || rows[1][4] != "'"+label {
		t.Errorf("%q, %v", rows, err)
	}
	var runs []struct{ Label string }
	if err := json.Unmarshal([]byte(printed(t, "sweep s.toml --out o --format json")), &runs); err != nil || runs[0].Label != label {
		t.Errorf("%q, %v", runs, err)
	}
}

func TestDryRunForetellsTheFolder(t *testing.T) {
	inStudyFolder(t, "function = 'sphere'\ndim = 20\nsigma = [1, 2]\noffspring = 40\ngenerations = 2\nruns = 1000\nalgorithm = 'fes'")
	shown := strings.Join(strings.Fields(printed(t, "sweep s.toml --out o --dry-run")), " ")
	var kilobytes float64
	if _, err := fmt.Sscanf(shown, "configurations 2 runs 2000 evaluations 220000, if no run stops early disk about %f kB", &kilobytes); err != nil {
		t.Fatalf("%s: %v", shown, err)
	}
	if _, err := os.Stat("o"); err == nil {
		t.Fatal("a dry run made the folder")
	}
	printed(t, "sweep s.toml --out o")
	folder, err := results.Open("o")
	if err != nil {
		t.Fatal(err)
	}
	if ratio := 1000 * kilobytes / float64(folder.Bytes()); ratio < 0.7 || ratio > 1.4 {
		t.Errorf("foretold %v kB, and took %d bytes", kilobytes, folder.Bytes())
	}
}

func TestDryRunCountsWhatIsLeft(t *testing.T) {
	// A run takes 30 + 2×40 evaluations, and each half of the study is one configuration.
	inStudyFolder(t, "function = 'sphere'\nsigma = [1, 2]\noffspring = 40\ngenerations = 2\nruns = 4\nalgorithm = 'fes'")
	expect := func(flags, want string) {
		t.Helper()
		if got := strings.Join(strings.Fields(printed(t, "sweep s.toml --dry-run "+flags)), " "); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", flags, got, want)
		}
	}
	expect("--shard 2/4", "configurations 1 of 2 runs 2 of 8, left to do in shard 2/4 evaluations 220,")
	printed(t, "sweep s.toml --out o --shard 1/4")
	expect("--out o", "configurations 2 of 2 runs 6 of 8, left to do in the study evaluations 660,")
	expect("--out o --shard 1/2", "configurations 1 of 2 runs 2 of 8, left to do in shard 1/2 evaluations 220,")
	expect("--out o --shard 1/4", "configurations 0 of 2 runs 0 of 8, left to do in shard 1/4")
	expect("--out o --runs 5", "configurations 2 of 2 runs 8 of 10,")
	failure(t, "sweep s.toml --dry-run --out o --sigma 2", exitBadInput, "can only grow")
	if folder, err := results.Open("o"); err != nil || folder.Study.TotalRuns != 8 || len(folder.Sessions) != 1 {
		t.Errorf("a dry run changed the folder: %+v, %v", folder, err)
	}
}

func TestBadStudyFiles(t *testing.T) {
	inStudyFolder(t, "function = 'sphere'\nparents = 201\nalgorithm = 'fes'")
	for line, want := range map[string]string{
		"sweep --out o":                          "give a study file",
		"sweep s.toml t.toml --out o":            `unexpected argument "t.toml"`,
		"sweep t.toml --out o":                   "esgpu: t.toml: ",
		"sweep . --out o":                        "esgpu: .: ",
		"sweep s.toml --out o":                   "s.toml:2: parents: 201 parents",
		"sweep s.toml --out o --parents 2 --dim": "--dim: needs a value",
	} {
		var stdout, stderr strings.Builder
		code := execute(t.Context(), arguments(line), &stdout, &stderr)
		if _, err := os.Stat("o"); err == nil || code != 2 || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: exit %d, %q; want exit 2, no folder and %q", line, code, &stderr, want)
		}
	}
}

func TestHelpListsEveryKeyWithinItsWidth(t *testing.T) {
	help := printed(t, "run --help")
	for _, k := range spec.Keys() {
		if !strings.Contains(help, "\n   --"+k.Name+" ") {
			t.Errorf("no --%s", k.Name)
		}
	}
	_, flags, _ := strings.Cut(help, "PROBLEM:")
	for line := range strings.SplitSeq(flags, "\n") {
		if len([]rune(line)) > helpWidth {
			t.Errorf("too wide: %s", line)
		}
	}
}
