//! Tests of the public interface, against closed forms and the exact oracles of `pc-testkit`.

mod bad_input;
mod cancel;
mod chan_hair;
mod contacts;
mod convex;
mod corridors;
mod fit;
mod four_contacts;
mod interop;
mod layers;
mod magnitudes;
mod obstacles;
mod options;
mod outlines;
mod rectangles;
mod regions;
mod rounding;
mod support;
