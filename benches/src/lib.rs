//! What the benchmarks, the experiments and the figures share.
//!
//! | To | Run |
//! |---|---|
//! | Time one stage closely | `cargo bench -p pc-benches --bench NAME` |
//! | See how each stage grows, beside its baselines | `cargo xtask bench` |
//! | Redraw the manual's pictures | `cargo xtask figures` |

pub mod families;
pub mod stabbing;
pub mod svg;
