#include "rdf/base/budget.h"

#include <time.h>

static const double ASKING_INTERVAL = 0.01;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

Status budget_check(Budget *budget)
{
    if (budget->deadline == 0 && !budget->cancelled) {
        return STATUS_OK;
    }
    double now = clock_seconds();
    if (budget->deadline != 0 && now > budget->deadline) {
        return STATUS_TIMEOUT;
    }
    if (budget->cancelled && now - budget->last_asked >= ASKING_INTERVAL) {
        if (budget->cancelled(budget->context)) {
            return STATUS_CANCELLED;
        }
        budget->last_asked = now;
    }
    return STATUS_OK;
}
