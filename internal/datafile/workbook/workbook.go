// Package workbook gives the sheets of an .xlsx file as text that package datafile reads. Of esgpu it imports only textfile.
package workbook

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/esgpu/esgpu/internal/textfile"
)

// maxUnpacked bounds the bytes of a workbook's parts, which take about ten times as much memory.
const maxUnpacked = 64 << 20

// Is reports whether a file's bytes are a zip archive, as a workbook is.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Workbook is an open file.
type Workbook struct {
	// Sheets names them all, and Visible those that are not hidden.
	Sheets, Visible []string

	name string
	file *excelize.File
	// layouts has, for each style that has been met, how its dates and times are written: not at all for a number.
	layouts map[int]string
}

// Open keeps everything in memory, so that there is nothing to close.
func Open(name string, data []byte) (w *Workbook, err error) {
	defer damaged(name, &err)
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked, RawCellValue: true})
	if err != nil || len(file.GetSheetList()) == 0 {
		return nil, textfile.Errorf(name, 0, "this is no .xlsx workbook, or it unpacks to more than %d MiB; save the sheet as CSV", maxUnpacked>>20)
	}
	w = &Workbook{Sheets: file.GetSheetList(), name: name, file: file, layouts: map[int]string{}}
	w.Visible = slices.DeleteFunc(slices.Clone(w.Sheets), func(sheet string) bool {
		visible, _ := file.GetSheetVisible(sheet) // it is in the list
		return !visible
	})
	return w, nil
}

// damaged keeps a file that the library stumbles over from ending the program.
func damaged(name string, err *error) {
	if cause := recover(); cause != nil {
		*err = textfile.Errorf(name, 0, "the workbook is damaged (%v)", cause)
	}
}

// Text returns a sheet with a line for each row and tabs between its cells, in at most so many bytes.
func (w *Workbook) Text(sheet string, most int) (text []byte, err error) {
	defer damaged(w.name, &err)
	rows, err := w.file.Rows(sheet)
	if err != nil {
		return nil, textfile.Errorf(w.name, 0, "%v", err)
	}
	defer rows.Close()
	for row := 1; rows.Next(); row++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, textfile.Errorf(w.name, row, "%v", err)
		}
		for column, cell := range cells {
			cells[column] = w.spell(sheet, column+1, row, cell)
		}
		if text = append(append(text, strings.Join(cells, "\t")...), '\n'); len(text) > most {
			return nil, textfile.Errorf(w.name, row, "the sheet is larger than the limit of %d bytes", most)
		}
	}
	return text, rows.Error()
}

// spell writes a number with all its digits, whatever the sheet shows, and so that its decimal mark cannot be mistaken.
func (w *Workbook) spell(sheet string, column, row int, cell string) string {
	value, err := strconv.ParseFloat(cell, 64)
	place, _ := excelize.CoordinatesToCellName(column, row) // an empty name fails below
	if err == nil {
		kind, _ := w.file.GetCellType(sheet, place)
		if kind != excelize.CellTypeSharedString && kind != excelize.CellTypeInlineString {
			return w.number(sheet, place, value)
		}
	}
	if cell = strings.Join(strings.Fields(cell), " "); strings.ContainsAny(cell, `";|`) {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

func (w *Workbook) number(sheet, place string, value float64) string {
	style, _ := w.file.GetCellStyle(sheet, place) // 0 is the plain style
	layout, known := w.layouts[style]
	if !known {
		layout = w.layoutOf(style)
		w.layouts[style] = layout
	}
	const lastDay = 2958465 // of the year 9999
	if layout == "" || !(value >= 0 && value < lastDay) {
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	days, since := int(value), (time.Duration((value - float64(int(value))) * float64(24*time.Hour))).Round(time.Millisecond)
	if layout == clock && days < 4 {
		since += time.Duration(days) * 24 * time.Hour
		return fmt.Sprintf("%d:%s", int(since.Hours()), time.Time{}.Add(since).Format("04:05.999"))
	}
	props, _ := w.file.GetWorkbookProps() // without them, days count from 1900
	date, _ := excelize.ExcelDateToTime(float64(days), props.Date1904 != nil && *props.Date1904)
	return date.Add(since).Format(calendar)
}

const clock, calendar = "15:04:05.999", "2006-01-02T15:04:05.999"

func (w *Workbook) layoutOf(index int) string {
	style, err := w.file.GetStyle(index)
	if err != nil {
		return ""
	}
	code := ""
	if style.CustomNumFmt != nil {
		// Quoted text, escaped letters, colours and locales say nothing of the value.
		code = strings.ToLower(regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|(?i:general)`).ReplaceAllString(*style.CustomNumFmt, ""))
	}
	// The numbers are those of ECMA-376's built-in formats.
	switch n := style.NumFmt; {
	case n >= 14 && n <= 17 || n == 22 || n >= 27 && n <= 31 || n == 36 || n >= 50 && n <= 58 || strings.ContainsAny(code, "yd"):
		return calendar
	case n >= 18 && n <= 21 || n >= 32 && n <= 35 || n >= 45 && n <= 47 || strings.ContainsAny(code, "hs"):
		return clock
	}
	return ""
}
