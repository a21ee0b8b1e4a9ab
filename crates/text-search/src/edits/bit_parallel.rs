//! Myers's algorithm: a column of the table of distances, 64 rows to a machine word.

const ROWS: usize = u64::BITS as usize;

/// A pattern, as the rows that each letter of a text matches.
#[derive(Clone, Debug)]
pub(crate) struct Myers {
    len: usize,
    /// By letter, then by block of rows.
    matches: Vec<u64>,
}

/// Where in the text the pattern may begin.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Start {
    Anywhere,
    AtFirstLetter,
}

impl Myers {
    /// Takes the letters that each position matches. There must be a position.
    pub(crate) fn new(pattern: impl ExactSizeIterator<Item: IntoIterator<Item = u8>>) -> Self {
        let (len, blocks) = (pattern.len(), pattern.len().div_ceil(ROWS));
        let mut matches = vec![0; 256 * blocks];
        for (row, letters) in pattern.enumerate() {
            for letter in letters {
                matches[usize::from(letter) * blocks + row / ROWS] |= 1 << (row % ROWS);
            }
        }
        Self { len, matches }
    }

    /// The steps that one letter of text takes at most, for a pattern of this length.
    pub(crate) fn blocks(len: usize) -> usize {
        len.div_ceil(ROWS)
    }

    /// The column before the first letter of a text. Distances above `limit` are not wanted.
    #[inline]
    pub(crate) fn column(&self, start: Start, limit: usize) -> Column<'_> {
        let limit = limit.min(usize::MAX / 2);
        let active = Self::blocks(self.len).min(limit / ROWS + 1);
        let block = |number| self.block(number, number * ROWS);
        Column {
            pattern: self,
            limit,
            top: (start == Start::AtFirstLetter).into(),
            read: 0,
            first: block(0),
            rest: (1..active).map(block).collect(),
        }
    }

    /// A block in which each row is one more than the row above.
    #[inline]
    fn block(&self, number: usize, above: usize) -> Block {
        let rows = ROWS.min(self.len - number * ROWS);
        Block {
            rises: u64::MAX,
            falls: 0,
            last_row: rows as u32 - 1,
            bottom: above + rows,
        }
    }
}

/// Up to 64 rows of a column, as the difference of each from the row above.
#[derive(Clone, Copy)]
struct Block {
    rises: u64,
    falls: u64,
    last_row: u32,
    /// The value in the last row.
    bottom: usize,
}

impl Block {
    /// Moves one column on. Takes the change in the row above, and gives that in the last row.
    #[inline(always)]
    fn advance(&mut self, matches: u64, change: isize) -> isize {
        let (grew, shrank) = (u64::from(change > 0), u64::from(change < 0));
        let vertical = matches | self.falls;
        let matches = matches | shrank;
        let horizontal = ((matches & self.rises).wrapping_add(self.rises) ^ self.rises) | matches;
        let grow = self.falls | !(horizontal | self.rises);
        let shrink = self.rises & horizontal;
        let change = (grow >> self.last_row & 1) as isize - (shrink >> self.last_row & 1) as isize;

        let (grow, shrink) = (grow << 1 | grew, shrink << 1 | shrank);
        self.rises = shrink | !(vertical | grow);
        self.falls = grow & vertical;
        self.bottom = self.bottom.wrapping_add_signed(change);
        change
    }
}

/// The distances from the prefixes of a pattern to the text read so far.
pub(crate) struct Column<'a> {
    pattern: &'a Myers,
    limit: usize,
    /// How much the row of the empty prefix grows with each letter.
    top: isize,
    read: usize,
    first: Block,
    /// The further blocks, down to the last that may hold a value within the limit (Ukkonen).
    rest: Vec<Block>,
}

impl Column<'_> {
    /// Reads on. Whenever the whole pattern is within the limit, `visit` gets the number of letters
    /// read in all and the distance.
    #[inline(always)]
    pub(crate) fn read(
        &mut self,
        letters: impl Iterator<Item = u8>,
        mut visit: impl FnMut(usize, usize),
    ) {
        let Ok(matches) = <&[u64; 256]>::try_from(&self.pattern.matches[..]) else {
            for letter in letters {
                if let Some(distance) = self.advance_blocks(letter) {
                    visit(self.read, distance);
                }
            }
            return;
        };
        // Copies, which stay in registers.
        let (mut block, mut read, top, limit) = (self.first, self.read, self.top, self.limit);
        for letter in letters {
            block.advance(matches[usize::from(letter)], top);
            read += 1;
            if block.bottom <= limit {
                visit(read, block.bottom);
            }
        }
        (self.first, self.read) = (block, read);
    }

    fn advance_blocks(&mut self, letter: u8) -> Option<usize> {
        let blocks = Myers::blocks(self.pattern.len);
        let matches = &self.pattern.matches[usize::from(letter) * blocks..][..blocks];
        let mut change = self.first.advance(matches[0], self.top);
        for (block, &matches) in self.rest.iter_mut().zip(&matches[1..]) {
            change = block.advance(matches, change);
        }
        self.read += 1;

        let last = self.rest.last().unwrap_or(&self.first);
        let (before, next) = (
            last.bottom.wrapping_add_signed(-change),
            self.rest.len() + 1,
        );
        if next < blocks && before <= self.limit {
            let mut block = self.pattern.block(next, before);
            block.advance(matches[next], change);
            self.rest.push(block);
        }
        let is_beyond = |block: &mut Block| block.bottom >= self.limit + ROWS;
        while self.rest.pop_if(is_beyond).is_some() {}
        let bottom = self.rest.get(blocks - 2)?.bottom;
        (bottom <= self.limit).then_some(bottom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edits::last_row;

    #[test]
    fn the_last_row_is_the_textbooks_wherever_it_is_within_the_limit() {
        let mut rng = fastrand::Rng::with_seed(4);
        for len in (1..6).chain(62..67).chain(126..131).chain([300]) {
            let pattern: Vec<u8> = (0..len).map(|_| rng.u8(..3)).collect();
            let myers = Myers::new(pattern.iter().map(|&letter| [letter]));
            let mut text = pattern.repeat(3);
            for _ in 0..len / 4 + 1 {
                let at = rng.usize(..text.len());
                text.splice(at..at + rng.usize(..2), vec![rng.u8(..4); rng.usize(..3)]);
            }
            for start in [Start::Anywhere, Start::AtFirstLetter] {
                let skipping = |j| if start == Start::Anywhere { 0 } else { j };
                let first_row = (0..=text.len()).map(skipping).collect();
                let row = last_row(&pattern, &text, first_row, |&x, y| x == y);
                for limit in [0, 1, len / 10, len / 3, 63, 64, 65, usize::MAX] {
                    let (mut column, mut found) = (myers.column(start, limit), Vec::new());
                    for part in text.chunks(7) {
                        column.read(part.iter().copied(), |end, it| found.push((end, it)));
                    }
                    let expected = row.iter().copied().enumerate().skip(1);
                    let expected: Vec<_> = expected.filter(|it| it.1 <= limit).collect();
                    assert_eq!(found, expected, "{len} {limit}");
                }
            }
        }
    }
}
