#include "owl2/normal/normalise.h"

Status normalise(NormalForm *form)
{
    static void (*const STEPS[])(NormalForm *) = {
        normalise_axioms, relate_nominals,  relate_data,  normal_close_roles,
        expand_limits,    eliminate_chains, expand_loops, add_round_trips,
    };
    for (size_t i = 0; !form->status && i < COUNT_OF(STEPS); i++) {
        form->axiom = NOT_FOUND;
        STEPS[i](form);
    }
    return form->status;
}
