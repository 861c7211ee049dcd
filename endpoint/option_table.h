/* The commands and options. These tables drive the parser, --help and the configuration file. */
#pragma once

#include "endpoint/options.h"

typedef struct {
    const char *name;
    Command command;
    const char *usage;
    const char *summary;
    const char *example;
} CommandEntry;

typedef enum {
    OPTION_FLAG,    /* bool */
    OPTION_TEXT,    /* const char * */
    OPTION_LIST,    /* Strings */
    OPTION_CHOICE,  /* int: the place of the value in `argument`, which reads "a|b|c" */
    OPTION_SECONDS, /* double */
    OPTION_SIZE,    /* size_t, of bytes */
    OPTION_COUNT,   /* size_t */
    OPTION_SOURCE,
} OptionKind;

typedef struct {
    const char *name;
    const char *argument;
    size_t offset; /* in Options */
    OptionKind kind;
    unsigned commands;
    const char *help;
    const char *initial;             /* the default, as a user would write it */
    const char *(*check)(Text text); /* NULL for a good value, else what was expected */
    char letter;
    bool only_on_command_line;
} OptionEntry;

/* Each ends with an entry that has no name. Options that differ by command have several entries. */
extern const CommandEntry COMMANDS[];
extern const OptionEntry OPTIONS[];
