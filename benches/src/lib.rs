//! What the benchmarks, the experiments and the figures share.
//!
//! | To | Run |
//! |---|---|
//! | Time one stage closely | `cargo bench -p pc-benches --bench NAME` |
//! | See how each stage grows, beside its baselines | `cargo xtask bench` |
//! | Redraw the manual's pictures | `cargo xtask figures` |

pub mod canvas;
pub mod families;
pub mod stabbing;

// The manual's Rust examples run as this unpublished crate's doctests, since a published one cannot reach the pages.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/guide-crates.md")]
#[doc = include_str!("../../docs/library.md")]
#[doc = include_str!("../../docs/range-stabbing.md")]
struct Manual;
