"""Functional syntax, OWL/XML and OBO become the triples of OWL 2's mapping to RDF."""
import gzip
import unittest
from collections import defaultdict
from xml.etree import ElementTree

import quads
from support import PREFIXES, SHARED, TOP, needs_shared

SEEDS = TOP / "tests" / "fuzz" / "seeds"
OWL = "http://www.w3.org/2002/07/owl#"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
DECLARED = {f"<{OWL}{name}>" for name in (
    "Ontology", "Class", "ObjectProperty", "DatatypeProperty", "AnnotationProperty",
    "NamedIndividual")}

OBO_AS_TURTLE = PREFIXES + r"""
@prefix obo: <http://purl.obolibrary.org/obo/> .
@prefix demo: <http://purl.obolibrary.org/obo/demo#> .
@prefix o: <http://www.geneontology.org/formats/oboInOwl#> .
obo:demo.owl a owl:Ontology; owl:versionIRI obo:demo\/2024-01-01\/demo.owl;
    owl:imports obo:other.owl; o:hasOBOFormatVersion "1.4"; o:default-namespace "organs" .
demo:slim rdfs:subPropertyOf o:SubsetProperty; rdfs:comment "A slim" .
demo:LATIN rdfs:subPropertyOf o:SynonymTypeProperty; rdfs:label "Latin name";
    o:hasScope o:hasExactSynonym .
:two rdfs:subClassOf owl:Thing .

obo:D_1 o:id "D:1"; o:hasOBONamespace "organs"; rdfs:label "cœur {left} ! yes!";
    obo:IAO_0000115 'Pumps "blood"\n.'; o:hasExactSynonym "cor"; o:hasDbXref "KEGG COMPOUND:C1";
    o:inSubset demo:slim; o:hasAlternativeId "D:9"; demo:seen_in obo:D_4; :weight 300;
    owl:disjointWith :two;
    owl:equivalentClass [ a owl:Class; owl:intersectionOf ( obo:D_2
        [ a owl:Restriction; owl:onProperty obo:BFO_0000050; owl:someValuesFrom obo:D_4 ] ) ];
    rdfs:subClassOf obo:D_2,
        [ a owl:Restriction; owl:onProperty obo:BFO_0000050; owl:someValuesFrom obo:D_4 ],
        [ a owl:Restriction; owl:onProperty obo:BFO_0000050;
          owl:allValuesFrom [ a owl:Class; owl:complementOf obo:D_6 ] ],
        [ a owl:Class; owl:intersectionOf (
            [ a owl:Restriction; owl:onProperty obo:BFO_0000050; owl:onClass obo:D_5;
              owl:minQualifiedCardinality "1"^^xsd:nonNegativeInteger ]
            [ a owl:Restriction; owl:onProperty obo:BFO_0000050; owl:onClass obo:D_5;
              owl:maxQualifiedCardinality "2"^^xsd:nonNegativeInteger ] ) ] .
[ a owl:Class; owl:intersectionOf ( obo:D_1
    [ a owl:Restriction; owl:onProperty obo:BFO_0000050; owl:someValuesFrom obo:D_4 ] ) ]
    rdfs:subClassOf obo:D_3 .
_:def a owl:Axiom; owl:annotatedSource obo:D_1; owl:annotatedProperty obo:IAO_0000115;
    owl:annotatedTarget 'Pumps "blood"\n.'; o:hasDbXref "PMID:1", "ISBN:2"; o:source "me" .
[] a owl:Annotation; owl:annotatedSource _:def; owl:annotatedProperty o:hasDbXref;
    owl:annotatedTarget "PMID:1"; rdfs:label "A paper" .
[] a owl:Axiom; owl:annotatedSource obo:D_1; owl:annotatedProperty o:hasExactSynonym;
    owl:annotatedTarget "cor"; o:hasSynonymType demo:LATIN .
[] a owl:Axiom; owl:annotatedSource obo:D_1; owl:annotatedProperty o:hasDbXref;
    owl:annotatedTarget "KEGG COMPOUND:C1"; rdfs:label "its name" .
obo:D_9 owl:deprecated true; obo:IAO_0100001 obo:D_1; obo:IAO_0000231 obo:IAO_0000227 .
obo:D_2 o:id "D:2"; o:hasOBONamespace "organs"; owl:deprecated true;
    owl:equivalentClass obo:D_5, [ a owl:Class; owl:unionOf ( obo:D_3 obo:D_4 ) ] .
:mine a obo:D_1; o:id "EX:mine"; o:hasOBONamespace "organs"; obo:BFO_0000050 :me .
obo:BFO_0000050 a owl:TransitiveProperty; o:id "part_of"; o:hasOBONamespace "organs";
    o:hasDbXref "BFO:0000050"; o:is_symmetric false; owl:inverseOf demo:has_part;
    rdfs:domain obo:D_2; owl:propertyChainAxiom ( obo:BFO_0000050 demo:has_part ) .
demo:seen_in o:id "seen_in"; o:hasOBONamespace "organs"; o:is_metadata_tag true .
"""

