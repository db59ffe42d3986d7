// A posterior as the weighted points of a lattice rule, from which any of its integrals is a sum. No random number is
// used. docs/prior-knowledge.md describes the method and its measured error.
#ifndef LT_PRIOR_LATTICE_H
#define LT_PRIOR_LATTICE_H

#include "infer/model.h"
#include "prior/prior.h"

typedef struct {
  size_t count, order;
  lt_solution mode; // the highest point of the density, and the covariance from its curvature there
  double numbers[]; // for each point its weight, and then its theta. The weights add up to 1
} lt_lattice;

static inline double lt_lattice_weight(const lt_lattice *lattice, size_t point) {
  return lattice->numbers[point * (lattice->order + 1)];
}
static inline const double *lt_lattice_theta(const lt_lattice *lattice, size_t point) {
  return &lattice->numbers[point * (lattice->order + 1) + 1];
}

// The bytes that the lattice of a density needs.
size_t lt_lattice_size(const lt_posterior_density *density);

// Fills a lattice of that size. `start` is any theta that has a density. The status is LT_NO_CONVERGENCE if the density
// has no highest point, or is so far from its local approximations that a few points carry most of the weight. An
// improper posterior usually shows in one of these two ways.
lt_status lt_fill_lattice(const lt_context *context, const lt_posterior_density *density, const double *start,
                          lt_lattice *lattice);

#endif
