"""Prints pySHACL's results for each case in a file of JSON Lines, a line a case.

With `--mended`, pySHACL's known departures from the standard are corrected first. A difference that
goes away then is pySHACL's fault.
"""

from __future__ import annotations

import json
import logging
import operator
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import pyshacl
import rdflib
from pyshacl import shape
from pyshacl.constraints.core import property_pair_constraints as pairs
from pyshacl.constraints.core import value_range_constraints as ranges
from pyshacl.helper import expression_helper as paths
from pyshacl.helper import path_helper, sparql_query_helper
from rdflib import RDF, SH, XSD, BNode, Graph, Literal
from rdflib.paths import MulPath
from rdflib.term import Node

# A literal must stay as it is written, and an ill-formed one is no cause for a message.
rdflib.NORMALIZE_LITERALS = False
logging.disable(logging.CRITICAL)
warnings.simplefilter("ignore")

PARTS = [SH.focusNode, SH.resultPath, SH.value, SH.sourceShape, SH.sourceConstraintComponent]


def are_ordered(left: Node, right: Node) -> bool:
    """SHACL 4.3 and 4.5: the order is that of SPARQL's `<`, and what it cannot compare fails.

    pySHACL also orders IRIs, tagged strings and unlike types, and stops at a blank node.
    """
    kinds = {None: "string", XSD.integer: "number", XSD.decimal: "number"}
    if not isinstance(left, Literal) or not isinstance(right, Literal):
        return False
    if any(it.language or it.ill_typed for it in (left, right)):
        return False
    return kinds.get(left.datatype, left.datatype) == kinds.get(right.datatype, right.datatype)


def mend_order() -> None:
    compare = vars(ranges)["compare_literal"]

    def compare_if_ordered(left: Literal, right: Literal) -> Any:
        if not are_ordered(left, right):
            raise TypeError
        return compare(left, right)

    def by(holds: Callable[[Any, Any], bool]) -> Any:
        def check(self: Any, values: Any, others: Any, data: Graph, focus: Node) -> Any:
            reports = [
                self.make_v_result(data, focus, value_node=value)
                for value in values
                for other in others
                if not (are_ordered(value, other) and holds(value.value, other.value))
            ]
            return bool(reports), reports

        return check

    vars(ranges)["compare_literal"] = compare_if_ordered
    patch.object(pairs.LessThanConstraintComponent, "_compare_lt", by(operator.lt)).start()
    or_equal = pairs.LessThanOrEqualsConstraintComponent
    patch.object(or_equal, "_compare_ltoe", by(operator.le)).start()


def mend_inverse_sequences() -> None:
    """SPARQL 18.4: the inverse of p/q is ^q/^p. pySHACL follows ^p/^q."""
    follow = paths.value_nodes_from_path

    def mended(
        shapes: Any, focus: Node, path: Node, data: Any, inverse: bool = False, recursion: int = 0
    ) -> set[Node]:
        if not inverse or (path, RDF.first, None) not in shapes.graph:
            return follow(shapes, focus, path, data, inverse, recursion)
        nodes = {focus}
        for step in reversed(list(shapes.graph.items(path))):
            nodes = {found for node in nodes for found in mended(shapes, node, step, data, True)}
        return nodes

    for module in (paths, shape):
        vars(module)["value_nodes_from_path"] = mended


def mend_nested_paths() -> None:
    """pySHACL writes $PATH without brackets, so `(p*)?` becomes `p*?`, which is not SPARQL."""
    write = path_helper.shacl_path_to_sparql_path

    def bracketed(*arguments: Any, **options: Any) -> str:
        return f"({write(*arguments, **options)})"

    for module in (path_helper, sparql_query_helper):
        vars(module)["shacl_path_to_sparql_path"] = bracketed


def mend_false_literals() -> None:
    """In a path with `*`, `+` or `?`, rdflib takes a focus node such as "" for no node at all."""
    follow = MulPath.eval

    def mended(*arguments: Any, **options: Any) -> Any:
        with patch.object(Literal, "__bool__", lambda _: True):
            return list(follow(*arguments, **options))

    patch.object(MulPath, "eval", mended).start()


def mend() -> None:
    mend_false_literals()
    mend_nested_paths()
    mend_order()
    mend_inverse_sequences()


def shown(node: Node | None) -> str:
    if node is None:
        return "-"
    if isinstance(node, BNode):
        return "[]"
    if isinstance(node, Literal):
        return f"{node}@{node.language}" if node.language else str(node)
    return f"<{node}>"


def results(case: dict[str, str], inference: str) -> list[str]:
    data, shapes, ontology = (
        Graph().parse(data=case[part], format="turtle") for part in ("data", "shapes", "ontology")
    )
    _, report, _ = pyshacl.validate(
        data, shacl_graph=shapes, ont_graph=ontology, inference=inference, max_validation_depth=99
    )
    if not isinstance(report, Graph):
        raise TypeError(report)
    return sorted(
        " ".join(shown(report.value(result, part)) for part in PARTS)
        for result in report.objects(None, SH.result)
    )


def main() -> None:
    if "--mended" in sys.argv:
        mend()
    for line in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines():
        case = json.loads(line)
        try:
            print(json.dumps([results(case, inference) for inference in ("none", "rdfs")]))
        except Exception as error:  # noqa: BLE001
            print(json.dumps([[f"pySHACL failed: {error}"]] * 2))


if __name__ == "__main__":
    main()
