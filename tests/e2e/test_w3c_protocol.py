"""The query half of the W3C's tests of the SPARQL 1.1 Protocol, read from their manifest."""
import json
import unittest
import urllib.parse

import rdflib

from server import serving
from support import SHARED, needs_shared

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")


def name_of(iri):
    return str(iri).split("#")[1]


@needs_shared
class W3CProtocol(unittest.TestCase):
    def test_the_query_half(self):
        self.manifest = rdflib.Graph().parse(
            SHARED / "data/w3c-sparql/sparql11/protocol/manifest.ttl")
        tests = [test for test in self.manifest.subjects(rdflib.RDF.type, MF.ProtocolTest)
                 if "update" not in name_of(test)]
        self.assertEqual(len(tests), 20)
        for test in tests:
            with self.subTest(name_of(test)), serving(*self.arguments(test)) as server:
                connection = self.manifest.value(test, MF.action)
                for request in self.manifest.items(self.manifest.value(connection, HT.requests)):
                    self.check(self.send(server, request), self.manifest.value(request, HT.resp))

    def arguments(self, test):
        for data in self.manifest.objects(test, UT.graphData):
            path = urllib.parse.urlsplit(self.manifest.value(data, UT.graph)).path
            yield from ("--graph", self.manifest.value(data, rdflib.RDFS.label),
                        urllib.parse.unquote(path))

    def send(self, server, request):
        value = self.manifest.value
        headers = [(str(value(header, HT.fieldName)), str(value(header, HT.fieldValue)))
                   for header in self.manifest.items(value(request, HT.headers))]
        body = value(request, HT.body)
        if body is not None:
            body = str(value(body, CNT.chars)).encode(value(body, CNT.characterEncoding))
        return server.request(str(value(request, HT.methodName)),
                              str(value(request, HT.absolutePath)), body, headers)

    def check(self, response, expected):
        codes = [name_of(status) for status in self.manifest.objects(expected, MF.expectedStatus)]
        self.assertIn(f"StatusCode{response.status // 100}xx", codes, response.body)
        kind = str(self.manifest.value(expected, MF.expectedFormat))
        if kind == "RDF":
            rdflib.Graph().parse(data=response.body, format=response.headers.get_content_type())
        elif kind in ("boolean", "tabular"):
            self.assertEqual(response.headers.get_content_type(), "application/sparql-results+json")
            self.assertIn("boolean" if kind == "boolean" else "results", json.loads(response.body))
        boolean = self.manifest.value(expected, MF.expectedBoolean)
        if boolean is not None:
            self.assertIs(json.loads(response.body)["boolean"], boolean.toPython())


if __name__ == "__main__":
    unittest.main()
