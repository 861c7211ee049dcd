"""From bytes to triples: encodings, detection, exact terms, and the words for what is wrong."""
import codecs
import gzip
import unittest

import quads
from support import PREFIXES, TOP

SAMPLES = sorted((TOP / "tests" / "fuzz" / "seeds").glob("*/*.*"))
SAMPLES = [path for path in SAMPLES
           if path.parent.name in ("turtle", "rdfxml", "functional", "owlxml", "obo")]
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
XSD = "http://www.w3.org/2001/XMLSchema#"
LINE = '<http://example.org/s> <http://example.org/p> %s .\n'


def rdfxml(content, doctype=""):
    return (f'{doctype}<rdf:RDF xmlns:rdf="{RDF}" xmlns="http://example.org/">\n'
            f'<rdf:Description rdf:about="http://example.org/s">\n{content}\n'
            '</rdf:Description></rdf:RDF>')


def forms_of(text):
    yield "bom.owl", codecs.BOM_UTF8 + text.encode()
    yield "utf16.nt", text.replace("UTF-8", "UTF-16").encode("utf-16")
    yield "unmarked-utf16.rdf", text.encode("utf-16-be")
    yield "utf32.obo", text.encode("utf-32")
    yield "stale-declaration.ofn", text.replace("UTF-8", "UTF-16").encode()
    yield "crlf.ttl", text.replace("\n", "\r\n").encode()
    yield "cr.owx", text.replace("\n", "\r").encode()
    yield "spaced.txt", f"\n \n{text.rstrip()}".encode()
    data = text.replace("\n", "\r\n").encode("utf-16")
    yield "two-members", gzip.compress(data[:101]) + gzip.compress(data[101:])
    if "UTF-8" in text:
        yield "legacy.xml", text.replace("UTF-8", "windows-1252").encode("cp1252")


