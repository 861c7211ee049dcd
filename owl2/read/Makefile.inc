libtertium_a_SOURCES += \
	owl2/read/read.c owl2/read/read.h
