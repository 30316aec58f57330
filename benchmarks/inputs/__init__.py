"""The graphs and tables that the benchmarks run on."""
