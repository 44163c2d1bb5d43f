// Every text arrives as a JSON string and is only ever shown, so none is read as markup.
#let data = json(bytes(sys.inputs.data))
#let colours = data.style.colours.pairs().map(((name, value)) => (name, rgb(value))).to-dict()
#let quiet = text.with(fill: colours.muted)
#let gutter = 24pt
#let (capital, leading) = (0.73, 0.55) // In ems.
#let (page-width, page-height) = data.style.page.map(side => side * 1pt)
#let margin = (x: 35.9pt, top: 32pt, bottom: 44pt)

#set page(width: page-width, height: page-height, margin: margin, footer-descent: 14pt)
#set text(font: data.style.fonts, size: 9pt, fill: colours.text, lang: "en", ligatures: false, overhang: false)
#set par(leading: leading * 1em, spacing: 8pt)
#show heading: set text(size: 12pt, fill: colours.accent)
#show heading: set block(above: 14pt, below: 8pt)

#let title(it) = {
  let names = {
    text(fill: colours.accent, weight: "bold", it.kind)
    block(above: 8pt, text(size: 20pt, weight: "bold", it.title))
  }
  let logo = if it.logo != none {
    box(width: 140pt, height: 34pt, align(right, image(bytes(it.logo), format: "png", alt: "Logo")))
  }
  if it.title != "" { block(below: 11pt, grid(columns: (1fr, auto), names, logo)) }
  if it.text != "" { par(it.text) }
  block(above: 10pt, width: 100%, inset: (y: 7pt), stroke: (top: 1.2pt + colours.accent, bottom: 0.5pt + colours.line),
    grid(columns: (1fr,) * 4, column-gutter: gutter, row-gutter: 8pt,
      ..it.facts.map(((label, value)) => quiet(size: 7.5pt, label) + linebreak() + value)))
}

#let paragraph(it) = if it.style == "warning" {
  block(width: 100%, above: 5pt, below: 5pt, inset: (x: 7pt, y: 4pt), fill: colours.blank,
    stroke: (left: 2pt + colours.muted), text(size: 8pt, strong("Warning: ") + it.text))
} else if it.style == "note" {
  block(sticky: true, quiet(size: 8pt, it.text))
} else {
  par(text(size: if it.style == "lead" { 11pt } else { 9pt }, it.text))
}

#let figures(it) = block(breakable: false, above: 10pt, below: 9pt, grid(
  columns: (1fr,) * it.figures.len(), column-gutter: 6pt, inset: 7pt,
  ..it.figures.map(((value, label, fill)) => grid.cell(fill: rgb(fill),
    text(size: 15pt, weight: "bold", value) + linebreak() + text(size: 8pt, label))),
))

#let rule = (top: 0.5pt + colours.line)

#let cell-text(words, note, fill, bold) = {
  if bold { text(weight: "bold", words) } else { words }
  if words != "" and note != "" { linebreak() }
  if note != "" { if fill == none { quiet(note) } else { note } }
}

#let row-cells(row) = {
  let has-details = row.details.len() > 0
  let (first, ..others) = row.cells
  // The first cell keeps the row on one page, and the details with it.
  (grid.cell(fill: if first.at(2) != none { rgb(first.at(2)) }, rowspan: if has-details { 2 } else { 1 },
    breakable: row.may_split, cell-text(..first)),)
  others.map(cell => {
    let fill = cell.at(2)
    if fill == none and not row.may_split { cell-text(..cell) + [] } else {
      grid.cell(fill: if fill != none { rgb(fill) }, breakable: false, cell-text(..cell))
    }
  })
  if has-details {
    (grid.cell(colspan: others.len(), align: left, breakable: row.may_split, stroke: (top: none),
      row.details.chunks(2).map(((label, words)) => quiet(label) + words).join()),)
  }
}

#let header-cells(it) = {
  let label(words, ..options) = grid.cell(inset: (x: 3pt, y: 4.5pt), stroke: (top: none), ..options,
    text(size: 7pt, fill: white, weight: "bold", words))
  let edge = 0.6pt + white
  it.groups.map(((words, span)) => label(words, colspan: span, align: center + horizon,
    fill: colours.accent.darken(30%), stroke: (top: none, x: edge)))
  it.labels.map(words => label(words, fill: colours.accent))
}

#let data-table(it, size: 7.5pt, inset: 3.5pt) = block(breakable: not it.keep_whole, {
  // Lines are broken by the widths of their letters, which kerning would change.
  set text(size: size, kerning: false, top-edge: capital * 1em)
  let height(lines) = if lines == none { auto } else { (lines * (capital + leading) - leading) * size + 2 * inset }
  let is-form = it.groups.len() > 0
  grid(
    rows: (auto,) * (if is-form { 2 } else { 1 }) + it.rows.map(row => row.lines).flatten().map(height),
    columns: it.widths.map(width => width * 1pt), inset: (x: 3pt, y: inset),
    align: it.aligns.map(name => (left: left, center: center, right: right).at(name)),
    // A form is ruled both ways.
    stroke: (top: rule.top, x: if is-form { rule.top }),
    grid.header(..header-cells(it)),
    ..it.rows.map(row-cells).flatten(),
    grid.hline(stroke: rule.top),
  )
})

#let charts(it) = block(breakable: false, below: 14pt, grid(
  columns: (1fr,) * it.charts.len(), column-gutter: gutter, row-gutter: 6pt,
  ..it.charts.map(chart => text(size: 9.5pt, weight: "bold", chart.title)),
  ..it.charts.map(chart => if chart.svg != none {
    image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.caption)
  }),
  ..it.charts.map(chart => quiet(size: 8pt, chart.caption)),
))

#let diagram(it) = block(breakable: false, width: 100%, below: 14pt, {
  text(size: 9.5pt, weight: "bold", it.title)
  align(center, image(bytes(it.svg), format: "svg", width: it.width * 1pt, alt: it.caption))
  quiet(size: 8pt, it.caption)
})

#let footers(it) = for number in range(1, it.pages + 1) {
  page(footer: quiet(size: 7.5pt, grid(columns: (1fr, auto), it.text, [Page #number of #it.pages])), [])
}

#let kinds = (
  title: title,
  heading: it => { if it.new_page { pagebreak(weak: true) }; heading(it.text) },
  bookmark: it => place(hide(heading(it.text))),
  paragraph: paragraph,
  figures: figures,
  table: data-table,
  charts: charts,
  diagram: diagram,
  footers: footers,
)

#let draw(it) = kinds.at(it.type)(it)

// The loosest setting that fits under the blocks before it. Failing that, it moves whole with its heading.
#let title-page-table(it, before) = context {
  let fits(table) = measure(block(width: page-width - 2 * margin.x, before.map(draw).join() + table)).height <= (
    page-height - margin.top - margin.bottom
  )
  let whole = it + (keep_whole: true)
  let settings = ((7.5pt, 3.5pt), (7.5pt, 2.5pt), (7pt, 2pt), (6.5pt, 1.8pt))
  let tables = settings.map(((size, inset)) => data-table(whole, size: size, inset: inset))
  let fitting = tables.find(fits)
  if fitting != none { fitting } else {
    let is-short = measure(tables.first()).height < 0.7 * page-height
    data-table(it + (keep_whole: is-short))
  }
}

#for (at, it) in data.blocks.enumerate() {
  if it.type == "table" and it.on_title_page { title-page-table(it, data.blocks.slice(0, at)) } else { draw(it) }
}
