"""Benchmarks: each measures Forecastle and its peers in one run, and prints the ratios."""
