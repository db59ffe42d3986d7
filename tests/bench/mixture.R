# A mixture of two Weibulls by optim's BFGS with the analytic gradient, from the starts of src/field/mixture_search.c.
# The parameters are each component's mu and ln sigma, and the log odds of the first.

mixture_terms <- function(theta, y, failed) {
  share <- plogis(c(theta[5], -theta[5]))
  lapply(1:2, function(j) {
    sigma <- exp(theta[2 * j])
    z <- (y - theta[2 * j - 1]) / sigma
    slope <- failed - exp(pmin(z, 300))
    list(joint = share[j] * exp(failed * (z - theta[2 * j] - y) + slope - failed), mu = -slope / sigma,
         spread = -slope * z - failed)
  })
}

mixture_starts <- function(y, failed) {
  failures <- sort(y[failed == 1])
  count <- length(failures)
  component <- function(from, to, widening, is_last) {
    own <- failures[(floor(from * count) + 1):ceiling(to * count)]
    unseen <- if (is_last) log1p((length(y) - count) / length(own)) else 0
    sigma <- 0.8 * widening * sd(own) * (1 + min(1, unseen) / 2)
    c(mean(own) + unseen * sd(own) - sigma * log(log(2)), log(sigma))
  }
  cut_at <- function(cut, widening) {
    c(component(0, cut, widening, FALSE), component(cut, 1, 1, TRUE), qlogis(cut * count / length(y)))
  }
  nested <- function(from) c(component(from, from + 0.3, 1, FALSE), component(0, 1, 1, TRUE), log(0.4 * count / length(y)))
  cuts <- c(0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92)
  c(lapply(cuts, cut_at, 1), lapply(cuts[c(2, 4, 6, 8)], cut_at, 2.5), lapply(c(0.1, 0.4, 0.7), nested))
}

# The highest log likelihood found.
fit_mixture <- function(data) {
  y <- log(data$time)
  value <- function(theta) {
    terms <- mixture_terms(theta, y, data$status)
    sum(log(terms[[1]]$joint + terms[[2]]$joint))
  }
  gradient <- function(theta) {
    terms <- mixture_terms(theta, y, data$status)
    first <- terms[[1]]$joint / (terms[[1]]$joint + terms[[2]]$joint)
    c(sum(first * terms[[1]]$mu), sum(first * terms[[1]]$spread), sum((1 - first) * terms[[2]]$mu),
      sum((1 - first) * terms[[2]]$spread), sum(first - plogis(theta[5])))
  }
  max(sapply(mixture_starts(y, data$status), function(start) {
    optim(start, value, gradient, method = "BFGS", control = list(fnscale = -length(y)))$value
  }))
}
