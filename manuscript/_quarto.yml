# What the article and its supplement have in common.
bibliography: references.bib
lang: en-GB
# An author who changes the analysis still gets a report, with a warning of the values that the text then lacks.
allow-gaps: true
format:
  typst:
    papersize: a4
    fontsize: 10.5pt
    margin: { x: 28mm, y: 22mm }
    include-in-header:
      text: |
        #show figure.caption: it => align(left, text(size: 9pt, it))
        #show table: set text(size: 9pt)
        #show heading: set block(above: 1.5em, below: 0.9em)
        #show figure: set block(above: 1.6em, below: 1.6em)
