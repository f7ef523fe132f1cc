"""The benchmarks behind docs/performance.md, and their baselines. Run `python -m tests.benchmarks`."""
