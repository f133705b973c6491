"""Writing and then reading gives back every label and value."""

import random
import struct

import pytest
from support.command import output_of, run_model

AWKWARD = [
    *["=1+1", "'=1", '="7"', "007", "-5", "NA", "1,5", "a;b|c", " x ", "\u00a0y", "# z", "end:"],
    *["a\nb", "a\rb", "a\tb", 'q"q', "2024-01", "_x0041_", "<r>&</r>", "Ünï€😀", "sep=;"],
]
DECLARATIONS = """
Set Items { Index: i; }
Calendar Months { Index: t; Unit: month; BeginDate: "2024-11"; EndDate: "2025-01"; }
Parameter p { IndexDomain: (i,t); } StringParameter s { IndexDomain: i; }
Parameter p0 { IndexDomain: (i,t); } StringParameter s0 { IndexDomain: i; }
Parameter before; Parameter wrong;
"""
COMPARE = """
wrong := Card(Items) - before + Count(i | s(i) <> s0(i))
  + Count((i,t) | if p0(i,t) = NA or Abs(p0(i,t)) = INF then p(i,t) <> p0(i,t)
                  else Abs(p(i,t) - p0(i,t)) > tolerance * Abs(p0(i,t)) endif);
display wrong;
"""


def quoted(text, mark):
    for plain, escaped in [
        ("\\", "\\\\"),
        (mark, "\\" + mark),
        ("\n", r"\n"),
        ("\r", r"\r"),
        ("\t", r"\t"),
    ]:
        text = text.replace(plain, escaped)
    return mark + text + mark


def random_number(draw):
    bits = struct.unpack("d", draw.randbytes(8))[0]
    usual = [round(draw.uniform(-999, 999), 3), draw.random(), draw.randrange(10**17)]
    return draw.choice(
        [*usual, bits if 1e-290 < abs(bits) < 1e308 else 0, 0, "NA", "INF", "-INF", "ZERO"]
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("extension", "where"),
    [
        ("csv", ""),
        ("csv", 'where decimal := "comma", encoding := "utf-8-bom"'),
        ("csv", 'where across := "t"'),
        ("tsv", ""),
        ("xlsx", ""),
        ("xlsx", 'where across := "t"'),
        ("sqlite", ""),
        ("dat", ""),
    ],
)
def test_round_trip(tmp_path, seed, extension, where):
    draw = random.Random(seed)
    soup = [
        "".join(draw.choices("a1,;|\t\"'=-.: \n\\é", k=draw.randint(0, 6))) + f"k{k}"
        for k in range(30)
    ]
    labels = [*draw.sample(AWKWARD + soup, 40), "Total"]
    cells = [
        f"({quoted(a, chr(39))}, {m}) : {random_number(draw)}"
        for a in labels
        for m in ["2024-11", "2024-12", "2025-01"]
    ]
    texts = [
        f"{quoted(a, chr(39))} : {quoted(draw.choice([*labels, '']), chr(34))}" for a in labels
    ]
    model = f"""{DECLARATIONS}
    Parameter tolerance {{ Definition: {1e-15 if extension == "xlsx" else 0}; }}
    p0(i,t) := data {{ {", ".join(cells)} }};
    s0(i) := data {{ {", ".join(texts)} }};
    p(i,t) := p0(i,t); s(i) := s0(i); before := Card(Items);
    write p to file "p.{extension}" {where}; write s to file "s.{extension}";
    empty p, s;
    read p from file "p.{extension}"; read s from file "s.{extension}";
    {COMPARE}"""
    assert output_of(run_model(tmp_path, model)) == "wrong := 0 ;\n"
