package figure

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgeps"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/fivenines/fivenines/internal/store/atomicfile"
)

// Extensions are those of the files that [Figure.Save] writes.
var Extensions = []string{".svg", ".pdf", ".eps", ".png"}

const pngDPI = 200

// Save writes the figure to stem plus each of [Extensions], and returns the SVG
// even if a file cannot be written.
func (f Figure) Save(stem string) (svg []byte, err error) {
	l := f.layout()
	for i, render := range []func(io.Writer) error{l.svg, l.pdf, l.eps, l.png} {
		var file bytes.Buffer
		if err := render(&file); err != nil {
			return nil, err
		}
		// Unsynced, because a figure can always be drawn again.
		err = cmp.Or(err, atomicfile.WriteUnsynced(stem+Extensions[i], file.Bytes()))
		if i == 0 {
			svg = file.Bytes()
		}
	}
	return svg, err
}

// SVG draws the figure in that form alone.
func (f Figure) SVG() ([]byte, error) {
	var file bytes.Buffer
	err := f.layout().svg(&file)
	return file.Bytes(), err
}

func (l *layout) svg(w io.Writer) error {
	c := vgsvg.New(l.width, l.height())
	c.SetColor(color.White)
	c.Fill(draw.New(c).Path())
	texts := &measured{CanvasSizer: c}
	l.draw(texts)
	var file strings.Builder
	if _, err := c.WriteTo(&file); err != nil {
		return err
	}
	// Text stays text, to be searched and edited, so the reader's font may differ
	// from ours. Given lengths keep it from running into its neighbours.
	pieces := strings.Split(file.String(), "<text ")
	for i, length := range texts.lengths {
		pieces[i+1] = fmt.Sprintf(`textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, length) +
			strings.Replace(pieces[i+1], "Liberation Sans", "Liberation Sans,Arial,Helvetica,sans-serif", 1)
	}
	_, err := io.WriteString(w, strings.Join(pieces, "<text "))
	return err
}

// measured notes the length of each text drawn.
type measured struct {
	vg.CanvasSizer
	lengths []vg.Length
}

func (c *measured) FillString(face font.Face, at vg.Point, s string) {
	c.lengths = append(c.lengths, face.Width(s))
	c.CanvasSizer.FillString(face, at, s)
}

func (l *layout) pdf(w io.Writer) error {
	c := vgpdf.New(l.width, l.height())
	l.draw(outlined{straightAlpha{c}})
	_, err := c.WriteTo(w)
	return err
}

func (l *layout) png(w io.Writer) error {
	c := vgimg.NewWith(vgimg.UseWH(l.width, l.height()), vgimg.UseDPI(pngDPI))
	l.draw(outlined{c})
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, c.Image()); err != nil {
		return err
	}
	const headerEnd = 33 // the signature and the IHDR chunk
	_, err := w.Write(slices.Insert(file.Bytes(), headerEnd, resolutionChunk()...))
	return err
}

// resolutionChunk is the pHYs chunk, without which a document takes a pixel for a point.
func resolutionChunk() []byte {
	const metresPerInch, inMetres = 0.0254, 1
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(pngDPI/metresPerInch)))
	chunk := slices.Concat([]byte("\x00\x00\x00\x09pHYs"), perMetre, perMetre, []byte{inMetres})
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// eps writes a header of its own: vgeps's has the time, and is not one that documents accept.
func (l *layout) eps(w io.Writer) error {
	c := vgeps.New(l.width, l.height())
	l.draw(outlined{opaque{c}})
	var file strings.Builder
	if _, err := c.WriteTo(&file); err != nil {
		return err
	}
	_, body, _ := strings.Cut(file.String(), "%%EndComments\n")
	width, height := l.width.Points(), l.height().Points()
	_, err := fmt.Fprintf(w, "%%!PS-Adobe-3.0 EPSF-3.0\n%%%%BoundingBox: 0 0 %.0f %.0f\n%%%%HiResBoundingBox: 0 0 %.3f %.3f\n%%%%EndComments\n%s%%%%EOF\n",
		math.Ceil(width-1e-6), math.Ceil(height-1e-6), width, height, body)
	return err
}

// opaque gives a tint the colour that it has on white, since PostScript has no transparency.
type opaque struct{ vg.CanvasSizer }

func (c opaque) SetColor(colour color.Color) {
	if colour != nil {
		r, g, b, a := colour.RGBA()
		white := math.MaxUint16 - a
		colour = color.RGBA64{uint16(r + white), uint16(g + white), uint16(b + white), math.MaxUint16}
	}
	c.CanvasSizer.SetColor(colour)
}

// straightAlpha undoes premultiplication, which vgpdf takes for a darker colour.
type straightAlpha struct{ vg.CanvasSizer }

func (c straightAlpha) SetColor(colour color.Color) {
	if straight, ok := colour.(color.NRGBA); ok {
		colour = color.RGBA(straight)
	}
	c.CanvasSizer.SetColor(colour)
}

// outlined draws text as shapes. A PDF then needs no font and is not limited
// to vgpdf's Western code page, and rotated text stays sharp in a PNG.
type outlined struct{ vg.CanvasSizer }

func (c outlined) FillString(face font.Face, at vg.Point, s string) {
	var buffer sfnt.Buffer
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	unit := face.Font.Size / vg.Length(em)
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X) * unit, Y: -vg.Length(p.Y) * unit})
	}
	var path vg.Path
	var previous sfnt.GlyphIndex
	for _, r := range s {
		// An error leaves the font's empty box, no kerning or no shape: all harmless.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		kern, _ := face.Face.Kern(&buffer, previous, glyph, em, 0)
		at.X += vg.Length(kern) * unit
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		for _, segment := range segments {
			first, second := place(segment.Args[0]), place(segment.Args[1])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(first)
			case sfnt.SegmentOpLineTo:
				path.Line(first)
			case sfnt.SegmentOpQuadTo: // as a cubic, the only curve that PDF has
				from := path[len(path)-1].Pos
				path.CubeTo(from.Add(first.Scale(2)).Scale(1.0/3), second.Add(first.Scale(2)).Scale(1.0/3), second)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(first, second, place(segment.Args[2]))
			}
		}
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, 0)
		at.X, previous = at.X+vg.Length(advance)*unit, glyph
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
