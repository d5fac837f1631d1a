package figure

import (
	"image/color"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// outlined draws text as shapes, because vgpdf's own text garbles all but ASCII, such as σ and −.
type outlined struct{ *vgpdf.Canvas }

// SetColor undoes the multiplication by alpha, which vgpdf overlooks, and which would turn bands grey.
func (c outlined) SetColor(shade color.Color) {
	if straight, ok := shade.(color.NRGBA); ok {
		shade = color.RGBA(straight)
	}
	c.Canvas.SetColor(shade)
}

func (c outlined) FillString(face font.Face, at vg.Point, s string) {
	var buffer sfnt.Buffer
	var path vg.Path
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	unit := face.Font.Size / vg.Length(em)
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: at.X + vg.Length(p.X)*unit, Y: at.Y - vg.Length(p.Y)*unit}
	}
	for _, r := range s {
		// A character that the font lacks has glyph 0, an empty box.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		var last vg.Point
		for _, segment := range segments {
			end := point(segment.Args[0])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(end)
			case sfnt.SegmentOpLineTo:
				path.Line(end)
			default:
				// TrueType's curves are quadratic, and PDF's cubic.
				control := end.Scale(2.0 / 3)
				end = point(segment.Args[1])
				path.CubeTo(control.Add(last.Scale(1.0/3)), control.Add(end.Scale(1.0/3)), end)
			}
			last = end
		}
		at.X += face.Width(string(r))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
