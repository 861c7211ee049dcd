"""Sources on the web, and owl:imports. Every server is on loopback."""
import gzip
import http.server
import threading
import unittest

import quads
from support import PREFIXES, mock_server


def ontology(name, *imports, iri=None, version=None):
    """Its one blank node shows how often it was read."""
    text = PREFIXES + f'[] :name "{name}" .\n<{iri or "urn:" + name}> a owl:Ontology'
    text += f"; owl:versionIRI <{version}>" if version else ""
    return text + "".join(f";\n owl:imports <{target}>" for target in imports) + " ."


def catalog(entries):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>'


class WebTestCase(quads.SourceTestCase):
    """Serves `pages`: each is a body, or (status, headers, body), or a function of the handler."""

    def setUp(self):
        super().setUp()
        pages, asked = self.pages, self.asked = {}, []

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                asked.append(self.path)
                page = pages.get(self.path, (404, {}, "<html>Not found</html>"))
                page = page(self) if callable(page) else page
                if page:
                    self.send(*(page if isinstance(page, tuple) else (200, {}, page)))

            def send(self, status, headers, body):
                self.send_response(status)
                for header in headers.items():
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write(body.encode() if isinstance(body, str) else body)

        self.url = self.enterContext(mock_server(Handler))

    def names(self, *arguments, **options):
        return sorted(quad[2].strip('"') for quad in self.load(*arguments, **options)
                      if quad[1] == "<http://example.org/name>")


class UrlTest(WebTestCase):
    def test_redirects_negotiation_and_the_base(self):
        def negotiate(handler):
            wants_rdf = "text/turtle" in handler.headers["Accept"]
            return 303, {"Location": "doc/a b" if wants_rdf else "/html"}, ""

        self.pages["/id"] = negotiate
        self.pages["/doc/a%20b"] = (200, {"Content-Type": "text/html"}, "<c> <x:p> <x:o> .")
        self.assertEqual(self.load(self.url + "/id#it"),
                         {(f"<{self.url}/doc/c>", "<x:p>", "<x:o>")})

    def test_a_url_may_be_an_iri_with_a_password(self):
        self.pages["/caf%C3%A9"] = self.pages["/caf%c3%a9"] = lambda handler: (
            f"<c> <x:p> '{handler.headers['Authorization']}' .")
        self.assertEqual(self.load(self.url.replace("//", "//me:secret@") + "/café"),
                         {(f"<{self.url}/c>", "<x:p>", '"Basic bWU6c2VjcmV0"')})

    def test_gzip_and_charsets(self):
        text = ontology("Zoë")
        packed = gzip.compress(text.encode())
        latin = {"Content-Type": "text/turtle; charset=ISO-8859-1"}
        for page in [packed, (200, {"Content-Encoding": "gzip"}, packed),
                     (200, {"Content-Encoding": "gzip"}, gzip.compress(packed)),
                     (200, latin, text.encode("latin-1")), (200, latin, text)]:
            self.pages["/a"] = page
            self.assertEqual(self.names(self.url + "/a"), ["Zoë"])

    def test_failures_are_named(self):
        for page, pattern in [
            ((500, {"Content-Type": "text/plain"}, "disk full\n"), "HTTP status 500: disk full"),
            ((404, {}, "x" * 100_000), "HTTP status 404"),
            ((200, {}, "<!doctype html><p>Log in"), "an HTML page"),
            ((200, {"Content-Length": "9999"}, ontology("a")), "cut off"),
            ((302, {"Location": "/a"}, ""), "limit of 10 times"),
            ((302, {"Location": self.write("a.ttl", ontology("a")).as_uri()}, ""), "no valid http"),
        ]:
            with self.subTest(pattern):
                self.pages["/a"] = page
                self.assert_refused(f"{self.url}/a:.*{pattern}", self.url + "/a")

    def test_size_is_limited_after_decompression(self):
        bomb = gzip.compress(b"\n" * 2_000_000)
        for page in [bomb, (200, {"Content-Encoding": "gzip"}, bomb)]:
            self.pages["/a"] = page
            self.assert_refused(r"limit of 1000000 bytes \(--max-download\)",
                                "--max-download", "1000000", self.url + "/a")

    def test_a_silent_server_is_given_up(self):
        over = threading.Event()
        self.addCleanup(over.set)
        self.pages["/a"] = lambda _: over.wait() and None
        self.assert_refused("silent for 0.1 seconds", "--fetch-timeout", "0.1", self.url + "/a")


