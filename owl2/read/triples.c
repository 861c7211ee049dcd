#include "owl2/read/triples.h"

#include "rdf/store/vocabulary.h"

Status triples_add(Document *document, TermId subject, TermId predicate, TermId object)
{
    return document_add(document, (Quad){subject, predicate, object, NO_TERM});
}

Status triples_new_node(Document *document, TermId type, TermId *node)
{
    TRY(dictionary_fresh_blank(document_dictionary(document), node));
    return type ? triples_add(document, *node, RDF_TYPE, type) : STATUS_OK;
}

Status triples_of_list(Document *document, IdSpan members, TermId type, TermId *list)
{
    *list = RDF_NIL;
    for (size_t i = members.count; i-- > 0;) {
        TermId cell;
        TRY(triples_new_node(document, type, &cell));
        TRY(triples_add(document, cell, RDF_FIRST, members.items[i]));
        TRY(triples_add(document, cell, RDF_REST, *list));
        *list = cell;
    }
    return STATUS_OK;
}

static Status add_list(Document *document, TermId subject, TermId predicate, IdSpan members)
{
    TermId list;
    TRY(triples_of_list(document, members, NO_TERM, &list));
    return triples_add(document, subject, predicate, list);
}

static IdSpan all_but_first(IdSpan span)
{
    return (IdSpan){span.items + 1, span.count - 1};
}

static Status add_restriction(Document *document, const Construct *construct, IdSpan arguments,
                              TermId *node)
{
    TermId filler = arguments.items[arguments.count - 1];
    if (construct->predicate == OWL_HAS_SELF) {
        TRY(document_term(document,
                          term_literal(TEXT("true"), TEXT(XSD_NAMESPACE "boolean"), TEXT("")),
                          &filler));
    }
    TRY(triples_new_node(document, OWL_RESTRICTION, node));
    TRY(triples_add(document, *node, construct->predicate, filler));
    return arguments.count > 2 ? add_list(document, *node, OWL_ON_PROPERTIES,
                                          (IdSpan){arguments.items, arguments.count - 1})
                               : triples_add(document, *node, OWL_ON_PROPERTY, arguments.items[0]);
}

static Status add_cardinality(Document *document, const Construct *construct, IdSpan arguments,
                              TermId *node)
{
    const TermId *at = arguments.items;
    TRY(triples_new_node(document, OWL_RESTRICTION, node));
    TRY(triples_add(document, *node, OWL_ON_PROPERTY, at[1]));
    if (arguments.count == 2) {
        return triples_add(document, *node, construct->predicate, at[0]);
    }
    bool of_data = construct->signature[1] == SORT_DATA_PROPERTY;
    TRY(triples_add(document, *node, construct->type, at[0]));
    return triples_add(document, *node, of_data ? OWL_ON_DATA_RANGE : OWL_ON_CLASS, at[2]);
}

static Status swrl_term(Document *document, const char *local, TermId *term)
{
    char iri[sizeof SWRL_NAMESPACE + 32];
    snprintf(iri, sizeof iri, SWRL_NAMESPACE "%s", local);
    return document_term(document, term_iri(text_of(iri)), term);
}

static Status add_swrl(Document *document, TermId subject, const char *predicate, TermId object)
{
    TermId term;
    TRY(swrl_term(document, predicate, &term));
    return triples_add(document, subject, term, object);
}

static Status add_atom(Document *document, const Construct *construct, IdSpan arguments,
                       TermId *node)
{
    TermId type;
    TRY(swrl_term(document, construct->swrl_type, &type));
    TRY(triples_new_node(document, type, node));
    if (construct->swrl_predicate) {
        TRY(add_swrl(document, *node, construct->swrl_predicate, arguments.items[0]));
        arguments = all_but_first(arguments);
    }
    if (strchr(construct->signature, '*')) {
        TermId list;
        TRY(triples_of_list(document, arguments, RDF_LIST, &list));
        return add_swrl(document, *node, "arguments", list);
    }
    TRY(add_swrl(document, *node, "argument1", arguments.items[0]));
    return arguments.count > 1 ? add_swrl(document, *node, "argument2", arguments.items[1])
                               : STATUS_OK;
}

static Status add_rule_part(Document *document, const Construct *construct, IdSpan arguments,
                            TermId *node)
{
    TermId type;
    switch (construct->form) {
    case FORM_RULE:
        TRY(swrl_term(document, "Imp", &type));
        TRY(triples_new_node(document, type, node));
        TRY(add_swrl(document, *node, "body", arguments.items[0]));
        return add_swrl(document, *node, "head", arguments.items[1]);
    case FORM_ATOMS:
        TRY(swrl_term(document, "AtomList", &type));
        return triples_of_list(document, arguments, type, node);
    case FORM_VARIABLE:
        *node = arguments.items[0];
        TRY(swrl_term(document, "Variable", &type));
        return triples_add(document, *node, RDF_TYPE, type);
    default:
        return add_atom(document, construct, arguments, node);
    }
}

Status triples_of_node(Document *document, const Construct *construct, IdSpan arguments,
                       TermId *node)
{
    const TermId *at = arguments.items;
    switch (construct->form) {
    case FORM_ENTITY:
        *node = at[0];
        return STATUS_OK;
    case FORM_LIST:
        return triples_of_list(document, arguments, NO_TERM, node);
    case FORM_OF_ONE:
        TRY(triples_new_node(document, construct->type, node));
        return triples_add(document, *node, construct->predicate, at[0]);
    case FORM_OF_LIST:
        TRY(triples_new_node(document, construct->type, node));
        return add_list(document, *node, construct->predicate, arguments);
    case FORM_RESTRICTION:
        return add_restriction(document, construct, arguments, node);
    case FORM_CARDINALITY:
        return add_cardinality(document, construct, arguments, node);
    case FORM_FACETS:
        TRY(triples_new_node(document, RDFS_DATATYPE, node));
        TRY(triples_add(document, *node, OWL_ON_DATATYPE, at[0]));
        return add_list(document, *node, OWL_WITH_RESTRICTIONS, all_but_first(arguments));
    case FORM_FACET:
        TRY(triples_new_node(document, NO_TERM, node));
        return triples_add(document, *node, at[0], at[1]);
    case FORM_PAIR_OR_SET:
        TRY(triples_new_node(document, construct->type, node));
        return add_list(document, *node, OWL_MEMBERS, arguments);
    case FORM_NEGATION:
        TRY(triples_new_node(document, OWL_NEGATIVE_PROPERTY_ASSERTION, node));
        TRY(triples_add(document, *node, OWL_SOURCE_INDIVIDUAL, at[1]));
        TRY(triples_add(document, *node, OWL_ASSERTION_PROPERTY, at[0]));
        return triples_add(document, *node, construct->predicate, at[2]);
    default:
        return add_rule_part(document, construct, arguments, node);
    }
}
