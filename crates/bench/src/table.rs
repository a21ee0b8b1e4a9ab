//! Markdown tables, printed a row at a time so that a long run shows its progress.

use std::fmt::Display;

/// A table on standard output.
#[derive(Debug)]
pub struct Table {
    columns: usize,
}

impl Table {
    /// Prints the title and the header row.
    pub fn new(title: &str, header: &[&str]) -> Self {
        let table = Self {
            columns: header.len(),
        };
        println!("\n### {title}\n");
        table.row(header);
        println!("|{}", "---|".repeat(table.columns));
        table
    }

    /// Prints a row, which must have a cell for each column.
    pub fn row(&self, cells: impl IntoIterator<Item = impl Display>) {
        let cells: Vec<_> = cells
            .into_iter()
            .map(|cell| cell.to_string().replace('|', "\\|"))
            .collect();
        assert_eq!(cells.len(), self.columns, "wrong number of cells");
        println!("| {} |", cells.join(" | "));
    }
}
