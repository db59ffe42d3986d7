# Crow's factors for two-sided 90% bounds on the MTBF after 10 failures, which tests/stdlib/repairs_spec.lua cites.
n <- 10
solve_for <- function(chance, wanted) n^2 / uniroot(function(z) chance(z) - wanted, c(5, 600), tol = 1e-11)$root

# The test stops at a set age.
at_most <- function(k) function(z) sum(z^(1:k) / (factorial(1:k) * factorial(0:(k - 1)))) / (sqrt(z) * besselI(2 * sqrt(z), 1))
cat(sprintf("[800] = { %.8f, %.8f },", solve_for(at_most(n), 0.05), solve_for(at_most(n - 1), 0.95)))

# It stops at the last failure.
below <- function(z) integrate(function(x) dgamma(x, n - 1) * pgamma(z / x, n), 0, Inf, rel.tol = 1e-11)$value
cat(sprintf(" [690] = { %.8f, %.8f }\n", solve_for(below, 0.95), solve_for(below, 0.05)))
