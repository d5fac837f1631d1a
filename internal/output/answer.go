package output

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/summary"
)

// answers gathers the runs on each problem file of a table.
type answers struct {
	order []string
	polls map[string]*summary.Poll
}

func (a *answers) add(r *study.Result) {
	c := r.Configuration
	if c.Definition == "" {
		return
	}
	// Only with a command can the sense differ between the configurations of a problem.
	key := c.Function + strconv.FormatBool(c.Maximize)
	if a.polls == nil {
		a.polls = map[string]*summary.Poll{}
	}
	if a.polls[key] == nil {
		a.order, a.polls[key] = append(a.order, key), &summary.Poll{}
	}
	a.polls[key].Add(r)
}

// lines gives each problem's best point by name. several says that the table has more than one row.
func (a *answers) lines(several bool) (lines []string, err error) {
	for _, key := range a.order {
		answer, err := a.polls[key].Answer()
		if err != nil {
			return nil, err
		}
		lines = append(lines, "", fmt.Sprintf("Best point of %s (%s): %s", answer.Problem.Name, origin(&answer.Best, several), answer.Verdict()))
		for i, v := range answer.Problem.Variables {
			lines = append(lines, fmt.Sprintf("  %s\t= %v", v.Name, answer.Best.X[i]))
		}
		lines = append(lines, strings.Split(answer.Consensus(), "\n")...)
	}
	return lines, nil
}
