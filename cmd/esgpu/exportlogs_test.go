package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExportLogs(t *testing.T) {
	t.Chdir(t.TempDir())
	printed(t, "run --algorithm cma --function bbob-3 --dim 2 --instance 1,2 --runs 1 --evaluations 1000n --backend cpu --out kept")
	for line, file := range map[string]string{
		"export kept --format ioh":             "kept/ioh/cma/data_f3_bbob-3/IOHprofiler_f3_DIM2.dat",
		"export kept --format coco --out logs": "logs/cma/data_f3/bbobexp_f3_DIM2.tdat",
	} {
		got := printed(t, line)
		if _, err := os.Stat(filepath.FromSlash(file)); err != nil || !strings.Contains(got, "2 runs") {
			t.Errorf("%s: printed %q; %v", line, got, err)
		}
	}
	for line, want := range map[string]string{
		"export kept --format ioh":                          "is not empty",
		"export kept --format ioh --out kept/runs/logs":     "belongs to a results folder",
		"export kept --format ioh --out new --threads 9999": "esgpu: --threads",
		"export kept --out new":                             "only --format ioh and coco",
	} {
		var stdout, stderr strings.Builder
		code := execute(t.Context(), arguments(line), &stdout, &stderr)
		if _, err := os.Stat("new"); code != 2 || err == nil || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: exit %d, %q", line, code, &stderr)
		}
	}
}

func TestShiftAloneIsTheFirst(t *testing.T) {
	const eval = "eval --function rosenbrock --at 1,1 "
	if alone := printed(t, eval+"--shift --rotate"); alone != printed(t, eval+"--shift 1 --rotate 1") || alone == printed(t, eval) {
		t.Errorf("the flags alone give %s", alone)
	}
}
