// Sets the blocks that report.py gives it. Strings from there are only ever shown, never evaluated.
#import "style.typ": *
#import "charts.typ": bars, plot

#let report = json(bytes(sys.inputs.report))

#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { words }
}

#set document(title: report.name + ": " + lower(report.topic) + " at " + report.date)
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, lang: "en", region: "gb", ligatures: false)
#set text(number-type: "lining", number-width: "tabular")
#set par(leading: 0.58em, spacing: 0.95em)
#set list(spacing: 0.8em, marker: text(fill: accent)[•])
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 24mm, bottom: 22mm),
  header: context {
    set text(size: 8.5pt, fill: muted)
    grid(
      columns: (1fr, auto),
      column-gutter: 12pt,
      if here().page() > 1 [#shortened(report.name, 36) · #report.topic at #report.date],
      if report.mark != none { text(fill: alarm, weight: "bold", size: 9pt, report.mark.head) },
    )
  },
  footer: context text(size: 8.5pt, fill: muted)[
    #report.terms #h(1fr) #report.reference #h(14pt) #counter(page).display("1 of 1", both: true)
  ],
  foreground: if report.mark != none {
    let size = 650pt / report.mark.across.len()
    rotate(-45deg, text(size: size, weight: "bold", fill: alarm.transparentize(94%), report.mark.across))
  },
)
#show heading.where(level: 1): set text(size: 15pt, fill: accent)
#show heading.where(level: 1): set block(above: 24pt, below: 10pt)
#show heading.where(level: 2): set text(size: 12pt, fill: accent)
#show heading.where(level: 2): set block(above: 20pt, below: 8pt)
// A word too long for its column may break after any letter.
#show regex("[\\p{Latin}\\p{Greek}\\p{Cyrillic}_][!-,.-~\\p{Latin}\\p{Greek}\\p{Cyrillic}]{16,}|\\d{20,}"): word => {
  word.text.clusters().map(box).join()
}

#let cell((words, style), bold: false) = {
  let colour = (failed: alarm, warned: warning).at(style, default: none)
  if style == "future" {
    table.cell(fill: tint)[]
  } else if colour != none {
    text(fill: colour, weight: "bold", words)
  } else if bold or style == "strong" {
    strong(words)
  } else {
    words
  }
}

#let figures-table(part) = exhibit(part.title, part.note, breakable: part.breakable, {
  set text(size: part.scale * 1em)
  let heads = if part.groups == () { 1 } else { 2 }
  let groups = part.groups.map(((name, span)) => table.cell(
    colspan: span,
    align: center + bottom,
    inset: (left: 6pt, right: 0pt, y: 0pt),
    if name != "" { block(width: 100%, inset: (y: 3pt), stroke: (bottom: 0.4pt + rule), text(fill: muted, name)) },
  ))
  let labels = part.columns.map(column => table.cell(
    align: bottom + if column.text { left } else { right },
    text(fill: muted, {
      column.label
      if column.note != () { linebreak() + text(size: 0.88em, style: "italic", notation(column.note)) }
    }),
  ))
  table(
    columns: part.widths.map(width => width * 100%),
    align: part.columns.map(column => if column.text { left } else { right }),
    inset: (x, _) => {
      let after-figure = x > 0 and part.columns.at(x).text and not part.columns.at(x - 1).text
      (left: if after-figure { 1.3em } else { 0.35em }, right: 0.35em, y: 3.4pt)
    },
    stroke: (_, y) => (bottom: if y == heads - 1 { 0.6pt + muted } else if y >= heads { 0.3pt + faint }),
    table.header(..groups, ..labels),
    ..part.rows.map(row => row.map(cell)).flatten(),
    table.hline(stroke: 0.6pt + muted),
    ..part.totals.map(row => row.map(cell.with(bold: true))).flatten(),
  )
})

#let facts(part) = block(sticky: part.sticky, breakable: not part.sticky, {
  set text(size: 9.5pt)
  set par(leading: 0.5em)
  table(
    columns: (30%, 1fr),
    inset: (left: 0pt, right: 8pt, y: 3.8pt),
    stroke: (_, _) => (bottom: 0.3pt + faint),
    ..part.items.map(((label, words)) => (
      text(fill: muted, notation(label)),
      if part.code { text(font: "DejaVu Sans Mono", size: 8pt, words) } else { words },
    )).flatten(),
  )
})

#let figures(part) = block(width: 100%, above: 12pt, below: 12pt, fill: tint, inset: 11pt, radius: 3pt, breakable: false, {
  let longest = calc.max(..part.items.map(item => item.at(1).clusters().len()))
  let size = calc.min(19, 200 / longest) * 1pt
  if part.title != "" { block(below: 10pt, text(weight: "bold", part.title)) }
  grid(
    columns: (1fr, 1.2fr, 1.1fr, 0.75fr).slice(0, part.items.len()),
    ..part.items.enumerate().map(((place, (label, amount, flag))) => stack(
      spacing: 7pt,
      text(size: 8.5pt, fill: muted, label),
      text(size: size, weight: "bold", fill: if place == 0 { accent } else { ink }, amount),
      ..if flag != "" { (text(size: 9pt, weight: "bold", fill: warning, flag),) },
    )),
  )
  if part.note != "" { block(above: 10pt, text(size: 9pt, fill: muted, part.note)) }
})

#let setters = (
  heading: part => heading(level: part.level, part.text),
  new_page: _ => pagebreak(weak: true),
  paragraph: part => block(sticky: part.leads, par(part.text)),
  formula: part => block(sticky: true, width: 100%, inset: 7pt, radius: 2pt, fill: tint, notation(part.runs)),
  bullets: part => list(..part.items),
  callout: part => block(width: 100%, inset: 9pt, fill: rgb("#fdf5e1"), stroke: (left: 2pt + warning))[
    #text(weight: "bold", fill: warning, part.title) \ #part.text
  ],
  facts: facts,
  figures: figures,
  table: figures-table,
  bars: bars,
  plot: plot,
)
#let set-all(parts) = for (part, next) in parts.zip(parts.slice(1) + (none,)) {
  let leads = next != none and next.kind not in ("heading", "new_page")
  setters.at(part.kind)(part + (leads: leads))
}

#text(size: 12pt, fill: accent)[#report.title]
#block(above: 12pt, below: 14pt, text(
  size: if report.name.len() > 60 { 18pt } else { 28pt },
  weight: "bold",
  report.name,
))
#text(size: 12pt)[At #report.date. #report.terms.]

#text(fill: if report.mark != none { alarm } else { muted }, report.standing)

#set-all(report.notices + report.answer)
#if "lacks_a_font" in sys.inputs {
  footnote-to[Some characters show as boxes, since the server has no font for them. The site shows them in full.]
}
#v(1fr)
#block(breakable: false, inset: (top: 14pt), {
  caption[Contents]
  set text(size: 9.5pt)
  outline(title: none, depth: 1)
})
#pagebreak()
#set-all(report.body)
