"""SPARQLWrapper and rdflib against the sample catalogue. The argument is the server's address."""

import sys

import rdflib
import SPARQLWrapper as wrapper
from rdflib.plugins.stores.sparqlstore import SPARQLStore

LABEL = rdflib.Literal("Seitsemän veljestä")
WORK = "work:seitseman-veljesta"


def main(home: str) -> None:
    client = wrapper.SPARQLWrapper(f"{home}sparql")
    for method in (wrapper.GET, wrapper.POST):
        client.setMethod(method)
        client.setQuery(f"SELECT ?label {{ {WORK} rdfs:label ?label }}")
        for form in (wrapper.JSON, wrapper.CSV, wrapper.TSV, wrapper.XML):
            client.setReturnFormat(form)
            assert "Seitsem" in client.query().response.read().decode()
        client.setReturnFormat(wrapper.JSON)
        assert str(LABEL) in str(client.queryAndConvert())
        client.setQuery(f"DESCRIBE {WORK}")
        for form in (wrapper.XML, wrapper.JSONLD):
            client.setReturnFormat(form)
            assert LABEL in set(client.queryAndConvert().objects())

    remote = rdflib.Graph(SPARQLStore(f"{home}sparql"), rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
    work = rdflib.URIRef("http://localhost:7878/work/seitseman-veljesta")
    assert remote.value(work, rdflib.RDFS.label) == LABEL
    assert len(remote) > 1000
    assert (
        rdflib.Graph().parse(f"{home}work/seitseman-veljesta").value(work, rdflib.RDFS.label)
        == LABEL
    )


if __name__ == "__main__":
    main(sys.argv[1])
