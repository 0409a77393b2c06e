//! Why a search could not be made.

/// Why a search could not be made.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The floor is NaN.
    #[error("the floor is NaN; leave it unset for no floor")]
    Floor,
    /// The gap is negative or not finite.
    #[error("the gap must be finite and not negative, but is {0}")]
    Gap(f64),
    /// The problem offered a candidate whose value is NaN or infinite.
    #[error("a candidate's value must be finite, but is {0}")]
    Value(f64),
    /// A decision answered yes with a witness that does not show it. Going on might never end.
    #[error("a witness for a value above {threshold} has the value {value}")]
    FalseWitness {
        /// What the decision was asked.
        threshold: f64,
        /// The witness's value.
        value: f64,
    },
    /// A simulation stalled, but on no value that a decision could settle. Going on would never end.
    #[error("the simulation stalled on no critical value strictly between {low} and {high}")]
    Stuck {
        /// The start of the bracket.
        low: f64,
        /// The end of the bracket.
        high: f64,
    },
}
