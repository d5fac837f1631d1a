package spec

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/values"
)

// CommandGroup is the Group of the keys for an external program.
const CommandGroup = "External program"

func commandKeys() []Key {
	return []Key{
		{
			Name: "command", Group: CommandGroup, Help: "shell `COMMAND` that reads a point per line and prints a value per line",
			form: text, set: one(word, func(s *settings, v string) { s.BlackBox.Command = v }),
		},
		{
			Name: "one-shot", Group: CommandGroup, Help: `run the command once for each point, given on its standard input; write "$@" in the command to have it as arguments too`,
			form: boolean, set: one(strconv.ParseBool, func(s *settings, v bool) { s.BlackBox.OneShot = v }),
		},
		{
			Name: "workers", Group: CommandGroup, Help: "`N` copies of the command at a time", Default: "all cores",
			form: number, set: one(values.Whole, func(s *settings, v int64) { s.Workers = int(min(v, math.MaxInt)) }),
		},
		{
			Name: "timeout", Group: CommandGroup, Help: "longest `TIME` for one point, in seconds or as in 500ms, 5m or 2h", Default: "none",
			form: number, set: one(timeout, func(s *settings, v time.Duration) { s.BlackBox.Timeout = v }),
		},
		{
			Name: "on-error", Group: CommandGroup, Help: "`NAME`: stop, or nan to count a failed point as the worst", Default: study.StopOnError,
			form: text, Choices: []string{study.StopOnError, study.NaNOnError}, set: one(word, func(s *settings, v string) { s.BlackBox.OnError = v }),
		},
	}
}

func timeout(text string) (time.Duration, error) {
	const shortest, longest = time.Millisecond, 10_000 * time.Hour
	seconds, err := values.Number(text)
	if limit, errUnit := time.ParseDuration(text); errUnit == nil {
		seconds, err = limit.Seconds(), nil
	}
	if err != nil || !(seconds >= shortest.Seconds() && seconds <= longest.Seconds()) {
		return 0, fmt.Errorf("%q is not a time from 1ms to %.0fh; write seconds, or 500ms, 5m or 2h", text, longest.Hours())
	}
	return time.Duration(math.Round(seconds * float64(time.Second))), nil
}
