//! Every search against trying everything, through the public API.

mod best_pair;
mod generic;
