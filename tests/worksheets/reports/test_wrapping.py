from worksheets.charts.text import text_width
from worksheets.reports.pdf.wrapping import wrapped


def test_lines_are_filled_in_turn_and_keep_their_characters():
    width = text_width("Worn seal", 7.5) + 1
    assert wrapped("Worn seal leaks oil\n\nFlush", width, 7.5) == "Worn seal\nleaks oil\n\nFlush"


def test_long_words_and_shaped_scripts_are_left_to_the_typesetter():
    texts = ["W" * 20, "تسرب", "泄漏", "e\u0301", "a\tb"]
    assert [wrapped(text, 60, 7.5) for text in texts] == [None] * len(texts)
