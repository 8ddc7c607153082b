"""Change one number in a file that passes, or cut or damage its end: the verdict or the ledger shows it."""

import json
import random
import re
from pathlib import Path

import numpy
import pandas
import pytest
import scipy.io
from layouts import WITH_NAMES, WITHOUT_NAMES, in_memory, workbook
from samples import GEGENBAUER_ROWS
from support import MULTIPLIER, cli, saved

import precise_entropy as pe

LAGUERRE = [(k, 2.0 * k + 1, float(k * k) or 2.0) for k in range(6)]
"""k, α and β of the weight 2 exp(−x)"""
LEGENDRE_RULE = [
    (1, 0.33998104358485626, 0.6521451548625461),
    (2, -0.8611363115940526, 0.34785484513745385),
    (3, 0.8611363115940526, 0.34785484513745385),
    (4, -0.33998104358485626, 0.6521451548625461),
]
COEFFICIENTS = "coefficients --weight 2*exp(-x) --support 0 inf --convention monic --check"
RULE = "coefficients --weight 1 --support -1 1 --gauss --check"
RECURRENCE = "value recurrence --n 2 --convention monic --file"
END = r"\end{tabular}"
NUMBER = re.compile(r"\d+(?:\.\d+)?")


def pair_layouts(one, other):
    def table(rows):
        return pandas.DataFrame(rows, columns=["k", one, other])

    def lines(template):
        return lambda rows: "".join(template.format(*row) + "\n" for row in rows)

    def under(header, template, footer=""):
        return lambda rows: header + lines(template)(rows) + footer

    def columns(rows):
        return {one: [row[1] for row in rows], other: [row[2] for row in rows]}

    return {
        "CSV": lambda rows: table(rows).to_csv(index=False),
        "no index": under(f"{other},{one}\n", "{2},{1}"),
        "no header": lines("{} {} {}"),
        "two columns": lines("{1}\t{2}"),
        "titles": under(f"Run 7\n# step 0.25\nk {one} {other}\n", "{} {} {}  # of 6", "Done in 0.35 s\n"),
        "other columns": under(f"k,{one},{other},mine\n", "{},{},{},9.5"),
        "one column": lambda rows: lines("{1}")(rows) + lines("{2}")(rows),
        "named lists": lambda rows: "".join(f"{name} = {some}\n" for name, some in columns(rows).items()),
        "log": lines(f"k = {{}}, {one} = {{}}, {other} = {{}}"),
        "LaTeX": under(rf"\begin{{tabular}}{{rrr}} k & {one} & {other} \\", r"{} & {} & {} \\", END),
        "Mathematica": lambda rows: "{" + lines("{{{1}, {2}}},")(rows)[:-2] + "}",
        "pandas": lambda rows: table(rows).to_string(float_format=str),
        "JSON": lambda rows: json.dumps(columns(rows)),
        "JSON lines": lambda rows: "\n".join(map(json.dumps, table(rows).to_dict("records"))),
        "npy": lambda rows: in_memory(numpy.save, numpy.array(rows)),
        "npz": lambda rows: in_memory(numpy.savez, **columns(rows)),
        "mat": lambda rows: in_memory(scipy.io.savemat, columns(rows)),
        "Parquet": lambda rows: table(rows).to_parquet(),
        "xlsx": lambda rows: workbook(A=[("k", one, other), *rows]),
    }


def own(line):
    return lambda _: cli(line).out


OWN_TABLES = {
    "CSV": own("table gegenbauer --n 1..3 --lambda 1/2 --digits 6"),
    "JSON": own("table gegenbauer --n 1..3 --lambda 1/2 --digits 6 --format json"),
    "measures": own("table gegenbauer --n 1..2 --lambda 3/2 --measure shannon,renyi --order 2 --digits 6"),
    "LaTeX": own("table gegenbauer --n 1..2 --lambda 3/2 --measure shannon,lmc --digits 6 --format latex"),
}
GROUPS = {
    "check": ("check gegenbauer", GEGENBAUER_ROWS, WITH_NAMES),
    "unnamed": ("check gegenbauer --columns n,lambda,value", GEGENBAUER_ROWS, WITHOUT_NAMES),
    "own": ("check gegenbauer", [], OWN_TABLES),
    "verify": ("verify", [], OWN_TABLES),
    "coefficients": (COEFFICIENTS, LAGUERRE, pair_layouts("alpha", "beta")),
    "rule": (RULE, LEGENDRE_RULE, pair_layouts("node", "weight")),
    "recurrence": (RECURRENCE, LAGUERRE, pair_layouts("alpha", "beta")),
}
CASES = [(group, name) for group, (_, _, layouts) in GROUPS.items() for name in layouts]


