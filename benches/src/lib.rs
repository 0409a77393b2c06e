//! Benchmarks for each stage of polycontain. Run one with `cargo bench -p pc-benches --bench NAME`.

pub mod stabbing;