# W3C cases whose premise in RDF/XML is not the one in functional syntax.
UNLIKE_TWINS = {
    "FS2RDF-literals-ar",  # it is not valid RDF/XML
    "New-Feature-Keys-007",  # it lacks an axiom
    "New-Feature-ObjectQCR-001",  # it has a pair in the other order
    "New-Feature-Rational-002",  # a list ends in rdf: instead of rdf:nil
    "New-Feature-Rational-003",
}


def axioms_of(triples):
    """The triples of class and property axioms, each expression as the sorted names in it."""
    parts = defaultdict(list)
    for subject, predicate, value in triples:
        if subject[0] == "_" and predicate != TYPE:
            parts[subject] += [predicate, value]

    def names(term):
        return sorted(sum(map(names, parts[term]), [])) if term[0] == "_" else [term]

    kinds = ("#subClassOf>", "#equivalentClass>", "#subPropertyOf>", "#propertyChainAxiom>")
    return {(*names(s), p, *names(o)) for s, p, o in triples if p.endswith(kinds)}


def undeclared(triples):
    return {triple for triple in triples
            if triple[1] != TYPE or triple[2] not in DECLARED or triple[0][0] == "_"}


def functional(axioms):
    return f"Prefix(:=<http://example.org/>)\nOntology(\n{axioms}\n)"


def owlxml(axioms, attributes=""):
    return f'<Ontology xmlns="{OWL}" {attributes}>\n{axioms}\n</Ontology>'


class OwlSyntaxTest(quads.SourceTestCase):
    def test_every_construct(self):
        expected = self.load(SEEDS / "turtle" / "everything.ttl")
        self.assert_same(self.load(SEEDS / "functional" / "everything.ofn"), expected)
        self.assert_same(self.load(SEEDS / "owlxml" / "everything.owx"), expected)

    def test_obo(self):
        found = self.load(SEEDS / "obo" / "everything.obo")
        expected = self.load(self.write("expected.ttl", OBO_AS_TURTLE))
        self.assert_same(undeclared(found), undeclared(expected))
        obo = "<http://purl.obolibrary.org/obo/"
        self.assertLessEqual({(obo + "demo.owl>", TYPE, f"<{OWL}Ontology>"),
                              (obo + "D_6>", TYPE, f"<{OWL}Class>"),
                              (obo + "BFO_0000050>", TYPE, f"<{OWL}ObjectProperty>"),
                              (obo + "demo#seen_in>", TYPE, f"<{OWL}AnnotationProperty>")}, found)

    def test_a_relation_in_an_obo_annotation_stays_a_relation(self):
        found = self.load(self.write("a.obo", "[Term]\nid: A:1\nproperty_value: R:1 A:2\n"
                                              "[Typedef]\nid: R:1\n"))
        self.assertEqual({o for s, p, o in found if s.endswith("R_1>") and p == TYPE},
                         {f"<{OWL}ObjectProperty>"})

    def test_iris_that_protege_cut_from_the_base(self):
        for base, reference, iri in [("http://e.org/o", "#A", "http://e.org/o#A"),
                                     ("http://e.org/o", "/A", "http://e.org/o/A"),
                                     ("http://e.org/o#", "A", "http://e.org/o#A"),
                                     ("http://e.org/o/", "A", "http://e.org/o/A")]:
            text = owlxml(f'<Declaration><Class IRI="{reference}"/></Declaration>',
                          f'xml:base="{base}" ontologyIRI="{base}"')
            self.assertIn((f"<{iri}>", TYPE, f"<{OWL}Class>"), self.load(self.write("a", text)))

    def test_faults_have_a_place_and_a_cause(self):
        for text, pattern in [
            (functional("SubClassOf(:A)"), "3:1: SubClassOf has 1 argument, but takes a class"),
            (functional('SubClassOf(:A "é")'), "3:15: SubClassOf needs a class expression here"),
            (functional("SubClassOf(:é x:B)"), "3:15: the prefix 'x:' .* is not declared"),
            (functional("SubclassOf(:A :B)"), "3:1: expected a keyword.*'SubclassOf'"),
            (functional("SubClassOf(:A :B\nSubClassOf(:A :B)"), r"4:1: a '\)' is missing"),
            (functional("SubClassOf(:A :B))"), r"4:1: .*one '\)' too many"),
            (functional("SubClassOf(:A <a b>)"), "3:15: an IRI .* holds no white space"),
            (functional("ObjectUnionOf(:A :B)"), "3:1: Ontology needs an axiom here"),
            (functional("SubClassOf(:A ObjectMinCardinality(-1 :p))"), "3:36: .*no cardinality"),
            (functional("Import(Annotation(:p :a) :o)"), "3:8: Import takes no annotation"),
            (owlxml("<Subclass/>"), r"2:\d+: <Subclass> is no axiom"),
            (owlxml("<Declaration><Class/></Declaration>"), r"2:\d+: <Class> needs .* IRI"),
            (owlxml("<Declaration>A</Declaration>"), r"2:\d+: the text 'A' is outside"),
            (owlxml('<ClassAssertion><Datatype IRI="a"/><IRI>b</IRI></ClassAssertion>'),
             r"2:\d+: ClassAssertion needs a class expression here, not Datatype"),
            ('<Ontology xmlns="http://www.w3.org/2006/12/owl2-xml#"/>', "not in OWL 2's namespace"),
            ("[Term]\nid: A:1\nrelationship: part_of\n", "3:22: relationship takes a relation"),
            ("[Term]\nid: A:1\nis_a: A:2 A:3\n", "3:11: is_a takes one identifier"),
            ('[Term]\nid: A:1\ndef: "open\nname: a\n', "3:6: the string is not closed"),
            ("[Term]\nname: a\n", "1:1: this stanza has no id"),
            ("[Term]\nid: A:1\nid: A:2\n", "3:1: this is the second id"),
            ("[Term]\nid: A:1\n[Trem]\n", r"3:1: expected \[Term\]"),
            ("[Typedef]\nid: r\nis_transitive: yes\n", "3:1: 'yes' is neither true nor false"),
            ("format-version: 1.2\nid: A:1\n", r"2:1: .*\[Term\] may be missing"),
            ("format-version: 1.2\nowl-axioms: Ontology(\\nX())\n", "2:1: owl-axioms:2:1: "),
        ]:
            with self.subTest(text):
                self.assert_refused(pattern, self.write("bad.owl", text))

    def test_nesting_has_a_limit(self):
        def documents(depth):
            yield functional("SubClassOf(:A " + "ObjectComplementOf(" * depth + ":B)" + ")" * depth)
            yield owlxml('<SubClassOf><Class IRI="A"/>' + "<ObjectComplementOf>" * depth
                         + '<Class IRI="B"/>' + "</ObjectComplementOf>" * depth + "</SubClassOf>")

        for text in documents(990):
            self.assertEqual(len(self.load(self.write("deep", text))), 2 * 990 + 4)
        for text in documents(10_000):
            self.assert_refused(r"deep:\d+:\d+: .*limit of 1000 levels", self.write("deep", text))


