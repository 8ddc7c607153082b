"""Tests of `harness.report`."""

import csv
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from samples import check

import precise_entropy as pe


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_users_text_stays_text():
    hostile = "<script>alert(1)</script>"

    def subject(n, lam):
        if n == 2:
            raise ValueError(hostile)
        return "=1+1" if n == 3 else -0.5

    result = pe.certify(subject, "gegenbauer", {"n": "1..4", "lambda": "1,2"})
    result.write_report("r.html", source=hostile)
    page = Page(Path("r.html").read_text(encoding="utf-8"))
    assert "script" not in page.tags and page.text.count(hostile) >= 3
    assert len(page.sources) == 2 and all(source.startswith("data:image/png") for source in page.sources)
    check('n,lambda,value\n3,1,"=""-0.75"""\n4,1,-inf\n', "--csv out.csv")
    with open("out.csv", newline="") as file:
        assert [row["value"] for row in csv.DictReader(file)] == ['\'="-0.75"', "'-inf"]


@pytest.mark.filterwarnings("ignore::precise_entropy.BinaryFloatWarning")
def test_a_float_is_shown_as_it_was_typed():
    cases = [(2, 0.1), (2, -0.3), (2, 1e-300), (2, 0.5)]
    result = pe.certify(lambda n, lam: 0.0, "gegenbauer", cases, measure="renyi", order=0.7)
    result.write_report("r.html")
    text = Page(Path("r.html").read_text(encoding="utf-8")).text
    assert all(f"{number} as a float" in text for number in ("0.1", "-0.3", "1e-300", "order 0.7"))
    assert "1/2" in text and not re.search(r"/\d{5}", text)
    assert result.to_json()["rows"][0]["parameters"]["lambda"] == "{}/{}".format(*(0.1).as_integer_ratio())


def test_a_ratio_that_is_no_float_stays():
    check("n,lambda,value\n0,1/1000003,0\n", "--report r.html")
    assert "<td>1/1000003</td>" in Path("r.html").read_text(encoding="utf-8")
