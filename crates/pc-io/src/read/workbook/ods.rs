//! What the library does not tell of an ODS workbook: how large it is before it is read, and which cells are merged.

use calamine::Dimensions;

#[derive(Default)]
pub(super) struct Extent {
    /// The cells of all sheets up to their last filled row and column, with their repeats written out. A long text
    /// counts as several.
    pub cells: f64,
    /// For each sheet, the cells that are merged over several rows.
    pub merges: Vec<Vec<Dimensions>>,
}

impl Extent {
    pub(super) fn of(content: &str) -> Self {
        let [mut total, mut row, mut column, mut height, mut width] = [0.0; 5];
        let [mut rows, mut columns] = [1.0; 2];
        let mut merges: Vec<Vec<Dimensions>> = Vec::new();
        for (tag, text) in content.split('<').filter_map(|markup| markup.split_once('>')) {
            let count =
                |name| Some(tag.split_once(name)?.1.split(['"', '\'']).nth(1)?.parse::<u64>().ok()? as f64);
            let repeats = count("-repeated").unwrap_or(1.0);
            match tag.split([' ', '\n', '\t', '\r']).next().unwrap_or_default().trim_end_matches('/') {
                "table:table" => {
                    (total, row, height, width) = (total + height * width, 0.0, 0.0, 0.0);
                    merges.push(Vec::new());
                }
                "table:table-row" => (rows, row, column) = (repeats, row + repeats, 0.0),
                "table:table-cell" | "table:covered-table-cell" => {
                    if let (Some(span @ 2.0..), Some(merges)) = (count("rows-spanned"), merges.last_mut()) {
                        let [start, end] = [1.0, span].map(|nth| ((row - 2.0 + nth) as u32, column as u32));
                        merges.push(Dimensions { start, end });
                    }
                    (columns, column) = (repeats, column + repeats);
                    if tag.contains("value") || tag.contains("formula") {
                        (height, width) = (row, column.max(width));
                        total += rows * columns * (tag.len() / 256) as f64;
                    }
                }
                name if name.contains("text:") => {
                    total += rows * columns * (text.len() as f64 + count("text:c=").unwrap_or(0.0)) / 256.0;
                }
                _ => {}
            }
        }
        Self { cells: total + height * width, merges }
    }
}
