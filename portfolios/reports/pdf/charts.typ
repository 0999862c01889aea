#import "style.typ": *

#let bars(chart) = exhibit(chart.title, "", breakable: chart.bars.len() > 20, grid(
  columns: (34%, 1fr, auto),
  column-gutter: 8pt,
  align: (left + horizon, horizon, right + horizon),
  ..chart.bars.map(bar => {
    let (start, end) = bar.ends
    let written(words) = pad(y: 3pt, text(weight: if bar.strong { "bold" } else { "regular" }, words))
    let drawn = box(width: 100%, height: 13pt, {
      place(dx: chart.zero * 100%, line(angle: 90deg, length: 100%, stroke: 0.5pt + rule))
      place(horizon, dx: start * 100%, rect(width: (end - start) * 100% + 0.3pt, height: 8.5pt, fill: rgb(bar.colour)))
    })
    (written(bar.label), drawn, written(bar.text))
  }).flatten(),
))

#let series(chart, each) = {
  let colour = rgb(each.colour)
  let at(x, y) = (x * 100%, (1 - y) * 100%)
  let points = each.points.map(point => at(..point))
  if each.shape == "columns" {
    for (x, y) in each.points {
      let (dx, dy) = at(x - chart.column_width / 2, calc.max(y, chart.zero))
      let height = calc.abs(y - chart.zero) * 100%
      place(dx: dx, dy: dy, rect(width: chart.column_width * 100%, height: height, fill: colour))
    }
  } else if each.shape == "area" {
    let feet = (at(each.points.last().first(), 0), at(each.points.first().first(), 0))
    place(polygon(fill: colour.lighten(85%), ..points, ..feet))
  } else if each.shape == "points" {
    for (dx, dy) in points { place(dx: dx - 2.5pt, dy: dy - 2.5pt, circle(radius: 2.5pt, fill: colour)) }
  } else if each.shape == "mark" {
    place(dx: points.first().first(), line(angle: 90deg, length: 100%, stroke: 1.2pt + colour))
  } else {
    let stroke = (paint: colour, thickness: 1.3pt, join: "round")
    place(curve(stroke: stroke, curve.move(points.first()), ..points.slice(1).map(curve.line)))
  }
}

#let plot(chart) = exhibit(chart.title, "", context {
  let widths = chart.y_ticks.map(((_, label)) => measure(label).width + 5pt)
  let margin = calc.max(18pt, ..widths)
  if chart.up != "" { block(below: 4pt, text(fill: muted, chart.up)) }
  pad(left: margin, right: 18pt, top: 6pt, bottom: 20pt, box(width: 100%, height: 105pt, {
    for (y, label) in chart.y_ticks {
      place(dy: (1 - y) * 100%, line(length: 100%, stroke: 0.4pt + faint))
      place(dx: -margin, dy: (1 - y) * 100% - 3pt, box(width: margin - 4pt, align(right, text(fill: muted, label))))
    }
    for each in chart.series { series(chart, each) }
    if chart.zero >= 0 and chart.zero <= 1 { place(dy: (1 - chart.zero) * 100%, line(length: 100%, stroke: 0.5pt + muted)) }
    for (x, label) in chart.x_ticks {
      place(dx: x * 100% - 50pt, dy: 100% + 4pt, box(width: 100pt, align(center, text(fill: muted, label))))
    }
    place(center, dy: 100% + 16pt, text(fill: muted, chart.across))
  }))
  for each in chart.series.filter(each => each.label != "") {
    box[#box(width: 7pt, height: 6pt, fill: rgb(each.colour)) #each.label]
    h(12pt, weak: true)
  }
})