def outcome(command, content):
    """None if it does not pass. For a recurrence, the rows that were read stand for the result."""
    ran = cli(command, saved(content), "--json")
    if ran.code or command != RECURRENCE:
        return None if ran.code else json.loads(ran.out)
    found = pe.read_recurrence("file", "monic")
    listed = [note for note in found.notes if re.match("skipped|not used|.* is dropped", note)]
    return {"rows": found.rows(found.length), "unjudged": listed}


def is_shown(found, clean, line=0):
    if found is None or found["unjudged"] != clean["unjudged"]:
        return True
    is_recurrence = "passed" not in found
    listed = rf"skipped.*\b{line}\b|not used" if is_recurrence else rf"line {line}\b|.*the heading"
    return (is_recurrence and found != clean) or any(re.match(listed, place) for place in found["unjudged"])


def is_markup(before, after):
    """Whether the digits between these belong to a language's syntax, and are in no cell."""
    return re.search(r"(?:column\{|\x1b\[|`|np\.float|Out\[|p\{|\\\\\[)$", before) or after.startswith(",]")


@pytest.mark.filterwarnings("ignore::precise_entropy.ReadingWarning")
@pytest.mark.parametrize(("group", "name"), CASES)
def test_a_changed_number(group, name):
    command, rows, layouts = GROUPS[group]
    rng, content = random.Random(f"{group} {name}"), layouts[name](rows)
    clean = outcome(command, content)
    assert clean is not None
    for _ in range(4 * MULTIPLIER if rows else 0):
        changed = [list(row) for row in rows]
        column = 2 if rows is GEGENBAUER_ROWS else rng.choice([1, 2])
        rng.choice(changed)[column] = rng.choice([9.25, 0.75, float("nan")])
        assert is_shown(outcome(command, layouts[name](list(map(tuple, changed)))), clean), changed
    numbers = list(NUMBER.finditer(content)) if isinstance(content, str) else []
    for match in rng.sample(numbers, min(len(numbers), 10 * MULTIPLIER)):
        before, after = content[: match.start()], content[match.end() :]
        found = outcome(command, before + str(int(match[0][0]) % 9 + 1) + match[0][1:] + after)
        line = before.count("\n") + 1
        is_wider_bar = group == "own" and re.search(r'(?:"lower": "|\n(?:[^,\n]*,){3})-$', before)
        assert is_wider_bar or is_shown(found, clean, line) or is_markup(before, after), (
            before[-20:],
            match[0],
            after[:9],
        )


@pytest.mark.filterwarnings("ignore::precise_entropy.ReadingWarning")
@pytest.mark.parametrize(("group", "name"), CASES)
def test_a_cut_or_damaged_end(group, name):
    command, rows, layouts = GROUPS[group]
    rng, content = random.Random(f"{name} {group}"), layouts[name](rows)
    data = Path(saved(content)).read_bytes()
    clean = outcome(command, data)
    for _ in range(5 * MULTIPLIER):
        kept = data[: len(data) - rng.randint(1, min(len(data) // 3, 90))]
        ending = rng.choice([b"", b"", b"\0\0", b"*** 9.5 9.5\n", b"\n7 x9.5\n"])
        found = outcome(command, kept + ending)
        if is_shown(found, clean, kept.count(b"\n") + 1):
            continue
        is_text = isinstance(content, str)
        assert not (is_text and ending), kept[-30:] + ending
        if group != "verify" and len(found["rows"]) != len(clean["rows"]):
            # Only plain lines can lose whole rows unseen.
            is_nested = is_text and re.match(r"\W*begin|[\[{]+\s*[\[{]", content)
            assert is_text and group != "own" and not is_nested, kept[-30:]
