#include "owl2/compile/world.h"

Status compile_ontology(const Saturation *saturation, Program *program)
{
    World named;
    Status status = world_init(&named, saturation, program, false);
    if (!status) {
        compile_shapes(&named);
        compile_named(&named);
        status = compile_witnesses(&named);
    }
    world_free(&named);
    return status ? status : program->status;
}
