libtertium_a_SOURCES += \
	owl2/read/construct.c owl2/read/construct.h \
	owl2/read/functional.c owl2/read/functional.h \
	owl2/read/mapping.c owl2/read/mapping.h \
	owl2/read/obo.c owl2/read/obo.h \
	owl2/read/obo_axiom.c owl2/read/obo_axiom.h \
	owl2/read/obo_names.c owl2/read/obo_names.h \
	owl2/read/obo_stanza.c owl2/read/obo_stanza.h \
	owl2/read/owlxml.c owl2/read/owlxml.h \
	owl2/read/read.c owl2/read/read.h \
	owl2/read/tree.c owl2/read/tree.h \
	owl2/read/triples.c owl2/read/triples.h
