package replay

import (
	"context"
	"fmt"
	"image"
	"image/gif"
	"io"
	"strconv"
)

const (
	animationDPI = 120
	// Delays are in hundredths of a second.
	frameDelay, endDelay = 12, 200
)

// animate writes a GIF of some generations.
func (s *scene) animate(ctx context.Context, out io.Writer, generations []int) error {
	// All frames must have one size. Digits are equally wide, so with leading zeros every title breaks in the same places.
	last := generations[len(generations)-1]
	height := s.picture(last, animationDPI, "gif", nil).Height
	frame := func(g int) image.Image {
		f := s.picture(g, animationDPI, "gif", s.layers(g, false))
		f.Title, f.Height = fmt.Sprintf("%s, generation %0*d", s.Title, len(strconv.Itoa(last)), g), height
		return f.Image(animationDPI)
	}
	colours := newPalette(frame(last), frame(0))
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
