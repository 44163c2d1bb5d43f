"""A child process: the template's JSON on standard input, a PDF on standard output. Its memory ends with it."""

import sys
from pathlib import Path

import typst

if __name__ == "__main__":
    fonts_dir, system_fonts = sys.argv[1:]
    fonts = typst.Fonts(system_fonts == "with-system-fonts", include_embedded_fonts=False, font_paths=[fonts_dir])
    compiler = typst.Compiler(
        Path(__file__).with_name("template.typ"),
        font_paths=fonts,
        sys_inputs={"data": sys.stdin.buffer.read().decode()},
    )
    pdf = compiler.compile(format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    sys.stdout.buffer.write(pdf)
