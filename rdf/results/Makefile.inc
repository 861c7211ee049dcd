libtertium_a_SOURCES += \
	rdf/results/format.c rdf/results/format.h \
	rdf/results/gzip.c \
	rdf/results/json.c \
	rdf/results/notation.h \
	rdf/results/outlet.h \
	rdf/results/read_json.c \
	rdf/results/read_xml.c \
	rdf/results/reader.c rdf/results/reader.h \
	rdf/results/rows.h \
	rdf/results/separated.c \
	rdf/results/sink.h \
	rdf/results/table.c \
	rdf/results/turtle.c \
	rdf/results/writer.c rdf/results/writer.h \
	rdf/results/xml.c
