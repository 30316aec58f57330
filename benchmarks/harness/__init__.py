"""What the benchmarks share: the calls to time, the measuring, and the printing."""
