// Package duckdb reads a results folder with a Parquet reader that shares no code
// with the writer. It is a module of its own, so that nobody else builds DuckDB.
package duckdb

import (
	"database/sql"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/duckdb/duckdb-go/v2"
)

func TestDuckDBReadsAFolderThatHasGrown(t *testing.T) {
	dir := t.TempDir()
	build := exec.CommandContext(t.Context(), "go", "build", "-C", "../../..", "-o", filepath.Join(dir, "esgpu"), "./cmd/esgpu")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	t.Chdir(dir)
	run := func(flags string) []byte {
		const fixed = "run --backend cpu --function rastrigin,two-peaks --dim 2 --seed 18446744073709551615 --generations 21 "
		out, err := exec.CommandContext(t.Context(), "./esgpu", strings.Fields(fixed+flags)...).Output()
		if err != nil {
			t.Fatalf("%s: %v", flags, err)
		}
		return out
	}
	// It gains runs, an axis, an algorithm with other parameters, and another label.
	const last = "--algorithm esss,ces --sigma 0.05,1 --runs 3000 --offspring 30 --label é "
	run("--out r --algorithm esss --runs 2 --label old")
	run("--out r --algorithm esss --runs 3 --sigma 0.05,1")
	run("--out r --shard 2/3 " + last)
	run("--out r " + last)
	if err := os.WriteFile("plain.csv", run("--format csv "+last), 0o666); err != nil {
		t.Fatal(err)
	}

	db, err := sql.Open("duckdb", "")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	const outcome = `algorithm, function, dim::BIGINT, seed::UBIGINT, label, sigma::DOUBLE, run::BIGINT,
		best::DOUBLE, final::DOUBLE, generations::BIGINT, evaluations::BIGINT, stop`
	if _, err := db.Exec(`SET autoinstall_known_extensions = false;
		CREATE VIEW runs AS FROM read_parquet('r/runs/*.parquet');
		CREATE VIEW stored AS SELECT ` + outcome + `, x FROM runs;
		CREATE VIEW plain AS SELECT ` + outcome + `, string_split(x, ' ')::DOUBLE[] FROM read_csv('plain.csv', all_varchar = true)`); err != nil {
		t.Fatal(err)
	}
	for query, want := range map[string]string{
		"SELECT count(*) FROM runs":                                                                     "24000",
		"SELECT count(*) FROM (FROM plain EXCEPT ALL FROM stored)":                                      "0",
		"SELECT count(DISTINCT configuration) FROM runs":                                                "8",
		"SELECT count(*) FROM glob('r/runs/*')":                                                         "4",
		"SELECT count(*) FROM runs WHERE maximize AND parents = 30":                                     "6000",
		"SELECT count(population) || ' ' || count(target) FROM runs":                                    "12000 0",
		"SELECT count(*) FROM runs WHERE sigma > 0.5 AND run >= 2999 AND seed > 1 AND seconds > 0":      "4",
		"SELECT count(*) FROM runs WHERE curve_best[-1] = best AND curve_evaluations[-1] = evaluations": "24000",
		"SELECT list(DISTINCT curve_generations) FROM runs":                                             "[[0 1 2 3 4 5 6 7 8 10 12 14 16 20 21]]",
		"SELECT count(*) FROM runs WHERE curve_best = list_sort(curve_best) AND maximize":               "12000",
		"SELECT max(n) - min(n) FROM (SELECT count(*) AS n FROM parquet_schema('r/runs/*.parquet') WHERE name NOT IN ('list', 'element') GROUP BY name, type HAVING name != 'run')": "0",
	} {
		var got any
		if err := db.QueryRow(query).Scan(&got); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v; want %s", query, got, err, want)
		}
	}
}
