"""The share of BIB-R's expected works, expressions and relationships that wemi finds.

Run it through `benches/run`. docs/grouping.md gives the method.
"""

import argparse
import re
import subprocess
import unicodedata
import xml.etree.ElementTree as xml
from collections import Counter, defaultdict
from pathlib import Path

GROUPS = {
    "core": "core",
    "augmentation": "aug",
    "derivation": "der",
    "aggregation": "agg",
    "complementary": "comp",
}
RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
ARTICLES = {"a", "an", "the", "l", "la", "le", "les"}

# Each subject's values by the last part of the property's IRI.
Graph = dict[str, dict[str, list[str]]]
# Works by title, expressions by their work's title, and relationships by the titles at their ends.
Found = tuple[Counter[str], Counter[str], Counter[str]]


def plain(title: str) -> str:
    letters = unicodedata.normalize("NFD", title.lower()).encode("ascii", "ignore").decode()
    return " ".join(word for word in re.findall("[a-z0-9]+", letters) if word not in ARTICLES)


def expected(path: Path) -> Graph:
    graph: Graph = defaultdict(lambda: defaultdict(list))
    for subject in xml.parse(path).getroot():
        for value in subject:
            text = value.get(f"{RDF}resource") or value.text or ""
            graph[subject.get(f"{RDF}about", "")][value.tag.split("}")[1]].append(text)
    return graph


def converted(wemi: str, path: Path) -> Graph:
    command = [wemi, "convert", str(path), "--to", "ntriples"]
    graph: Graph = defaultdict(lambda: defaultdict(list))
    for line in subprocess.run(command, capture_output=True, text=True, check=True).stdout.split(
        "\n"
    ):
        if triple := re.match(r"<(\S+)> <\S+[/#](\w+)> .(.*). \.$", line):
            graph[triple[1]][triple[2]].append(triple[3])
    return graph


def found(graph: Graph, title: str, realized: str) -> Found:
    works = {iri: plain(about[title][0]) for iri, about in graph.items() if about.get(title)}
    expressions = {iri: works[work] for work in works for iri in graph[work].get(realized, [])}
    links = {
        frozenset((iri, other)): " / ".join(sorted((titles[iri], titles[other])))
        for titles in (works, expressions)
        for iri in titles
        for values in graph.get(iri, {}).values()
        for other in values
        if other in titles
    }
    return Counter(works.values()), Counter(expressions.values()), Counter(links.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wemi")
    parser.add_argument("tests", type=Path, help="the folder of BIB-R's T42 tests")
    arguments = parser.parse_args()
    print("| group | tests | works | expressions | relationships | ours, not expected |")
    print("|---|---|---|---|---|---|")
    for group, prefix in GROUPS.items():
        files = sorted(arguments.tests.glob(f"{prefix}-*-frbr.xml"))
        hits, totals, extra = [0, 0, 0], [0, 0, 0], [0, 0, 0]
        for file in files:
            records = file.with_name(file.name.replace("frbr", "marc21"))
            ours = found(converted(arguments.wemi, records), "P3001", "P2001")
            theirs = found(expected(file), "titleOfTheWork", "expressionOfWork")
            for at in range(3):
                hits[at] += (ours[at] & theirs[at]).total()
                totals[at] += theirs[at].total()
                extra[at] += (ours[at] - theirs[at]).total()
        shares = (
            f"{hit} of {total} ({hit / total:.0%})" if total else "none expected"
            for hit, total in zip(hits, totals, strict=True)
        )
        unexpected = ", ".join(map(str, extra))
        print(f"| {group} | {len(files)} | {' | '.join(shares)} | {unexpected} |")


if __name__ == "__main__":
    main()
