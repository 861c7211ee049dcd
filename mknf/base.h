/* A knowledge base on its way to a model. The steps are taken in the order of this file, and one
 * without rules may leave out base_read_rules(). */
#pragma once

#include "mknf/engine/well_founded.h"
#include "owl2/theory.h"

/* Start it zeroed but for the store and the budget, which it borrows. It must not move. */
typedef struct {
    const Store *store;
    Budget *budget;
    Theory theory;
    Hierarchy classes;
    Hierarchy properties;
    IdArray individuals;
    IdArray aliases;
    IdArray schema_rows[4];
    Program program;
    size_t rule_count;
    WellFounded model;
} KnowledgeBase;

Status base_read_ontology(KnowledgeBase *base, Error *error);
Status base_read_rules(KnowledgeBase *base, Error *error);
Status base_compile(KnowledgeBase *base);
Status base_solve(KnowledgeBase *base);
void base_free(KnowledgeBase *base);
