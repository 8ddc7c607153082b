"""Tests of `harness.report`."""

import csv
from html.parser import HTMLParser
from pathlib import Path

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
