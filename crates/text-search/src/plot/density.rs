//! Matches too short or too many to draw one by one, as shades on a grid.

use super::dot_plot::Segment;
use crate::Strand;

/// The cells along each axis.
pub const CELLS: usize = 340;

/// The shades of a cell that holds a match, numbered from 1.
pub const SHADES: u8 = 5;

/// How many matched letters fall in each cell, on each strand.
pub struct Density {
    /// Letters per cell along x and y.
    cell: [f64; 2],
    /// By strand, then in rows from the bottom.
    letters: [Vec<f64>; 2],
}

impl Density {
    pub fn new(width: usize, height: usize) -> Self {
        Self {
            cell: [width, height].map(|len| len.max(1) as f64 / CELLS as f64),
            letters: [(); 2].map(|()| vec![0.0; CELLS * CELLS]),
        }
    }

    /// The length of a match that crosses one cell.
    pub fn cell_len(&self) -> f64 {
        self.cell[0].min(self.cell[1])
    }

    /// Shares a match out among the cells that it crosses.
    pub fn add(&mut self, segment: Segment) {
        let len = segment.len as f64;
        let parts = (len / self.cell_len()).ceil().clamp(1.0, CELLS as f64);
        let cell_of = |start: usize, along: f64, cell: f64| {
            (((start as f64 + along) / cell) as usize).min(CELLS - 1)
        };
        for part in 0..parts as usize {
            let along = (part as f64 + 0.5) * len / parts;
            let up = match segment.strand {
                Strand::Forward => along,
                Strand::Reverse => len - along,
            };
            let column = cell_of(segment.x, along, self.cell[0]);
            let row = cell_of(segment.y, up, self.cell[1]);
            self.letters[segment.strand as usize][row * CELLS + column] += len / parts;
        }
    }

    /// The opacity of each shade, from shade 1. The fuller the grid, the paler its faint shades,
    /// or chance matches would turn the whole plot to mud.
    pub fn opacities(&self) -> [f64; SHADES as usize] {
        let filled = self
            .letters
            .iter()
            .flatten()
            .filter(|&&letters| letters > 0.0)
            .count();
        let fullness = (filled as f64 / (CELLS * CELLS) as f64).min(1.0);
        let (sparse, full) = ([0.24, 0.5, 0.72, 0.88, 1.0], [0.05, 0.3, 0.6, 0.85, 1.0]);
        std::array::from_fn(|shade| sparse[shade] + fullness * (full[shade] - sparse[shade]))
    }

    /// Each cell's shade, or 0 if it is empty. The scale is logarithmic, from one match of
    /// `min_len` letters to a cell half crossed by matches. Where chance alone fills cells like
    /// that, the top moves up, so that real matches still stand out.
    pub fn shades(&self, strand: Strand, min_len: usize) -> Vec<u8> {
        let mut sorted = self.letters.concat();
        let typical = *sorted
            .select_nth_unstable_by(CELLS * CELLS * 3 / 2, f64::total_cmp)
            .1;
        let darkest = (self.cell_len() / 2.0).max(4.0 * typical);
        let faintest = typical.max(min_len as f64).min(darkest / 4.0);
        let shade = |&letters: &f64| {
            let height = (letters / faintest).ln() / (darkest / faintest).ln();
            let shade = 1 + (height.clamp(0.0, 1.0) * f64::from(SHADES - 1)).round() as u8;
            if letters > 0.0 { shade } else { 0 }
        };
        self.letters[strand as usize].iter().map(shade).collect()
    }
}
