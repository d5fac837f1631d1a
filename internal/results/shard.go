package results

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/study"
)

// MaxShards is the most that a plan can be cut into.
const MaxShards = 100_000

// Shard is one of Count shares of a plan. Number counts from 1.
type Shard struct{ Number, Count int }

// Everything is the one shard of a study that is not cut up.
var Everything = Shard{1, 1}

// ParseShard reads a shard written as 3/16.
func ParseShard(text string) (Shard, error) {
	numberText, countText, _ := strings.Cut(text, "/")
	number, errNumber := strconv.Atoi(numberText)
	count, errCount := strconv.Atoi(countText)
	if errNumber != nil || errCount != nil {
		return Shard{}, study.Refuse("shard", "%q is not a shard's number and the number of shards, as in 3/16", text)
	}
	return Shard{number, count}, Shard{number, count}.Check()
}

// Check refuses numbers that are out of range.
func (s Shard) Check() error {
	if s.Count < 1 || s.Count > MaxShards {
		return study.Refuse("shard", "the number of shards must be from 1 to %d", MaxShards)
	}
	if s.Number < 1 || s.Number > s.Count {
		return study.Refuse("shard", "there is no shard %v: they are numbered from 1 to %d", s, s.Count)
	}
	return nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Number, s.Count) }

// overlaps reports whether two shards of a plan may have a run in common.
func (s Shard) overlaps(other Shard) bool { return s.Count != other.Count || s == other }
