//! What a user must be told about a whole input.

/// What was assumed about an input or, as an error, why it is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Notice {
    /// What was found, in words that name no option.
    pub cause: String,
    /// Any one of these settles it.
    pub remedies: &'static [Remedy],
}

impl Notice {
    /// A notice of `cause`, which any of the `remedies` settles.
    pub fn new(cause: impl Into<String>, remedies: &'static [Remedy]) -> Self {
        Self { cause: cause.into(), remedies }
    }
}

/// Something that the user can say about an input. A front end spells it as an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// The coordinates are plain lengths.
    Planar,
    /// The coordinates are longitude and latitude.
    LonLat,
    /// Which system the coordinates are in.
    Crs,
    /// The unit of lengths that name none.
    Units,
    /// Which property names a record.
    Id,
    /// Which system the containers are in, though the notice is about another input.
    ContainersCrs,
    /// Which two columns of a table hold sizes.
    Sizes,
    /// Which two columns of a table hold the corners of an outline.
    Points,
    /// Outlines that cross or overlap are to be repaired.
    Repair,
    /// Curves may be followed more loosely, which closes wider gaps between them.
    CurveTolerance,
    /// Which the decimal mark is.
    DecimalMark,
    /// Which column of a table holds the geometry.
    GeometryColumn,
    /// How the text is encoded.
    Encoding,
}
