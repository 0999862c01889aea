#let ink = rgb("#1c2730")
#let muted = rgb("#55636e")
#let rule = rgb("#c3ccd3")
#let faint = rgb("#e4e9ec")
#let tint = rgb("#f3f6f7")
#let accent = rgb("#17607d")
#let warning = rgb("#8a5a00")
#let alarm = rgb("#b02a2a")

#let notation(runs) = for (words, level) in runs {
  if level == "" { words } else { text(size: 0.75em, baseline: if level == "sub" { 0.25em } else { -0.45em }, words) }
}
#let caption(title) = block(sticky: true, below: 6pt, text(size: 10pt, weight: "bold", title))
#let footnote-to(note) = if note != "" { block(above: 6pt, text(size: 8.5pt, fill: muted, note)) }
#let exhibit(title, note, body, breakable: false) = block(breakable: breakable, width: 100%, above: 16pt, below: 16pt, {
  if title != "" { caption(title) }
  set text(size: 8.5pt)
  set par(leading: 0.45em)
  block(width: 100%, body)
  footnote-to(note)
})
