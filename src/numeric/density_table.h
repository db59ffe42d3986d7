// A smooth density of one variable, tabulated on even nodes, with its integral. Between nodes its logarithm is
// Hermite's cubic, which three-point Gauss-Legendre quadrature integrates.
#ifndef LT_DENSITY_TABLE_H
#define LT_DENSITY_TABLE_H

#include <stddef.h>

typedef struct {
  size_t count;
  double first, step;
  double *log_density, *slope; // the slope is that of the logarithm
  double *below;               // the integral up to each node
} lt_density_table;

// Fills in `below`, and gives the whole integral.
double lt_accumulate_density(const lt_density_table *table);

// The integral up to x.
double lt_mass_below(const lt_density_table *table, double x);

#endif
