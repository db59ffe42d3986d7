// Credible bounds and posterior draws, for the engine of infer/.
#ifndef LT_PRIOR_CREDIBLE_H
#define LT_PRIOR_CREDIBLE_H

#include "prior/lattice.h"

// Makes an open model answer from a posterior over its theta. Its estimates are then posterior medians, its bounds have
// equal tails, and its draws are the posterior's. The lattice must outlive the model.
lt_status lt_use_posterior(lt_context *context, const lt_lattice *lattice, lt_model *model);

#endif
