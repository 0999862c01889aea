"""Each module with a `measure()` is a group of benchmarks, which yields a `Measurement` for each target."""
