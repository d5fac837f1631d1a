//go:build !nogpu

package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// counts is a line of the stand-in's statistics.
type counts map[string]int

// readCounts returns the lines of a file, each with the first one's value as its name.
func readCounts(path string) (names []string, lines []counts) {
	text, _ := os.ReadFile(path) // there is none if no GPU was opened
	for line := range strings.Lines(string(text)) {
		c := counts{}
		for i, field := range strings.Fields(line) {
			key, value, _ := strings.Cut(field, "=")
			if c[key], _ = strconv.Atoi(value); i == 0 {
				names = append(names, value)
			}
		}
		lines = append(lines, c)
	}
	return names, lines
}

// The workloads of docs/gpu.md.
const (
	manyFlags = "--algorithm esss --function two-peaks --start 2.3,0 --runs 768"
	wideFlags = "--algorithm fes --function rastrigin --dim 30 --boundary clip --runs 32"
	cmaFlags  = "--algorithm cma --function rosenbrock --dim 10 --runs 384"
)

// perEvaluation returns the counts of a study with twice so many generations less those of one with so many, by function and for "all".
func (m machine) perEvaluation(t testing.TB, flags string, generations int) map[string]map[string]float64 {
	t.Helper()
	sums, evaluations := map[string]map[string]float64{"all": {}}, 0.0
	for i, sign := range []float64{-1, 1} {
		profile := filepath.Join(t.TempDir(), "profile")
		o := m.run(t, fmt.Sprintf("run --format csv --backend cuda %s --generations %d", flags, (i+1)*generations), "PROFILE="+profile)
		if o.code != 0 {
			t.Fatal(o.stderr)
		}
		rows := strings.Split(strings.TrimSpace(o.stdout), "\n")
		// A formula's commas come before this column.
		header := strings.Split(rows[0], ",")
		fromEnd := len(header) - slices.Index(header, "evaluations")
		for _, row := range rows[1:] {
			cells := strings.Split(row, ",")
			n, _ := strconv.ParseFloat(cells[len(cells)-fromEnd], 64)
			evaluations += sign * n
		}
		names, lines := readCounts(profile)
		for k, name := range names {
			if sums[name] == nil {
				sums[name] = map[string]float64{}
			}
			for key, n := range lines[k] {
				sums[name][key] += sign * float64(n)
				sums["all"][key] += sign * float64(n)
			}
		}
	}
	for _, sum := range sums {
		for key := range sum {
			sum[key] /= evaluations
		}
	}
	return sums
}

// testCounts holds the design to what it is for. These counts do not depend on the machine.
func (m machine) testCounts(t *testing.T) {
	for _, flags := range []string{
		"--algorithm cma --function rosenbrock --dim 10 --runs 2 --generations 200",
		"--algorithm esss --function two-peaks --start 2.3,0 --runs 24 --generations 400",
	} {
		o := m.run(t, "run --format csv --backend cuda "+flags)
		o.expect(t, 0, printed(t, "run --format csv --backend cpu "+flags), 0)
		if c := o.contexts[0]; c["launches"] > 40 || c["copies"] > 200 || c["modules"] != 1 {
			t.Errorf("%s: %v", flags, c)
		}
	}
	if all := m.perEvaluation(t, manyFlags, 4)["all"]; all["instructions"] < 100 || all["instructions"] > 500 || all["bytes"] > 8 {
		t.Errorf("many takes %v for an evaluation", all)
	}
	if all := m.perEvaluation(t, wideFlags, 1)["all"]; all["bytes"] > 850 {
		t.Errorf("wide takes %v for an evaluation", all)
	}
	const study = "--algorithm fes --dim 10 --runs 2 "
	builtin := m.perEvaluation(t, study+"--function rastrigin", 1)["objective"]["instructions"]
	own := m.perEvaluation(t, study+"--lower -5 --upper 5 --formula 9*n+sum(i,x[i]^2-9*cos(2*pi*x[i]))", 1)["objective"]["instructions"]
	if own < builtin/2 || own > 1.1*builtin {
		t.Errorf("a formula takes %v instructions, and the built-in like it %v", own, builtin)
	}

	dump := filepath.Join(t.TempDir(), "modules")
	t.Setenv("ESGPU_DUMP_PTX", dump)
	o := m.run(t, "run --format csv --backend cuda --algorithm fes --function bbob-3 --dim 5 --instance 1,2,3 --seed 1,2 --offspring 40,300 --sigma 1,2 --runs 1 --generations 2")
	files, _ := filepath.Glob(filepath.Join(dump, "*.ptx"))
	if o.code != 0 || o.contexts[0]["modules"] != 1 || o.contexts[0]["streams"] < 2 || len(files) != 1 {
		t.Errorf("instances, seeds and settings should share a module, and use several streams: %v, %v\n%s", o.contexts, files, o.stderr)
	}
}

// BenchmarkCounts gives the counts in docs/gpu.md.
func BenchmarkCounts(b *testing.B) {
	m := machine{env: testkit.Standin(b), binary: buildBinary(b)}
	for name, flags := range map[string]string{"wide": wideFlags, "many": manyFlags, "cma": cmaFlags} {
		b.Run(name, func(b *testing.B) {
			sums := m.perEvaluation(b, flags, 50)
			for _, function := range slices.Sorted(maps.Keys(sums)) {
				if s := sums[function]; s["instructions"] > sums["all"]["instructions"]/50 {
					fmt.Printf("%-5s %-28s %6.0f instructions, %3.0f%% active, %5.0f in float64, %4.0f bytes\n",
						name, function, s["instructions"], 100*s["active"]/s["instructions"], s["float64"], s["bytes"])
				}
			}
			b.ReportMetric(0, "ns/op") // the stand-in's own time means nothing
		})
	}
}
