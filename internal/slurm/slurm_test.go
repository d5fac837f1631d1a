package slurm

import (
	"fmt"
	"maps"
	"strings"
	"testing"
)

func TestRanges(t *testing.T) {
	for want, numbers := range map[string][]int{"": nil, "4": {4}, "1-2": {1, 2}, "1-3,5,7-8,10": {1, 2, 3, 5, 7, 8, 10}} {
		if got := Ranges(numbers); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func checkError(t *testing.T, input any, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("%v: got %v, want %q", input, err, want)
	}
}

func TestCheckOption(t *testing.T) {
	for option, want := range map[string]string{
		"--hold": "", "--comment=a b\nc": "", "--wait-all-nodes=1": "", "--nodelist=a": "", "--gres=gpu:1": "",
		"": "long option", "-Alab": "long option", "script.sh": "long option", "--account lab": "long option", "--qos=a --hold": "long option",
		"--array=1": "--shards", "--arr=1": "--array cannot", "--job-name=x": "found again", "--wait": "own --wait", "--test-only": "--print",
	} {
		checkError(t, option, CheckOption(option), want)
	}
}

func TestCheckShards(t *testing.T) {
	const usual, capped = "MaxArraySize            = 1001\n", "SchedulerParameters     = defer,max_array_tasks=50\n"
	for _, c := range []struct {
		config string
		shards int
		want   string
	}{
		{"", 5000, ""}, {usual, 1000, ""}, {usual, 1001, "at most 1000"}, {"MaxArraySize = 0", 1, "no job arrays"},
		{usual + capped, 50, ""}, {usual + capped, 51, "at most 50"}, {usual + capped, 2000, "at most 50"},
	} {
		checkError(t, c, checkShards(c.config, c.shards), c.want)
	}
}

func TestQueue(t *testing.T) {
	j, otherPlan, otherFolder := Job{Dir: "/a", Shards: 6}, Job{Dir: "/a", Shards: 6, Plan: []byte("x")}, Job{Dir: "/b", Shards: 6}
	tasks, err := j.parseTasks(strings.NewReplacer("ours", j.name(), "changed", otherPlan.name(), "elsewhere", otherFolder.name()).Replace(
		`ours|10|1|TIMEOUT|TimeLimit
ours|9|1|FAILED|NonZeroExitCode
ours|9|2-6|CANCELLED|None
ours|10|2|PENDING|Priority
ours|10|3|PENDING|Priority
ours|10|4|SUSPENDED|None
ours|10|5|COMPLETING|None
changed|11|6|RUNNING|None
elsewhere|12|1|RUNNING|None
a|b|13|N/A|RUNNING|None
`))
	var live []string
	for _, task := range tasks {
		if task.Live() {
			live = append(live, fmt.Sprint(task.Shard, task.Other))
		}
	}
	if got := strings.Join(live, ", "); err != nil || got != "2 false, 3 false, 4 false, 6 true" {
		t.Errorf("live tasks: %s, %v", got, err)
	}
	states := map[int]string{}
	if got := tally(tasks, states); got != "1 completing, 2 pending (Priority), 1 suspended" || !maps.Equal(states, map[int]string{1: "TIMEOUT"}) {
		t.Errorf("got %q and %v", got, states)
	}
	_, err = j.parseTasks(j.name() + "|9|2-6|PENDING|None\n")
	checkError(t, "a range of live tasks", err, "cannot read")
}

func FuzzQueue(f *testing.F) {
	f.Add("|1|2|RUNNING|None\n")
	f.Fuzz(func(t *testing.T, rest string) {
		j := Job{Dir: "/a"}
		if tasks, _ := j.parseTasks(j.name() + rest); len(tasks) > strings.Count(rest, "|")/4 {
			t.Errorf("%v from %q", tasks, rest)
		}
	})
}
