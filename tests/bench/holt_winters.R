# Fits HoltWinters to each monthly series of a file. Prints the seconds taken, then each series'
# sum of squares, or NA where R cannot fit it.
#
#   Rscript holt_winters.R FILE additive|multiplicative own|imsl
#
# "own" leaves the start values to R, and "imsl" takes them from the first two seasons.
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
seasonal <- arguments[2]
series <- lapply(split(rows$y, factor(rows$unique_id, unique(rows$unique_id))), ts, frequency = 12)

fit <- function(y) {
  if (arguments[3] == "own") return(HoltWinters(y, seasonal = seasonal)$SSE)
  level <- mean(y[1:12])
  season <- if (seasonal == "additive") y[1:12] - level else y[1:12] / level
  HoltWinters(y, seasonal = seasonal, l.start = level, b.start = mean(y[13:24] - y[1:12]) / 12,
              s.start = season)$SSE
}
attempt <- function(y) tryCatch(suppressWarnings(fit(y)), error = function(e) NA)

elapsed <- system.time(sums <- vapply(series, attempt, numeric(1)))[["elapsed"]]
cat(elapsed, format(sums, digits = 17), sep = "\n")
