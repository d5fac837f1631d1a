package output

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/study"
)

var statisticColumns = "run,generation," + strings.Join(algorithm.StatisticNames, ",")

// recordFile is a CSV file with several rows for each run, which begin as the run's own row does.
type recordFile struct {
	*csvPrinter
	file *os.File
	// write puts a run's rows, each after the given start.
	write func(f *recordFile, start []byte, r *study.Result) error
}

// RecordFiles are the files that --records and --populations name.
type RecordFiles []*recordFile

func CreateRecordFiles(varied []study.Column, records, populations string) (files RecordFiles, err error) {
	for _, f := range []struct {
		flag, path, columns string
		write               func(*recordFile, []byte, *study.Result) error
	}{
		{"records", records, statisticColumns, (*recordFile).statistics},
		{"populations", populations, "run,generation,individual,value,x", (*recordFile).populations},
	} {
		if f.path == "" {
			continue
		}
		file, err := createUnlessForeign(f.path)
		if err != nil {
			return nil, errors.Join(&study.InputError{Setting: f.flag, Err: err}, files.Close())
		}
		files = append(files, &recordFile{newCSVOf(varied, file, f.columns), file, f.write})
	}
	return files, nil
}

// createUnlessForeign replaces a file only if it holds such rows already, lest a slip cost the user their data.
func createUnlessForeign(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		old, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer old.Close()
		header, _ := bufio.NewReader(old).ReadSlice('\n') // what is not a short line is no header
		if !bytes.HasPrefix(header, []byte(configurationColumns)) || !bytes.Contains(header, []byte(",run,generation,")) {
			return nil, fmt.Errorf("%s exists and holds something else; remove it, or choose another name", path)
		}
	}
	return os.Create(path)
}

// Records writes the table of --records for one run.
func Records(out io.Writer, varied []study.Column, r *study.Result) error {
	f := &recordFile{csvPrinter: newCSVOf(varied, out, statisticColumns)}
	return cmp.Or(f.statistics(f.start(r), r), f.Flush())
}

func (files RecordFiles) Add(r *study.Result) error {
	for _, f := range files {
		if err := f.write(f, f.start(r), r); err != nil {
			return err
		}
	}
	return nil
}

func (files RecordFiles) Close() (err error) {
	for _, f := range files {
		err = errors.Join(err, f.Flush(), f.file.Close())
	}
	return err
}

func (f *recordFile) statistics(start []byte, r *study.Result) error {
	series := make([]*study.Series, len(algorithm.StatisticNames))
	for i, name := range algorithm.StatisticNames {
		series[i] = r.Records.Get(name)
	}
	row := start
	for g := range int(r.Generations) + 1 {
		row = strconv.AppendInt(row[:len(start)], int64(g), 10)
		for _, s := range series {
			if row = append(row, ','); s != nil {
				row = appendPoint(row, s.At(g), 1)
			}
		}
		row = append(row, '\n')
		if err := f.put(row); err != nil {
			return err
		}
	}
	return nil
}

func (f *recordFile) populations(start []byte, r *study.Result) error {
	points, values := r.Records.Get(algorithm.PointsLog), r.Records.Get(algorithm.ValuesLog)
	if points == nil {
		return nil
	}
	row := start
	for g := range int(r.Generations) + 1 {
		for k, value := range values.At(g) {
			row = append(strconv.AppendInt(row[:len(start)], int64(g), 10), ',')
			row = append(strconv.AppendInt(row, int64(k), 10), ',')
			row = append(appendFloat(row, value), ',')
			row = append(appendPoint(row, points.At(g)[k:], points.WidthAt(g)), '\n')
			if err := f.put(row); err != nil {
				return err
			}
		}
	}
	return nil
}
