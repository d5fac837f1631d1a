//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/parquet-go/parquet-go"
)

const interfaceFile = "interface.json"

// commandLine is the names that scripts rely on. A later release may add to any list.
type commandLine struct {
	// Flags holds each command's flags, between spaces. One that takes a value ends in =.
	Flags map[string]string
	// Words holds the words that a command or one of its flags takes.
	Words map[string]string
	// Keys are those of a study file.
	Keys string
	// Columns holds the columns or members of each output.
	Columns map[string]string
	// Exits holds the exit code of some commands.
	Exits map[string]int
}

func TestReleasedNamesKeepWorking(t *testing.T) {
	eachRelease(t, func(t *testing.T, release string) {
		u, want := currentUser(t), commandLine{}
		readJSON(t, filepath.Join(release, interfaceFile), &want)
		for command, flags := range want.Flags {
			if !u.takes(command, strings.Fields(flags)...) || u.takes(command, "--no-such-flag") {
				t.Errorf("%s does not take just the flags that it did", command)
			}
		}
		for _, key := range strings.Fields(want.Keys) {
			if !u.knowsKey(key) {
				t.Errorf("study files have lost the key %s", key)
			}
		}
		if u.knowsKey("no-such-key") {
			t.Error("study files seem to take any key")
		}
		for before, words := range want.Words {
			got := u.offers(before, "")
			for _, word := range strings.Fields(words) {
				if !slices.Contains(got, word) {
					t.Errorf("esgpu %s no longer offers %s", before, word)
				}
			}
		}
		columns := u.columns()
		for output, names := range want.Columns {
			kept := slices.DeleteFunc(strings.Fields(columns[output]), func(name string) bool { return !slices.Contains(strings.Fields(names), name) })
			if strings.Join(kept, " ") != names {
				t.Errorf("%s has the columns\n%s\nand had\n%s", output, columns[output], names)
			}
		}
		if got := u.exits(); !maps.Equal(got, want.Exits) {
			t.Errorf("the exit codes are\n%v\nand were\n%v", got, want.Exits)
		}
	})
}

func observeInterface(u user) commandLine {
	c := commandLine{Flags: map[string]string{}, Words: map[string]string{}, Columns: u.columns(), Exits: u.exits()}
	var keys []string
	for _, flag := range u.offers("run", "--") {
		if key := strings.TrimPrefix(flag, "--"); u.knowsKey(key) {
			keys = append(keys, key)
		}
	}
	c.Keys = strings.Join(keys, " ")
	offered := func(before string) {
		if words := u.offers(before, ""); len(words) > 0 {
			c.Words[before] = strings.Join(words, " ")
		}
	}
	for _, command := range u.offers("", "") {
		if strings.HasPrefix(command, "-") || command == "help" {
			continue
		}
		offered(command)
		var flags []string
		// A command may have some of run's flags without showing them.
		for _, flag := range slices.Compact(slices.Sorted(slices.Values(append(u.offers(command, "--"), u.offers("run", "--")...)))) {
			switch {
			case flag == "--help":
			case u.takes(command, flag+"="):
				flags = append(flags, flag+"=")
				if command == "run" || !slices.Contains(keys, flag[2:]) {
					offered(command + " " + flag)
				}
			case u.takes(command, flag):
				flags = append(flags, flag)
			}
		}
		c.Flags[command] = strings.Join(flags, " ")
	}
	return c
}

// offers returns what a shell is offered for a word, after some others.
func (u user) offers(before, typed string) []string {
	p := u.command("__complete " + before)
	p.Args = append(p.Args, typed)
	return strings.Fields(p.start(u.T).expect(u.T, 0, ""))
}

// takes reports whether a command's flags include all of these.
func (u user) takes(command string, flags ...string) bool {
	code, _ := u.try(command + " " + strings.ReplaceAll(strings.Join(flags, " "), "=", "=text") + " --help")
	return code == 0
}

func (u user) knowsKey(key string) bool {
	u.write("key.toml", key+" = []\n")
	_, complaint := u.try("sweep key.toml --dry-run")
	return !strings.Contains(complaint, "unknown key")
}

func header(text string) []string {
	line, _, _ := strings.Cut(text, "\n")
	return strings.Split(line, ",")
}

func (u user) columns() map[string]string {
	const (
		plain = "run --algorithm fes --function sphere --dim 2 --sigma 1,2 --generations 1,2 --label a --runs 1 "
		named = "run --problem problem.toml --generations 1 --runs 1 "
	)
	u.write("problem.toml", caseProblem)
	u.write("data.csv", "x,y\n1,2.1\n2,3.9\n3,6.2\n4,7.9\n")
	members := func(text string) []string {
		var object map[string]any
		must(u.T, json.NewDecoder(strings.NewReader(strings.TrimPrefix(text, "["))).Decode(&object))
		return slices.Sorted(maps.Keys(object))
	}
	all := map[string][]string{
		"csv":                  header(u.run(plain + "--format csv --records records.csv --populations populations.csv")),
		"records":              header(u.read("records.csv")),
		"populations":          header(u.read("populations.csv")),
		"json":                 members(u.run(plain + "--format json --out plain")),
		"csv of a problem":     header(u.run(named + "--format csv")),
		"json of a problem":    members(u.run(named + "--format json --out named")),
		"parquet":              u.parquetColumns("plain"),
		"parquet of a problem": u.parquetColumns("named"),
		"status":               members(u.run("status plain --format json")),
		"manifest":             members(u.read("plain/manifest.json")),
		"fit":                  members(u.run("fit data.csv --model y=a*x --param a=0:9 --format json")),
	}
	joined := map[string]string{}
	for output, names := range all {
		joined[output] = strings.Join(names, " ")
	}
	return joined
}

func (u user) parquetColumns(dir string) (names []string) {
	paths, err := filepath.Glob(u.path(dir, "runs", "*.parquet"))
	must(u.T, err)
	data, err := os.ReadFile(paths[0])
	must(u.T, err)
	file, err := parquet.OpenFile(strings.NewReader(string(data)), int64(len(data)))
	must(u.T, err)
	for _, field := range file.Schema().Fields() {
		names = append(names, field.Name())
	}
	return names
}

func (u user) exits() map[string]int {
	codes := map[string]int{}
	for _, line := range []string{
		"--version", "list", "eval --function sphere --at 1", "run --function sphere --generations 1",
		"no-such-command", "run", "run --function no-such-function", "run --function sphere --sigma 0", "run --formula x1+",
		"sweep no-such-file.toml --out results", "export no-such-folder", "report no-such-folder", "fit no-such-file.csv",
		"run --command false --dim 1 --start 0", "run --function sphere --generations 1 --out /dev/null/results",
	} {
		codes[line], _ = u.try(line)
	}
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		p := u.command("run --algorithm esss --function sphere --dim 1 --generations 1 --runs 4e9 --format csv")
		p.Stdout = nil
		rows, err := p.StdoutPipe()
		must(u.T, err)
		p.start(u.T)
		_, err = rows.Read(make([]byte, 1))
		must(u.T, err)
		must(u.T, p.Process.Signal(signal))
		_ = p.Wait() // the exit code tells
		codes[fmt.Sprint("signal ", int(signal))] = p.ProcessState.ExitCode()
	}
	return codes
}
