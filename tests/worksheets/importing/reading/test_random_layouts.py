"""A known worksheet, written in seeded random layouts, languages, encodings and formats."""
# ruff: noqa: E501

import random

import pytest

from tests.worksheets.importing.reading.sheet_files import as_csv, as_ods, as_xlsx, read

FIELDS = ("item", "mode", "effect", "cause", "s", "o", "d", "rpn", "action")
# A code page, the labels of FIELDS and a word for the cells.
FORMS = [
    "cp1252|Item|Potential Failure Mode|Effect(s) of Failure|Potential Cause(s)|Severity|Occurrence|Detection|RPN|Recommended Action|seal",
    "cp1252|Bauteil|Möglicher Fehler|Fehlerfolgen|Fehlerursachen|B|A|E|RPZ|Empfohlene Maßnahmen|Gehäuse",
    "cp1252|Composant|Mode de défaillance|Effets|Causes|G|F|D|C|Actions correctives|arrêt",
    "cp1252|Componente|Modo de fallo|Efectos|Causas|Gravedad|Ocurrencia|Detección|NPR|Acciones recomendadas|válvula",
    "cp1252|Peça|Modo de falha|Efeitos|Causas|Severidade|Ocorrência|Detecção|NPR|Ações recomendadas|vedação",
    "cp1252|Componente|Modo di guasto|Effetti|Cause|Gravità|Probabilità|Rilevabilità|IPR|Azioni|unità",
    "cp1252|Onderdeel|Faalwijze|Gevolgen|Oorzaak|Ernst|Kans|Detectie|RPN|Aanbevolen actie|ruïne",
    "cp1250|Część|Potencjalna wada|Skutki wady|Przyczyny wady|Znaczenie|Występowanie|Wykrywalność|LPR|Zalecane działania|łożysko",
    "cp1251|Узел|Вид отказа|Последствия отказа|Причина отказа|Значимость|Возникновение|Обнаружение|ПЧР|Рекомендуемые действия|насос",
    "cp1254|Parça|Hata Türü|Hatanın Etkisi|Hatanın Nedeni|Şiddet|Olasılık|Keşfedilebilirlik|RÖS|Önerilen Faaliyet|sızıntı",
    "gbk|项目|潜在失效模式|潜在失效后果|失效原因|严重度|频度|探测度|风险顺序数|建议措施|电池",
    "cp932|部品|故障モード|故障の影響|故障の原因|厳しさ|発生頻度|検出度|危険優先数|対策|ポンプ",
    "cp949|부품|잠재적 고장형태|고장의 영향|고장 원인|심각도|발생도|검출도|위험우선순위|권고 조치|펌프",
]  # fmt: skip


def known_rows(rng, word):
    rows = []
    for number in range(rng.randint(3, 9)):
        row = {name: f'{word} {name[::-1]}, "{number}";\nx' for name in ("mode", "effect", "cause", "action")}
        row |= {name: rng.randint(1, 10) for name in "sod"} | {"item": f"{word} {number // 3}"}
        rows.append(row | {"rpn": row["s"] * row["o"] * row["d"]})
    return rows


def laid_out(rng, labels, rows):
    middle = ["mode", "effect", "cause", "s", "o", "d", *rng.choice([[], ["rpn"]])]
    order = ["item", *rng.sample(middle, len(middle)), "action"]
    after = rng.choice([[], ["s", "o", "d"]])
    spell, rate = rng.choice([str, str.upper, str.lower, " {} ".format]), rng.choice([int, str, "{},0".format])
    header = [spell(labels[name]) for name in order + after]
    table = [*rng.choice([[], [["FMEA 12"], ["Project:", "P-7"], []]]), header]
    merges, blanks = [], rng.choice(["repeated", "blank", "merged"])
    for number, row in enumerate(rows):
        if number == 3 and rng.random() < 0.5:
            table += rng.choice([[[]], [header]])
        if blanks == "merged" and number % 3 == 0 and number + 1 < len(rows):
            merges.append((len(table), 0, len(table) + min(2, len(rows) - number - 1), 0))
        cells = [rate(row[name]) if name in "sod" else row[name] for name in order] + [rng.randint(1, 3) for _ in after]
        table.append(["" if blanks != "repeated" and number % 3 else cells[0], *cells[1:]])
    table += rng.choice([[], [[], ["Approved by:", "Quality"]]])
    margin = rng.randint(0, 2)
    return [[""] * margin + row for row in table], [(top, margin, bottom, margin) for top, _, bottom, _ in merges]


@pytest.mark.parametrize("seed", range(260))
def test_a_known_worksheet_is_read_back_from_any_layout(seed):
    rng = random.Random(seed)
    code_page, *labels, word = FORMS[seed % len(FORMS)].split("|")
    rows = known_rows(rng, word)
    table, merges = laid_out(rng, dict(zip(FIELDS, labels, strict=True)), rows)
    text = as_csv(table, rng.choice(",;\t|"), rng.choice([code_page, code_page, "utf-8", "utf-8-sig", "utf-16"]))
    reading = read(
        rng.choice([text, text, as_xlsx(table, merges, before={"Cover": [["FMEA"]]}), as_ods(table, merges)])
    )
    assert [
        (*r.component, r.failure_mode, r.effects, r.cause, r.severity, r.occurrence, r.detection, r.recommended_action)
        for r in reading.rows
    ] == [tuple(row[name] for name in FIELDS if name != "rpn") for row in rows]
