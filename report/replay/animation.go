package replay

import (
	"context"
	"image"
	"image/gif"
	"io"
	"math"
	"sort"
)

const (
	animationDPI = 120
	// Delays are in hundredths of a second.
	frameDelay, endDelay = 12, 200
)

// moments returns up to count generations from 0 to last. Half are spread by time and
// half by how far the population moves, since a run often does all its moving early.
func (s *scene) moments(last, count int) []int {
	count = min(count, last+1)
	means, radius := s.Records.Get("mean-point"), s.Records.Get("radius").Data
	moved := make([]float64, last+1)
	for g := 1; g <= last; g++ {
		step := s.view.distance(point(means.At(g)), point(means.At(g-1))) + math.Abs(radius[g]-radius[g-1])/s.view[0].size()
		if moved[g] = moved[g-1]; !math.IsNaN(step) {
			moved[g] += min(step, 1)
		}
	}
	progress := func(g int) float64 {
		if moved[last] == 0 {
			return float64(g) / float64(last)
		}
		return (float64(g)/float64(last) + moved[g]/moved[last]) / 2
	}
	chosen := make([]int, count)
	for i := 1; i < count; i++ {
		g := sort.Search(last, func(g int) bool { return progress(g) >= float64(i)/float64(count-1) })
		chosen[i] = min(max(g, chosen[i-1]+1), last-(count-1-i))
	}
	return chosen
}

// animate writes a GIF of some generations.
func (s *scene) animate(ctx context.Context, out io.Writer, generations []int) error {
	frame := func(g int) image.Image { return s.picture(g, animationDPI, s.layers(g, false)).Image(animationDPI) }
	colours := newPalette(frame(generations[len(generations)-1]), frame(0))
	var film gif.GIF
	var before *image.Paletted
	for _, g := range generations {
		if err := ctx.Err(); err != nil {
			return err
		}
		now := colours.convert(frame(g))
		film.Image, film.Delay = append(film.Image, changes(before, now)), append(film.Delay, frameDelay)
		film.Disposal, before = append(film.Disposal, gif.DisposalNone), now
	}
	film.Delay[len(film.Delay)-1] = endDelay
	film.Config = image.Config{ColorModel: before.Palette, Width: before.Rect.Dx(), Height: before.Rect.Dy()}
	return gif.EncodeAll(out, &film)
}

// changes makes a frame transparent where it repeats the one before, which then takes next to no space.
func changes(before, now *image.Paletted) *image.Paletted {
	if before == nil {
		return now
	}
	changed := image.NewPaletted(now.Rect, now.Palette)
	for i, index := range now.Pix {
		if changed.Pix[i] = index; index == before.Pix[i] {
			changed.Pix[i] = transparent
		}
	}
	return changed
}
