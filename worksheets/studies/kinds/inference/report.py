"""An inference result for its reader: the measurements' outputs, the checks, the surface, then the system."""

from collections.abc import Iterator

from analysis.inference.checks import Checks
from analysis.inference.document import InferenceDocument
from analysis.inference.measurements import Value
from analysis.inference.model import Input
from analysis.inference.rules import Linear, Rule
from analysis.study import Result
from worksheets.reports.pdf.blocks import Block, Cell, Charts, Heading, Paragraph, Row, Table, TableColumn
from worksheets.studies.kinds.fuzzy.text import exact, numbers_text, rule_text, variable_text
from worksheets.studies.kinds.inference.charts import figure, surface_chart, titled
from worksheets.studies.kinds.kind import Sheet

SHOWN_ROWS = 1_000
NO_RULE = "No rule fires"
_SUMS = {"min": "max", "product": "probabilistic sum", "bounded_product": "bounded sum"}


def finding(document: InferenceDocument, result: Result) -> str:
    rows = result["measurements"]
    if not rows:
        return "No measurements have been given: add them in the model's last step"
    if not (values := [row["output"] for row in rows if row["output"] is not None]):
        return f"{NO_RULE} for any measurement"
    low, high = figure(min(values)), figure(max(values))
    span = f"{low if low == high else f'from {low} to {high}'} {document.output.unit}".strip()
    silent = f"; no rule fires for {len(rows) - len(values):,} more" if len(values) < len(rows) else ""
    return f"Inferred {document.output.name}: {span} for {len(values):,} measurement{'s' * (len(values) > 1)}{silent}"


def blocks(document: InferenceDocument, result: Result) -> list[Block]:
    return list(_blocks(document, result))


def _blocks(document: InferenceDocument, result: Result) -> Iterator[Block]:
    yield Paragraph(f"{finding(document, result)}.", "lead")
    yield from (Paragraph(warning, "warning") for warning in result["warnings"])
    if document.description:
        yield Paragraph(document.description, "note")
    if document.measurements:
        yield Heading("Measurements")
        yield _measurements(document, result)
    if len(document.measurements) > SHOWN_ROWS:
        count = len(document.measurements)
        yield Paragraph(f"The first {SHOWN_ROWS:,} of {count:,} rows. The CSV and the JSON have them all.", "note")
    yield Charts([surface_chart(document, result["surface"])])
    yield Heading("Checks")
    for title, findings, clear in check_lists(result["checks"]):
        yield Paragraph(f"{title}. {' '.join(findings) or clear}")
    yield Heading("The system")
    rows = [Row([Cell(about), Cell(text, note)]) for about, text, note in _statements(document)]
    yield Table([TableColumn("Part", 130), TableColumn("Definition")], rows)


def check_lists(checks: Checks) -> list[tuple[str, list[str], str]]:
    """Each check's title, its findings, and what to say if it has none."""
    no_gaps = "Some rule fires for every input." if checks["gaps_checked"] else "Not checked."
    return [
        ("Gaps", checks["gaps"], no_gaps),
        (
            "Contradictions",
            [each["text"] for each in checks["contradictions"]],
            "No two rules draw different conclusions from one condition.",
        ),
        (
            "Monotonicity",
            [each["text"] for each in checks["non_monotone"]],
            "The output moves one way with each input, at every point tried.",
        ),
    ]


def _headings(document: InferenceDocument) -> list[str]:
    variables = [(name, variable.unit) for name, variable in document.inputs.items()]
    return [titled(*each) for each in (*variables, (document.output.name, document.output.unit))]


def _value_text(value: Value | None) -> str:
    return "" if value is None else numbers_text(value) if isinstance(value, tuple) else exact(value)


def _measurements(document: InferenceDocument, result: Result) -> Table:
    rows = []
    shown = zip(document.measurements[:SHOWN_ROWS], result["measurements"], strict=False)
    for number, (row, found) in enumerate(shown, 1):
        output = Cell(NO_RULE, fill="fill-2") if found["output"] is None else Cell(figure(found["output"]), bold=True)
        values = [Cell(_value_text(row.values.get(name))) for name in document.inputs]
        rows.append(Row([Cell(str(number)), Cell(row.name), *values, output]))
    columns = [TableColumn(heading, align="right") for heading in _headings(document)]
    return Table([TableColumn("Row", 36), TableColumn("Name"), *columns], rows)


def sheet(document: InferenceDocument, result: Result) -> Sheet:
    def rows() -> Iterator[list[str | float | None]]:
        for row, found in zip(document.measurements, result["measurements"], strict=True):
            values = (row.values.get(name) for name in document.inputs)
            cells = ["; ".join(map(repr, value)) if isinstance(value, tuple) else value for value in values]
            yield [row.name, *cells, found["output"], NO_RULE if found["output"] is None else ""]

    return ["Name", *_headings(document), "Remark"], rows()


def _statements(document: InferenceDocument) -> Iterator[tuple[str, str, str]]:
    for name, variable in document.inputs.items():
        yield f"Input: {name}", _input_text(variable), ""
    output = document.output
    terms = output.variable()
    yield f"Output: {output.name}", variable_text(terms, output.unit) if terms else "A number from each rule.", ""
    for number, rule in enumerate(document.rules, 1):
        yield f"Rule {number}", rule_text(rule, output.name, _conclusion(rule)), rule.note
    settings = {name: str(value).replace("_", " ") for name, value in document.settings}
    settings["aggregation"] = _SUMS[document.settings.aggregation]
    method = "AND by {t_norm}; implication by {implication}; aggregation by {aggregation}; {defuzzifier}."
    crisp = " Only each input's strongest word holds." if document.settings.crisp else ""
    yield "Method", method.format(**settings) + crisp, ""


def _input_text(variable: Input) -> str:
    if not (bands := variable.bands):
        return variable_text(variable)
    return (
        f"Measured from {exact(bands.range[0])} to {f'{exact(bands.range[1])} {variable.unit}'.strip()}. The limits "
        f"{numbers_text(bands.limits)} divide it into the ratings {numbers_text(bands.ratings)}. "
        + variable_text(variable.model_copy(update={"unit": ""}))
    )


def _conclusion(rule: Rule) -> str:
    if isinstance(rule.then, Linear):
        terms = (f"{exact(factor)} × {name}" for name, factor in rule.then.coefficients.items())
        return " + ".join([exact(rule.then.constant), *terms])
    return rule.then if isinstance(rule.then, str) else exact(rule.then)