@needs_shared
class PublicOntologyTest(quads.SourceTestCase):
    def test_functional_twins_of_rdfxml(self):
        for name in ["go-extract", "pato", "uberon-module"]:
            with self.subTest(name):
                self.assert_same(self.load(SHARED / "data" / "el" / f"{name}.ofn.gz"),
                                 self.load(SHARED / "data" / "el" / f"{name}.owl.gz"))

    def test_everything_loads(self):
        data = SHARED / "data"
        paths = [*(data / "classic").iterdir(), *(data / "vocab").iterdir(),
                 *(data / "elk").rglob("*.owl")]
        self.assertGreater(len(paths), 80)
        for path in paths:
            with self.subTest(path.name):
                done = quads.export(path)
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertTrue(done.stdout)

    def test_obo_has_the_axioms_of_its_owl_twin(self):
        found = axioms_of(self.load(SHARED / "data" / "classic" / "uberon-module.obo.gz"))
        expected = axioms_of(self.load(SHARED / "data" / "el" / "uberon-module.owl.gz"))
        self.assertGreater(len(expected), 10_000)
        self.assertEqual(expected - found, set())

    def test_w3c_cases_are_the_same_in_both_syntaxes(self):
        def body(text):
            triples = self.load("--base", "http://example.org/", self.write("case", text))
            return undeclared({triple for triple in triples if triple[2] != f"<{OWL}Ontology>"})

        with gzip.open(SHARED / "data" / "w3c-owl2" / "all.rdf.gz") as file:
            cases = [{field.tag.split("}")[1]: field.text for field in case}
                     for case in ElementTree.parse(file).getroot()]
        compared = 0
        for case, key in [(case, key) for case in cases for key in case if key.startswith("fs")]:
            with self.subTest(case=case["identifier"], key=key):
                found = body(case[key])
                twin = case.get("rdfXml" + key[2:])
                if twin and (case["identifier"] not in UNLIKE_TWINS or "Premise" not in key):
                    self.assert_same(found, body(twin))
                    compared += 1
        self.assertEqual(compared, 72)


if __name__ == "__main__":
    unittest.main()
