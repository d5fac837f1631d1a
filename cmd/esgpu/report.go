package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/report"
	"github.com/esgpu/esgpu/internal/report/analysis"
)

const defaultReportRows = 50

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:      "report",
		Usage:     "compare the configurations of a results folder, and write a page of tables and plots",
		ArgsUsage: "DIR",
		Description: `Prints the comparison and writes DIR/report.html. Examples:
   esgpu report results
   esgpu report results --measure final --test t --baseline ces --figures pdf --tables latex`,
		Flags: append([]cli.Flag{
			offering(textFlag("", "measure", "compare runs by this `MEASURE`: best, final or evaluations", "evaluations if runs stop at a target, else best"),
				string(analysis.Best), string(analysis.Final), string(analysis.Evaluations)),
			offering(textFlag("", "test", "the `TEST` that decides: rank (Wilcoxon, Mann–Whitney) or t (paired, Welch)", string(analysis.RankTest)),
				string(analysis.RankTest), string(analysis.TTest)),
			&cli.BoolFlag{Name: "unpaired", Usage: "treat runs as independent even if they share random numbers", DisableDefaultText: true},
			textFlag("", "alpha", "the `LEVEL` of significance, for all tests together", fmt.Sprint(analysis.DefaultAlpha)),
			textFlag("", "baseline", "test against the configuration that `SELECTOR` matches: its number, its name, or settings as in ces,sigma=3", "the best"),
			textFlag("", "only", "keep the configurations that `SELECTOR` matches, as in sphere,dim=30", ""),
			textFlag("", "title", "the page's `TITLE`", "the folder's name"),
			textFlag("", "rows", "print at most `N` rows of a table", fmt.Sprint(defaultReportRows)),
			textFlag("", "out", "write into `FOLDER`", "DIR"),
		}, pageFlags("")...),
		Action: writeReport,
	}
}

func writeReport(c *cli.Context) error {
	dir, r := c.Args().First(), &reader{context: c}
	options := analysis.Options{
		Measure: analysis.Measure(r.text("measure")), Test: analysis.Test(r.text("test")), Unpaired: c.Bool("unpaired"),
		Baseline: r.text("baseline"), Only: r.text("only"),
	}
	if alpha := single(r, "alpha", number); alpha != nil {
		if options.Alpha = *alpha; *alpha == 0 {
			r.refuse("alpha", "0 is not between 0 and 1")
		}
	}
	rows := *cmp.Or(single(r, "rows", whole), new(int64(defaultReportRows)))
	if rows < 1 {
		r.refuse("rows", "must be at least 1")
	}
	pages := r.pageOutput(cmp.Or(r.folder(), dir))
	absolute, err := filepath.Abs(dir)
	title := cmp.Or(r.text("title"), filepath.Base(absolute))
	if err := cmp.Or(r.err, err); err != nil {
		return err
	}
	// Most of the heap lives to the end, so letting it double would only waste memory.
	defer debug.SetGCPercent(debug.SetGCPercent(60))
	folder, err := openFolder(c)
	if err != nil {
		return err
	}
	analysed, err := analysis.New(c.Context, folder, options)
	if err != nil {
		return err
	}
	p, err := report.Page(c.Context, analysed, title)
	if err != nil {
		return err
	}
	// The files are written even if the reader of the text has gone.
	_, err = io.WriteString(c.App.Writer, p.Text(int(rows)))
	return cmp.Or(pages.save(p, c.App.ErrWriter), err)
}
