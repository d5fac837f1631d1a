package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/report"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/report/dataset"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/sweep"
)

const defaultReportRows = 50

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:      "report",
		Usage:     "compare the configurations of results folders and logs, and write a page of tables and plots",
		ArgsUsage: "DIR [MORE...]",
		Description: `Prints the comparison and writes DIR/report.html. Each argument is a results folder, or a folder or an
archive of COCO or IOHprofiler logs. Examples:
   esgpu report results
   esgpu report results --measure final --test t --baseline ces --figures pdf --tables latex
   esgpu report results best2009-bbob.tar.gz --out compared`,
		Flags: append([]cli.Flag{
			offering(textFlag("", "measure", "compare runs by this `MEASURE`: best, final or evaluations", "evaluations if runs stop at a target, else best"),
				string(analysis.Best), string(analysis.Final), string(analysis.Evaluations)),
			offering(textFlag("", "test", "the `TEST` that decides: rank (Wilcoxon, Mann–Whitney) or t (paired, Welch)", string(analysis.RankTest)),
				string(analysis.RankTest), string(analysis.TTest)),
			&cli.BoolFlag{Name: "unpaired", Usage: "treat runs as independent even if they share random numbers", DisableDefaultText: true},
			textFlag("", "alpha", "the `LEVEL` of significance, for all tests together", fmt.Sprint(analysis.DefaultAlpha)),
			offering(textFlag("", "correction", "the `SCOPE` of Holm's correction: report or problem", "report, unless no difference could then be significant"),
				string(analysis.WholeReport), string(analysis.EachProblem)),
			offering(textFlag("", "by", "keep these `REPEATS` apart: "+strings.Join(problem.Repeats, ", "), ""), problem.Repeats...),
			&cli.BoolFlag{Name: "approximate", Usage: "read hitting times that a folder lacks from its curves, and do no run again", DisableDefaultText: true},
			&cli.BoolFlag{Name: "simulated-restarts", Usage: "in runtime ECDFs, follow a run that misses a target by others drawn at random, as cocopp does", DisableDefaultText: true},
			textFlag("", "baseline", "test against the configuration that `SELECTOR` matches: its number, its name, or settings as in ces,sigma=3", "the best"),
			textFlag("", "only", "keep the configurations that `SELECTOR` matches, as in sphere,dim=30", ""),
			textFlag("", "title", "the page's `TITLE`", "the folder's name"),
			textFlag("", "rows", "print at most `N` rows of a table", fmt.Sprint(defaultReportRows)),
			textFlag("", "out", "write into `FOLDER`", "the first results folder"),
		}, pageFlags("")...),
		Action: writeReport,
	}
}

func writeReport(c *cli.Context) error {
	paths, r := c.Args().Slice(), &reader{context: c}
	if len(paths) == 0 {
		return study.Refuse("", "give a results folder, as in `%s results`", c.Command.HelpName)
	}
	for i, path := range paths {
		if validation := filepath.Join(path, results.ValidationFolder); results.IsTuning(path) && results.IsFolder(validation) {
			paths[i] = validation
		}
	}
	bar := newProgress(c.App.ErrWriter, isTerminal(c.App.ErrWriter))
	defer bar.clear()
	options := analysis.Options{
		Measure: analysis.Measure(r.text("measure")), Test: analysis.Test(r.text("test")), Unpaired: c.Bool("unpaired"),
		Baseline: r.text("baseline"), Only: r.text("only"), By: r.words("by", problem.Repeats),
		Correction: analysis.Correction(r.text("correction")), SimulatedRestarts: c.Bool("simulated-restarts"),
	}
	if !c.Bool("approximate") {
		options.Recovery = &dataset.Recovery{Replay: sweep.Replay, Note: func(text string) { note(c.App.ErrWriter, "%s", text) }, Progress: bar.show}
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
	pages, title := r.pageOutput(cmp.Or(r.folder(), reportFolder(paths))), r.text("title")
	if r.err != nil {
		return r.err
	}
	// Most of the heap lives to the end, so letting it double would only waste memory.
	defer debug.SetGCPercent(debug.SetGCPercent(60))
	data, err := dataset.Open(paths...)
	if err != nil {
		return err
	}
	analysed, err := analysis.New(c.Context, data, options)
	if bar.clear(); err != nil {
		return err
	}
	var names []string
	for _, s := range data.Sources {
		names = append(names, s.Name)
	}
	p, err := report.Page(c.Context, analysed, cmp.Or(title, strings.Join(names, ", ")))
	if err != nil {
		return err
	}
	// The files are written even if the reader of the text has gone.
	_, err = io.WriteString(c.App.Writer, p.Text(int(rows)))
	return cmp.Or(pages.save(p, c.App.ErrWriter), err)
}

// reportFolder returns the first results folder among some paths. Other programs' logs are left as they are, so without one it is a new folder.
func reportFolder(paths []string) string {
	if i := slices.IndexFunc(paths, results.IsFolder); i >= 0 {
		return paths[i]
	}
	return "report"
}
