package replay

import (
	"context"
	"fmt"
	"image/png"
	"io"
)

// The frames of an animation, unless asked otherwise, and the most. Each is held in memory until the end.
const DefaultFrames, MaxFrames = 60, 500

const stillDPI = 200

// Drawing says how to draw a run.
type Drawing struct {
	// Format is one of figure.Formats.
	Format string
	// Frames bounds the animation's. With 0 there is none.
	Frames int
	// Until is the last generation drawn, if the run gets that far.
	Until int64
}

// Pictures returns the run's plots and, for two variables, its path over the landscape.
func (r *Run) Pictures(ctx context.Context, d Drawing) (files []File, err error) {
	last := int(min(d.Until, r.Generations))
	for _, c := range r.curves(last) {
		files = append(files, File{c.name + "." + d.Format, c.about, func(w io.Writer) error { return c.Write(w, d.Format) }})
	}
	if r.Configuration.Dim != 2 || !r.hasPopulations() {
		return files, nil
	}
	s, err := r.scene(last)
	if err != nil {
		return nil, err
	}
	about := "the population's path"
	if s.BlackBox == nil {
		about += " over the landscape"
	}
	files = append(files, File{"path." + d.Format, about, func(w io.Writer) error {
		f := s.picture(last, stillDPI, d.Format, s.layers(last, true))
		if d.Format != "png" {
			return f.Write(w, d.Format)
		}
		picture := f.Image(stillDPI)
		return png.Encode(w, newPalette(picture).convert(picture)) // a third of the size
	}})
	if frames := moments(s.progress, d.Frames); len(frames) > 1 {
		files = append(files, File{"path.gif", fmt.Sprintf("the same in %d frames", len(frames)), func(w io.Writer) error {
			return s.animate(ctx, w, frames)
		}})
	}
	return files, nil
}
