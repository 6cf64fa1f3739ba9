package phase

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// The frame of the plot, in pixels.
const (
	width, height = 720, 440
	left, right   = 70, width - 70
	top, bottom   = 60, height - 60
	gridLines     = 4

	shareColour  = "#1f66ad"
	effortColour = "#c2571a"
)

type plot struct {
	svg      strings.Builder
	from, to float64
}

// Plot draws, as SVG, the satisfiable share and the effort against the ratio.
func (e Experiment) Plot(w io.Writer, points []Point) error {
	p := plot{from: min(e.From, points[0].Ratio), to: max(e.To, points[len(points)-1].Ratio)}
	p.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="Helvetica, Arial, sans-serif" font-size="13">`, width, height)
	p.add(`<rect width="100%%" height="100%%" fill="white"/>`)
	p.add(`<text x="%d" y="28" text-anchor="middle" font-size="16">Random %d-SAT with %d variables, %d formulas at each point</text>`, width/2, e.Width, e.Vars, e.Samples)
	var hardest float64
	for _, point := range points {
		hardest = max(hardest, point.Decisions)
	}
	effortStep := roundUp(max(hardest/gridLines, 1))
	p.axes(effortStep)
	if ratio, found := Crossing(points); found {
		p.add(`<path d="M%.1f %dV%d" stroke="#555" stroke-dasharray="4 4"/>`, p.x(ratio), top, bottom)
		p.add(`<text x="%.1f" y="%d" text-anchor="middle">half satisfiable at %.2f</text>`, p.x(ratio), top-8, ratio)
	}
	p.curve(points, shareColour, func(point Point) float64 { return point.Satisfiable })
	p.curve(points, effortColour, func(point Point) float64 { return point.Decisions / (gridLines * effortStep) })
	p.add("</svg>")
	_, err := io.WriteString(w, p.svg.String())
	return err
}

func (p *plot) add(format string, values ...any) { fmt.Fprintf(&p.svg, format+"\n", values...) }

func (p *plot) x(ratio float64) float64 { return left + (right-left)*(ratio-p.from)/(p.to-p.from) }

func y(share float64) float64 { return bottom - (bottom-top)*share }

// roundUp returns the next of 1, 2, 5, 10, 20 and so on.
func roundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

func (p *plot) axes(effortStep float64) {
	for line := range gridLines + 1 {
		at := y(float64(line) / gridLines)
		p.add(`<path d="M%d %.1fH%d" stroke="#ddd"/>`, left, at, right)
		p.add(`<text x="%d" y="%.1f" text-anchor="end" fill="%s">%d%%</text>`, left-8, at+4, shareColour, 100*line/gridLines)
		p.add(`<text x="%d" y="%.1f" fill="%s">%.0f</text>`, right+8, at+4, effortColour, effortStep*float64(line))
	}
	step := roundUp((p.to - p.from) / 10)
	for i := range int(math.Floor(p.to/step)-math.Ceil(p.from/step)) + 1 {
		ratio := (math.Ceil(p.from/step) + float64(i)) * step
		p.add(`<path d="M%.1f %dv5" stroke="#555"/><text x="%.1[1]f" y="%[3]d" text-anchor="middle">%.6[4]g</text>`, p.x(ratio), bottom, bottom+20, ratio)
	}
	p.add(`<text x="%d" y="%d" text-anchor="middle">clauses per variable</text>`, width/2, bottom+44)
	const title = `<text transform="translate(%d %d) rotate(-90)" text-anchor="middle" fill="%s">%s</text>`
	p.add(title, left-50, (top+bottom)/2, shareColour, "satisfiable")
	p.add(title, right+58, (top+bottom)/2, effortColour, "median decisions of DPLL")
}

func (p *plot) curve(points []Point, colour string, share func(Point) float64) {
	corners := make([]string, len(points))
	for i, point := range points {
		corners[i] = fmt.Sprintf("%.1f,%.1f", p.x(point.Ratio), y(share(point)))
		p.add(`<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, p.x(point.Ratio), y(share(point)), colour)
	}
	p.add(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, strings.Join(corners, " "), colour)
}
