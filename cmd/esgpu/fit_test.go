package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	chargingFile = "../../examples/charging.csv"
	chargingFit  = " --model voltage=v*(1-exp(-time/tau)) --param v=0:100 --param tau=log:0.1:1000 --weights 1/sd^2 --runs 4 --evaluations 400 "
)

// The example was drawn about v = 4.8 and tau = 14.
func TestFit(t *testing.T) {
	dir := t.TempDir()
	plots := []string{filepath.Join(dir, "fit.svg"), filepath.Join(dir, "residuals.svg")}
	text := printed(t, "fit "+chargingFile+chargingFit+"--algorithm de --format json --plot "+plots[0]+" --plot-residuals "+plots[1])
	var got struct {
		Parameters map[string]float64
		Errors     map[string]float64 `json:"standard_errors"`
		RSS        float64
	}
	if err := json.Unmarshal([]byte(text), &got); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]float64{"v": 4.8, "tau": 14} {
		if math.Abs(got.Parameters[name]-want) > 3*got.Errors[name] || got.Errors[name] > want/20 || got.RSS == 0 {
			t.Errorf("%s in %s", name, text)
		}
	}
	for i, label := range []string{">voltage<", ">weighted residual<"} {
		if svg, err := os.ReadFile(plots[i]); err != nil || !strings.Contains(string(svg), label) {
			t.Errorf("%s lacks %s: %v", plots[i], label, err)
		}
	}
}

func TestFitKeepsOtherDataOut(t *testing.T) {
	dir := t.TempDir()
	file, out := filepath.Join(dir, "data.csv"), filepath.Join(dir, "out")
	original, err := os.ReadFile(chargingFile)
	if err != nil {
		t.Fatal(err)
	}
	line := "fit " + file + chargingFit + "--search-rows 5 --sigma 0.5,2"
	save := func(old, changed string) {
		if err := os.WriteFile(file, []byte(strings.ReplaceAll(string(original), old, changed)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	save(",", ",")
	want := printed(t, line)
	printed(t, line+" --shard 1/2 --out "+out)
	save(",", "\t")
	if got := printed(t, line+" --out "+out); got != want {
		t.Errorf("resumed:\n%s\nwant:\n%s", got, want)
	}
	save("\n60,", "\n61,")
	for line, want := range map[string]string{line + " --out " + out: "runs on other data", "replay --configuration 0 " + out: "does not hold the data"} {
		var stdout, stderr strings.Builder
		if code := execute(t.Context(), arguments(line), &stdout, &stderr); code != exitBadInput || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: exit %d: %s", line, code, &stderr)
		}
	}
}
