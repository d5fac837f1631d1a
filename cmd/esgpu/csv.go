package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/study"
)

// csvPrinter writes a header and a row per run.
type csvPrinter struct {
	rows
	plan          *study.Plan
	configuration *study.Configuration
	// prefix is the configuration's columns. Each row is built after it, in place.
	prefix int
	row    []byte
}

func newCSV(plan *study.Plan, out io.Writer) *csvPrinter {
	header := "algorithm,function,dim,seed,"
	for _, column := range plan.Varied {
		header += column.Name + ","
	}
	header += "run,best,final,generations,evaluations,stop,x\n"
	return &csvPrinter{rows: rows{out: out, pending: []byte(header)}, plan: plan}
}

func (p *csvPrinter) add(r *study.Result) error {
	if r.Configuration != p.configuration {
		p.begin(r.Configuration)
	}
	b := append(strconv.AppendInt(p.row[:p.prefix], r.Run, 10), ',')
	b = append(appendFloat(b, r.Best), ',')
	b = append(appendFloat(b, r.Final), ',')
	b = append(strconv.AppendInt(b, r.Generations, 10), ',')
	b = append(strconv.AppendInt(b, r.Evaluations, 10), ',')
	b = append(append(b, r.Stop.String()...), ',')
	for _, x := range r.X {
		b = append(appendFloat(b, x), ' ')
	}
	b[len(b)-1] = '\n'
	p.row = b
	return p.put(b)
}

func (p *csvPrinter) begin(c *study.Configuration) {
	function := c.Function
	if strings.ContainsAny(strings.TrimSpace(function)[:1], "+-") {
		function = "(" + function + ")" // a spreadsheet would compute it
	}
	if strings.ContainsAny(function, ",\"\r\n") {
		function = `"` + strings.ReplaceAll(function, `"`, `""`) + `"`
	}
	p.row = fmt.Appendf(p.row[:0], "%s,%s,%d,%d,", c.Algorithm.Name, function, c.Dim, c.Seed)
	for _, column := range p.plan.Varied {
		if v, ok := column.Value(c); ok {
			p.row = append(p.row, v.String()...)
		}
		p.row = append(p.row, ',')
	}
	p.configuration, p.prefix = c, len(p.row)
}

func (p *csvPrinter) finish() error { return p.flush() }