class ImportTest(WebTestCase):
    def test_the_three_policies(self):
        self.pages["/b"] = ontology("b")
        main = self.write("a.ttl", ontology("a", self.url + "/b"))
        self.assertEqual(self.names(main, imports="ignore"), ["a"])
        self.assert_refused(r"a.ttl:10: cannot import <http.*--imports follow.*--imports ignore",
                            main, imports="local")
        self.assertEqual(self.asked, [])
        self.assertEqual(self.names(main, imports="follow"), ["a", "b"])

    def test_a_loaded_ontology_meets_an_import_in_any_order(self):
        main = self.write("a.ttl", ontology("a", self.url + "/b", self.url + "/c/2"))
        self.write("b.ttl", ontology("b", iri=self.url + "/b#"))
        self.write("c.ofn", f'Ontology(<urn:c> <{self.url}/c/2> Import(<urn:a>)'
                            'Annotation(<http://example.org/name> "c"))')
        self.assertEqual(self.names(main, self.folder, imports="follow"), ["a", "b", "c"])
        self.assertEqual(self.asked, [])

    def test_an_import_may_name_the_file_of_a_loaded_ontology(self):
        main = self.write("a.ttl", ontology("a", self.url + "/b.ttl"))
        text = ontology("b", iri=self.url + "/b")
        self.assertEqual(self.names(main, self.write("b.ttl", text), imports="local"), ["a", "b"])
        self.assert_refused("cannot import", main, self.write("c.ttl", text), imports="local")

    def test_cycles_on_the_web_end(self):
        self.pages.update({"/a": ontology("a", "b", "alias"), "/b": ontology("b", "a", "b"),
                           "/alias": (301, {"Location": "/b"}, "")})
        self.assertEqual(self.names(self.url + "/a", imports="follow"), ["a", "b"])

    def test_a_catalog(self):
        main = self.write("a.ttl",
                          ontology("a", "urn:x:b", self.url + "/c", self.url + "/lib/e.ttl"))
        self.write("parts/in here/b.ttl", ontology("b", "urn:d", "../../a.ttl"))
        self.write("parts/c.ttl", ontology("c", "urn:f"))
        self.write("parts/f.ttl", ontology("f"))
        self.write("d.ttl", ontology("d"))
        self.write("vendor/e.ttl", ontology("e"))
        self.write("parts/catalog-v001.xml", catalog('<uri name="urn:f" uri="f.ttl"/>'))
        self.write("catalog-v001.xml", catalog(f"""
            <uri name="duplicate:urn:d" uri="old/d.ttl"/>
            <group xml:base="parts/">
                <group xml:base="in%20here/"><uri name="urn:x:b" uri="b.ttl"/></group>
                <uri name="duplicate:{self.url}/c" uri="c.ttl"/>
                <uri name="duplicate:{self.url}/c" uri="copy of c.ttl"/>
            </group>
            <group xml:base=""><uri name="urn:d" uri="d.ttl"/></group>
            <rewriteURI uriStartString="{self.url}/lib/" rewritePrefix="vendor/"/>"""))
        self.assertEqual(self.names(main, imports="local"), list("abcdef"))
        self.assertEqual(self.names("a.ttl", imports="follow", cwd=self.folder), list("abcdef"))
        self.assertEqual(self.asked, [])

    def test_local_files_go_before_the_web(self):
        main = self.write("a.ttl", ontology("a", self.url + "/c", "b.ttl"))
        self.write("b.ttl", ontology("b", "c.ttl"))
        self.write("c.ttl", ontology("c", iri=self.url + "/c"))
        self.assertEqual(self.names(main, imports="follow"), ["a", "b", "c"])
        self.assertEqual(self.asked, [])

    def test_a_catalog_may_point_to_the_web(self):
        self.pages["/b"] = ontology("b")
        main = self.write("a.ttl", ontology("a", "urn:b"))
        self.write("catalog-v001.xml", catalog(f'<uri name="urn:b" uri="{self.url}/b"/>'))
        self.assert_refused("--imports follow", main, imports="local")
        self.assertEqual(self.names(main, imports="follow"), ["a", "b"])

    def test_the_syntax_option_is_not_for_imports(self):
        main = self.write("a", ontology("a", "b"))
        self.write("b", 'Ontology(Annotation(<http://example.org/name> "b"))')
        self.assertEqual(self.names("--syntax", "turtle", main, imports="local"), ["a", "b"])

    def test_an_import_that_fails_is_named(self):
        self.pages["/broken"] = "\n<x:s> <x:p> ."
        self.pages["/page"] = "<html></html>"
        for target, pattern in [
            (self.url + "/gone", "a.ttl:10: cannot import <.*/gone>: .*404.*--imports ignore"),
            (self.url + "/page", "a.ttl:10: cannot import <.*/page>: .*HTML page"),
            ("urn:nowhere", "a.ttl:10: cannot import <urn:nowhere>: .*catalog-v001.xml"),
            ("gone.ttl", "a.ttl:10: cannot import .*gone.ttl: cannot open it"),
            ("./", "a.ttl:10: cannot import .*it is a directory"),
            (self.url + "/broken", "/broken:2:13: "),
        ]:
            with self.subTest(target):
                self.assert_refused(pattern, self.write("a.ttl", ontology("a", target)),
                                    imports="follow")

    def test_the_web_never_reaches_a_local_file(self):
        secret = self.write("secret.ttl", ontology("secret"))
        main = self.write("a.ttl", ontology("a", self.url + "/b"))
        self.write("catalog-v001.xml", catalog('<uri name="urn:secret" uri="secret.ttl"/>'))
        for page, pattern in [
            (ontology("b", secret.as_uri()), "may not reach a local file"),
            (f"BASE <{main.as_uri()}>\n" + ontology("b", "secret.ttl"), "may not reach"),
            (ontology("b", "urn:secret"), "no address on the web"),
            (ontology("b", f"redland:sqlite:{secret}"), "no address on the web"),
            (PREFIXES + f'[] owl:imports "{secret}" .', "no address on the web"),
        ]:
            with self.subTest(page):
                self.pages["/b"] = page
                self.assert_refused(pattern, main, imports="follow")


if __name__ == "__main__":
    unittest.main()
