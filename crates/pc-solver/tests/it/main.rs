//! Tests of the public interface, against closed forms and the exact oracles of `pc-testkit`.

mod bad_input;
mod contacts;
mod convex;
mod fit;
mod options;
mod regions;
mod rounding;
mod support;
