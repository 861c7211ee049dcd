#include "mknf/base.h"

#include "mknf/answers/schema.h"
#include "mknf/read/vocabulary.h"
#include "rdf/store/vocabulary.h"

Status base_read_ontology(KnowledgeBase *base, Error *error)
{
    program_init(&base->program, &base->individuals, &base->aliases);
    TRY(theory_build(&base->theory, base->store, base->budget, error));
    TRY(theory_aliases(&base->theory, &base->aliases));
    TRY(hierarchy_of_classes(&base->theory.saturation, &base->classes));
    return hierarchy_of_properties(&base->theory.form, &base->properties);
}

/* A rule that reads a schema predicate sees what a query would. */
static Status give_schema(KnowledgeBase *base, TermId name, IdArray *rows)
{
    Predicate predicate = program_find(&base->program, name, 2);
    if (predicate == NOT_FOUND) {
        return STATUS_OK;
    }
    base->program.predicates.items[predicate].given = rows;
    const Hierarchy *hierarchy = schema_is_of_classes(name) ? &base->classes : &base->properties;
    Quad pattern = {.predicate = name};
    HierarchyCursor cursor = schema_find(hierarchy, pattern);
    for (Quad triple; schema_next(hierarchy, name, 0, &cursor, &triple);) {
        TRY(ARRAY_APPEND(rows, ((TermId[]){triple.subject, triple.object}), 2));
    }
    return STATUS_OK;
}

Status base_read_rules(KnowledgeBase *base, Error *error)
{
    static const TermId SCHEMA[COUNT_OF(base->schema_rows)] = {
        RDFS_SUB_CLASS_OF, OWL_EQUIVALENT_CLASS, RDFS_SUB_PROPERTY_OF, OWL_EQUIVALENT_PROPERTY};
    Program *program = &base->program;
    TRY(rules_read(base->store, program, &base->individuals, &base->rule_count, error));
    for (size_t i = 0; i < COUNT_OF(SCHEMA); i++) {
        TRY(give_schema(base, SCHEMA[i], &base->schema_rows[i]));
    }
    TRY(theory_individuals(&base->theory, &base->individuals));
    return program->status;
}

/* Where a class is a variable, rdf:type is a predicate of its own that mirrors all classes. */
static void mirror_classes(Program *program)
{
    Predicate type = program_find(program, RDF_TYPE, 2);
    for (Predicate class = 0; type != NOT_FOUND && class < program->predicates.count; class ++) {
        PredicateInfo info = program->predicates.items[class];
        if (info.name && info.arity == 1) {
            program_add_rule(program, RULE_ONTOLOGY, NOT_FOUND);
            ADD_ATOM(program, type, VARIABLE(0), info.name);
            ADD_ATOM(program, class, VARIABLE(0));
            program_add_rule(program, RULE_ONTOLOGY, NOT_FOUND);
            ADD_ATOM(program, class, VARIABLE(0));
            ADD_ATOM(program, type, VARIABLE(0), info.name);
        }
    }
}

/* Equals are one term to the engine, so to a rule that reads sameAs, each term is itself. */
static void reflect_equality(Program *program)
{
    bool is_read = false;
    for (size_t r = 0; r < program->rules.count; r++) {
        const Rule *rule = &program->rules.items[r];
        for (uint32_t i = 1; i < rule->atom_count; i++) {
            is_read |= rule_atoms(program, rule)[i].predicate == SAME_AS;
        }
    }
    if (is_read) {
        program_add_rule(program, RULE_USER, NOT_FOUND);
        ADD_ATOM(program, SAME_AS, VARIABLE(0), VARIABLE(0));
        ADD_ATOM(program, INDIVIDUAL, VARIABLE(0));
    }
}

Status base_compile(KnowledgeBase *base)
{
    TRY(theory_compile(&base->theory, &base->program));
    mirror_classes(&base->program);
    reflect_equality(&base->program);
    return base->program.status;
}

Status base_solve(KnowledgeBase *base)
{
    return well_founded_compute(&base->program, base->store->snapshot, base->budget, &base->model);
}

void base_free(KnowledgeBase *base)
{
    well_founded_free(&base->model);
    program_free(&base->program);
    for (size_t i = 0; i < COUNT_OF(base->schema_rows); i++) {
        ARRAY_FREE(&base->schema_rows[i]);
    }
    ARRAY_FREE(&base->aliases);
    ARRAY_FREE(&base->individuals);
    hierarchy_free(&base->classes);
    hierarchy_free(&base->properties);
    theory_free(&base->theory);
}