class SourceTest(quads.SourceTestCase):
    def objects(self, text):
        return {quad[2] for quad in self.load(self.write("a", text))}

    def test_any_form_of_a_file_gives_the_same_triples(self):
        self.assertGreaterEqual(len(SAMPLES), 7)
        for sample in SAMPLES:
            expected = self.load(sample)
            for name, data in forms_of(sample.read_text()):
                with self.subTest(sample=sample.name, form=name):
                    self.assert_same(self.load(self.write(name, data)), expected)

    def test_characters_and_line_ends_across_blocks(self):
        value = "é😀\n" * 40_000
        for shift in range(4):
            text = "#" * shift + "\n" + LINE % f'"""{value}"""'
            for encoding in ["utf-8", "utf-16"]:
                data = text.replace("\n", "\r\n").encode(encoding)
                self.assertTrue(self.objects(data) == {f'"{value}"'})

    def test_tokens_across_blocks(self):
        statement = '_:a.b :p:q 12.5e1, "x"@en-GB, """y"""^^:t. # c\n'
        expected = self.load(self.write("a", PREFIXES + statement))
        for before in range(len(statement)):
            padding = "#" * (2**16 - len(PREFIXES) - before - 1) + "\n"
            self.assert_same(self.load(self.write("a", PREFIXES + padding + statement)), expected)

    def test_terms_come_back_as_written(self):
        terms = [r'"a\u0000b"', r'"\u0000"', '"a"@en-GB', f'"+01"^^<{XSD}integer>',
                 f'"1"^^<{XSD}boolean>', '"e\u0301"', "<http://example.org/a/../%7e>"]
        text = "".join(LINE % term for term in terms)
        for start in ["", PREFIXES]:
            self.assertEqual(self.objects(start + text), set(map(quads.unescaped, terms)))

    def test_turtle_that_serd_alone_would_misread(self):
        for written, term in [("1.", f'"1"^^<{XSD}integer>'), (r'"""a"\n""".', '"a"\n"'),
                              ('"a" @en.', '"a"@en'), ('"a" ^^ <x:t>.', '"a"^^<x:t>'),
                              ("true:a.", "<x:a>"), ("x:a.", "<y:a>")]:
            text = f"PREFIX true: <x:> PREFIX x: <y:> <x:s> <x:p> {written}"
            self.assertEqual(self.objects(text), {term})

    def test_rdfxml_that_raptor_alone_would_misread(self):
        found = {quad[2] for quad in self.load(TOP / "tests/fuzz/seeds/rdfxml/forms.rdf")}
        self.assertLessEqual({'" Zoë  &\nco "@en-GB', '"two\nlines\r\ufdd0s"', '"peça"@pt-BR',
                              '"<b xmlns="http://example.org/" title="a  b">1 &lt; 2</b>"'
                              f"^^<{RDF}XMLLiteral>"}, found)

    def test_rdfxml_and_turtle_resolve_iris_alike(self):
        references = ["", "#a", "b", "?c", "../d/./e", "http://e.org/f/../g", "urn:./h"]
        for base in ["http://e.org", "http://e.org/o?v=1#", "http://e.org/a/../o", "urn:x:o"]:
            xml = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns="x:" xml:base="{base}"><A rdf:ID="s">'
            turtle = f"BASE <{base}> <#s> a <x:A>"
            for number, reference in enumerate(references):
                xml += (f'<p{number} rdf:resource="{reference}"/>'
                        f'<p{number} rdf:datatype="{reference}">1</p{number}>')
                turtle += f'; <x:p{number}> <{reference}>, "1"^^<{reference}>'
            self.assertEqual(self.load(self.write("a", xml + "</A></rdf:RDF>")),
                             self.load(self.write("b", turtle + ".")))

    def test_each_document_has_its_own_blank_nodes(self):
        turtle = "_:b1 <x:p> <x:o> . [] <x:p> <x:o> . _:B1 <x:p> 1 . _:genid1 <x:p> 1 . _:b1 a 2 ."
        xml = rdfxml('<p rdf:nodeID="genid1"/><p rdf:nodeID="b1"/><p rdf:parseType="Resource"/>')
        paths = [self.write(name, text) for name, text in
                 [("1.ttl", turtle), ("2.ttl", turtle), ("3.rdf", xml), ("4.rdf", xml)]]
        (self.folder / "link.ttl").symlink_to(paths[0])
        found = self.load(*paths, paths[0], self.folder)
        self.assertEqual(len({term for quad in found for term in quad if term[0] == "_"}), 14)

    def test_the_syntax_may_show_only_late(self):
        start = LINE % "<x:o>" * 5000
        self.assertIn(("<x:s>", "<x:p>", "<x:o>", "<x:g>"),
                      self.load(self.write("a.nt", start + "<x:s> <x:p> <x:o> <x:g> .")))
        self.assertEqual(len(self.load(self.write("a.nt", start + "<x:s> <x:p> 1, 2 ."))), 3)
        comments = "# a licence\n" * 10_000
        self.assertEqual(len(self.load(self.write("a.ttl", comments + "Ontology(<x:o>)"))), 1)
        self.assert_refused("a.nt:5001:13: '1' has no place in N-Triples", "--syntax", "ntriples",
                            self.write("a.nt", start + "<x:s> <x:p> 1, 2 ."))

    def test_relative_iris_start_from_the_file(self):
        path = self.write("a b/é#1.ttl", "<> <x:p> <../c> .")
        self.assertEqual(self.load("./a b/../a b/é#1.ttl", cwd=self.folder), {
            (f"<file://{self.folder}/a%20b/é%231.ttl>", "<x:p>", f"<file://{self.folder}/c>")})
        self.assertEqual(self.load(path.as_uri()), self.load(path))

    def test_standard_input(self):
        self.assertEqual(self.load("-", input="Ontology(<x:o>)"),
                         {("<x:o>", f"<{RDF}type>", "<http://www.w3.org/2002/07/owl#Ontology>")})
        self.assert_refused("standard input:1:7: ", "-", input="<x:s> 1 2 .")

    def test_a_directory(self):
        self.assert_refused("holds no RDF or OWL file", self.folder)
        for name in ["a.ttl", "deep/er/b.owl", "bare", "c.txt", "a.ttl~", "a.ttl.bak", ".git/d.nt"]:
            self.write(name, LINE % f'"{name}"')
        self.write("e.nt.gz", gzip.compress((LINE % '"e"').encode()))
        for name, text in [("README", "# Read me\nplease"), ("pom.xml", '<project a="b"/>'),
                           ("q.rq", "PREFIX : <x:> ASK {}"), ("program", b"\x7fELF\xff\0")]:
            self.write(name, text)
        self.assertEqual({quad[2] for quad in self.load(self.folder)},
                         {'"a.ttl"', '"deep/er/b.owl"', '"bare"', '"c.txt"', '"e"'})
        self.write("f.omn", "Ontology: <x:o>")
        self.assert_refused("f.omn:1:1: .*Manchester", self.folder)

    def test_what_is_not_read_is_named(self):
        for content, pattern in [
            ("<!DOCTYPE html>\n<html><body>404</body></html>", "1:1: this is an HTML page"),
            ("<html>\n<head><title>502</title></head></html>", "an HTML page"),
            ("<h1>Not Found</h1>", "an HTML page"),
            ('<?xml version="1.0"?><html xmlns="x:"></html>', "an HTML page"),
            ('<?xml version="1.0"?>\n<Error><Code>Denied</Code></Error>', "2:1: .*root <Error>"),
            ("Prefix: : <x:>\nOntology: <x:o>", "Manchester syntax"),
            ('{\n "@context": {} }', "JSON-LD"),
            ('[ { "@id": "x:a" } ]', "JSON-LD"),
            ("version https://git-lfs.example/spec/v1\n", "Git LFS pointer"),
            (b"PK\3\4....", "zip archive"),
            (("\n" + LINE % '"café au lait"').encode("latin-1"),
             "2:51: byte 0xE9 is not valid UTF-8"),
            ('<x:s> <x:p> "\ud800" .'.encode("utf-16", "surrogatepass"),
             "1:14: .*not valid UTF-16"),
            ('<?xml version="1.0" encoding="klingon"?><a/>', "encoding 'klingon' is unknown"),
            (LINE % "1" + "\0\0\0\0", "2:1: byte 0x00 is a control character"),
            ("Ontology(\x1b[0m)", "1:10: byte 0x1B is a control character"),
            ("[Term]\nid:\xa0A:1\n", "2:4: .*no-break space"),
            ('<?xml version="1.0"?>oops<a/>', "text stands before the root"),
            ("", "the file is empty"),
            ("name,age\nZoë,7\n", "none of the syntaxes"),
            ("<x:s> <x:p> << <x:s> <x:p> 1 >> .", "1:13: .*RDF-star"),
        ]:
            with self.subTest(content):
                self.assert_refused(pattern, self.write("a.owl", content))
        self.assert_refused("gone.ttl: cannot open it: No such file", self.folder / "gone.ttl")

    def test_a_cut_off_file_is_named(self):
        for sample in SAMPLES:
            data = sample.read_bytes()
            packed = gzip.compress(data)
            cuts = [packed[:len(packed) // 2], packed[:-1], data[:data.index(b"\xc3") + 1]
                    if b"\xc3" in data else data[:data.index(b"Pumps")], data[:data.rindex(b"\"")]]
            for number, cut in enumerate(cuts):
                with self.subTest(sample=sample.name, cut=number):
                    self.assert_refused("cut off", self.write("cut", cut))
        for name in ["a.rdf", "a.obo", "a.ofn", "a.owx"]:
            self.assert_refused("the file is empty", self.write(name, "\n"))

    def test_syntax_errors_have_a_line_and_a_column(self):
        good = self.write("good.ttl", LINE % "1")
        for text, pattern in [
            ("<x:é> <x:p> <x:o>\n<x:s> <x:p> <x:o> .", r"2:1: a ',', ';' or '\.' is missing"),
            ("\n<x:é> <x:p> ex:o .", "2:13: the prefix 'ex:' of 'ex:o' is not declared"),
            ('<x:é> <x:p> "open\n<x:s> <x:p> 1 .', "1:13: the string is not closed"),
            ("<x:é> <x:p> <x: o> .", "1:13: an IRI may not hold a space"),
            (r'<x:é> <x:p> "\uD83D\uDE00" .', "1:13: an escape from"),
            ("<x:é> <x:p> [ <x:p> 1 . ] .", "1:23: expected ']'"),
            ("<x:s> <x:p> <x:o> <x:g> .\n<x:é> <x:p> <x:o>\n\n", "2:18: the line ends before"),
            (rdfxml("<p>1</q>"), r"3:\d+: this is not well-formed XML: .*mismatch"),
            (rdfxml("<p>&nbsp;</p>"), r"3:\d+: .*'nbsp' not defined"),
            (rdfxml("<ex:p>1</ex:p>"), r"3:\d+: .*prefix ex on p is not defined"),
            (rdfxml("<p><A/><B/></p>"), r"3:\d+: this is not valid RDF/XML: .*multiple object"),
            (rdfxml("<p>text<A/></p>"), r"3:\d+: this is not valid RDF/XML: text stands outside"),
            (rdfxml('<p rdf:resource="x:o">text</p>'), r"3:\d+: this is not valid RDF/XML"),
            (rdfxml("stray<p>1</p>"), r"3:\d+: .*outside"),
            (rdfxml('<p xml:lang="en US">1</p>'), r"3:\d+: .*is no language tag"),
        ]:
            with self.subTest(text):
                self.assert_refused("bad:" + pattern, good, self.write("bad", text))

    def test_owlxml_gives_no_junk_as_rdfxml(self):
        self.assert_refused("not valid RDF/XML", "--syntax", "rdfxml",
                            TOP / "tests/fuzz/seeds/owlxml/everything.owx")

    def test_external_entities_are_refused(self):
        secret = self.write("secret", '<!ENTITY e "secret">').as_uri()
        for declaration in [f'<!ENTITY e SYSTEM "{secret}">',
                            f'<!ENTITY % p SYSTEM "{secret}"> %p;']:
            text = rdfxml("<p>&e;</p>", f"<!DOCTYPE rdf:RDF [{declaration}]>")
            self.assert_refused(r"a:1:\d+: '.' is an external entity", self.write("a", text))
        text = rdfxml("<p>&e;</p>", f'<!DOCTYPE rdf:RDF SYSTEM "{secret}">')
        self.assert_refused("'e' not defined", self.write("a", text))

    def test_entities_expand_within_a_limit(self):
        nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
        for entities, use in [('<!ENTITY e0 "ha">' + nested, "&e12;"),
                              (f'<!ENTITY e "{"a" * 50_000}">', "&e;" * 50_000)]:
            for content in [f"<p>{use}</p>", f'<p rdf:value="{use}"/>']:
                text = rdfxml(content, f"<!DOCTYPE rdf:RDF [{entities}]>")
                self.assert_refused("entities .*limit", self.write("a", text))

    def test_nesting_has_a_limit_and_length_has_none(self):
        def documents(depth):
            yield "<x:s> <x:p> " + "[ <x:p> " * depth + "1" + " ]" * depth + " ."
            yield rdfxml('<p rdf:parseType="Resource">' * depth + "<p/>" + "</p>" * depth)

        for text in documents(990):
            self.assertEqual(len(self.load(self.write("deep", text))), 991)
        for text in [*documents(10_000), "(" * 10_000]:
            self.assert_refused(r"deep:\d+:\d+: .*limit of 1000 levels", self.write("deep", text))
        self.assertEqual(len(self.load(self.write("a", LINE % f"({'() ' * 10_000})"))), 20_001)


if __name__ == "__main__":
    unittest.main()
