// exp and log of whole arrays, in plain C that any compiler can turn into vector instructions. They are for platforms
// whose C library has no vector forms. Each is within 4e-16 of the true value, relatively, and `out` may be `in`.
#ifndef LT_ELEMENTARY_H
#define LT_ELEMENTARY_H

#include <stddef.h>

void lt_portable_exp_each(double *out, const double *in, size_t count);
void lt_portable_log_each(double *out, const double *in, size_t count);

#endif
