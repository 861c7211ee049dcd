"""The README's example, the manual's links, and the layer check."""
import re
import subprocess
import sys
import unittest

from server import serving
from support import TOP, TestCase


class Project(TestCase):
    def test_the_readme_shows_what_the_example_answers(self):
        session = re.search(r"```console\n(.*?)```", (TOP / "README.md").read_text(), re.S)[1]
        lines = session.splitlines(True)
        commands = "".join(line[2:] for line in lines if line.startswith("$ "))
        with serving(TOP / "examples" / "clinic.ttl") as server:
            done = subprocess.run(["bash", "-c", commands.replace("127.0.0.1:3333", server.url)],
                                  capture_output=True, text=True)
        self.assertEqual(done.stdout, "".join(line for line in lines if not line.startswith("$ ")))

    def test_links_lead_somewhere(self):
        pages = [TOP / "README.md", *(TOP / "docs").glob("*.md")]
        targets = {(page.parent / link).resolve() for page in pages
                   for link in re.findall(r"\]\(([^):#]+)[#)]", page.read_text())}
        self.assertEqual({path for path in targets if not path.exists()}, set())
        self.assertEqual(set(pages[1:]) - targets, set())

    def test_the_layer_check_refuses_an_upward_include(self):
        self.write("mknf/fine.c", '#include "owl2/theory.h"\n')
        self.write("owl2/wrong.c", '\n#include "mknf/model.h"\n')
        done = subprocess.run([sys.executable, TOP / "scripts" / "check_layers.py", self.folder],
                              capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr),
                         (1, "owl2/wrong.c:2: owl2 may not include mknf/model.h\n"))


if __name__ == "__main__":
    unittest.main()
