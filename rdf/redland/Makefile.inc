libtertium_a_SOURCES += \
	rdf/redland/node.c rdf/redland/node.h \
	rdf/redland/source.c rdf/redland/source.h \
	rdf/redland/storage.c rdf/redland/storage.h \
	rdf/redland/stream.c rdf/redland/stream.h
