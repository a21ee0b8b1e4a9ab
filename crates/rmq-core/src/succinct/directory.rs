//! Rank and select on the marks, in O(1).

use super::parentheses::Parentheses;

pub(super) const BLOCK_WORDS: usize = 16;
const HALF_WORDS: usize = BLOCK_WORDS / 2;
const BLOCK_BITS: usize = 64 * BLOCK_WORDS;

/// The marks from one sample to the next.
const GROUP: usize = 1 << 14;

/// A group that spreads over more blocks than this lists the block of each mark, which bounds the
/// binary search in all others.
const MAX_SEARCHED_BLOCKS: usize = 1 << 12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    /// The marks in all earlier blocks.
    pub marks_before: u32,
    marks_in_first_half: u16,
    /// Which of the block's marks has the leftmost least depth. It is here to share a cache line.
    pub shallowest: u16,
}

#[derive(Clone, Copy, Debug)]
struct Sample {
    /// The byte that holds the group's first mark.
    byte: u32,
    /// Where the group's list starts, if it has one.
    list: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Directory<const BITS: usize> {
    pub parentheses: Parentheses<BITS>,
    /// One for each block, and one for the end.
    pub blocks: Vec<Block>,
    /// The excess before each block. Where all closing parentheses are marks, none is needed.
    excesses: Vec<u32>,
    /// One for each group, and one for the last mark.
    samples: Vec<Sample>,
    lists: Vec<u32>,
}

impl<const BITS: usize> Directory<BITS> {
    pub fn new(parentheses: Parentheses<BITS>) -> Self {
        let count = parentheses.words.len() / BLOCK_WORDS;
        let (mut blocks, mut excesses) = (Vec::with_capacity(count + 1), Vec::new());
        let (mut marks_before, mut closed) = (0, 0);
        for start in (0..count).map(|block| block * BLOCK_WORDS) {
            let in_half = |start| {
                (start..start + HALF_WORDS)
                    .map(|word| parentheses.marks(word).count_ones())
                    .sum::<u32>()
            };
            let first_half = in_half(start);
            blocks.push(Block {
                marks_before,
                marks_in_first_half: first_half as u16,
                shallowest: 0,
            });
            marks_before += first_half + in_half(start + HALF_WORDS);
            if BITS == 4 {
                excesses.push((64 * start - 2 * closed) as u32);
                closed += ones_before(
                    |word| parentheses.words[word],
                    start,
                    64 * start + BLOCK_BITS,
                );
            }
        }
        blocks.push(Block {
            marks_before,
            marks_in_first_half: 0,
            shallowest: 0,
        });
        excesses.shrink_to_fit();
        let mut directory = Self {
            parentheses,
            blocks,
            excesses,
            samples: Vec::new(),
            lists: Vec::new(),
        };
        directory.sample();
        directory
    }

    fn sample(&mut self) {
        let len = self.parentheses.len;
        let block_of = |mark| search(&self.blocks, mark);
        let (mut samples, mut lists) = (Vec::with_capacity(len.div_ceil(GROUP) + 1), Vec::new());
        for first in (0..len).step_by(GROUP).chain(len.checked_sub(1)) {
            let byte = self.select(block_of(first), first) / 8;
            samples.push(Sample {
                byte: byte as u32,
                list: lists.len() as u32,
            });
            let next = (first + GROUP).min(len - 1);
            if block_of(next) - block_of(first) > MAX_SEARCHED_BLOCKS {
                lists.extend((first..=next).map(|mark| block_of(mark) as u32));
            }
        }
        lists.shrink_to_fit();
        (self.samples, self.lists) = (samples, lists);
    }

    /// The block that holds a mark.
    #[inline(always)]
    pub fn block_of(&self, mark: usize) -> usize {
        // Unless the tree's depth changes steeply, marks come at an even pace from the sample on.
        let guess =
            (8 * self.samples[mark / GROUP].byte as usize + BITS * (mark % GROUP)) / BLOCK_BITS;
        match self.blocks.get(guess..guess + 2) {
            Some([block, next])
                if (block.marks_before..next.marks_before).contains(&(mark as u32)) =>
            {
                guess
            }
            _ => self.search_group(mark),
        }
    }

    #[inline(never)]
    fn search_group(&self, mark: usize) -> usize {
        let (sample, next) = (self.samples[mark / GROUP], self.samples[mark / GROUP + 1]);
        let [from, to] = [sample, next].map(|sample| sample.byte as usize / (BLOCK_BITS / 8));
        if to - from > MAX_SEARCHED_BLOCKS {
            return self.lists[sample.list as usize + mark % GROUP] as usize;
        }
        from + search(&self.blocks[from..=to], mark)
    }

    /// The position of a mark, given its block.
    #[inline(always)]
    pub fn select(&self, block: usize, mark: usize) -> usize {
        let Block {
            marks_before,
            marks_in_first_half,
            ..
        } = self.blocks[block];
        let rank = mark as u32 - marks_before;
        let second_half = rank >= marks_in_first_half.into();
        let rank = rank - u32::from(second_half) * u32::from(marks_in_first_half);
        let start = block * BLOCK_WORDS + usize::from(second_half) * HALF_WORDS;

        let (mut word, mut passed, mut total) = (start, 0, 0);
        assert!(start < self.parentheses.words.len().saturating_sub(HALF_WORDS));
        for earlier in start..start + HALF_WORDS - 1 {
            total += self.parentheses.marks(earlier).count_ones();
            word += usize::from(total <= rank);
            passed = std::hint::select_unpredictable(total <= rank, total, passed);
        }
        64 * word + select_bit(self.parentheses.marks(word), rank - passed)
    }

    /// The number of marks before a position.
    #[inline(always)]
    pub fn rank(&self, position: usize) -> usize {
        let block = position / BLOCK_BITS;
        let within = ones_before(
            |word| self.parentheses.marks(word),
            block * BLOCK_WORDS,
            position,
        );
        self.blocks[block].marks_before as usize + within
    }

    /// The excess just before a mark, given its position.
    #[inline(always)]
    pub fn excess_before(&self, mark: usize, position: usize) -> usize {
        if BITS == 2 {
            return position - 2 * mark;
        }
        let block = position / BLOCK_BITS;
        let closed = ones_before(
            |word| self.parentheses.words[word],
            block * BLOCK_WORDS,
            position,
        );
        self.excesses[block] as usize + position % BLOCK_BITS - 2 * closed
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&self.parentheses.words[..])
            + size_of_val(&self.blocks[..])
            + size_of_val(&self.excesses[..])
            + size_of_val(&self.samples[..])
            + size_of_val(&self.lists[..])
    }
}

/// The last of `blocks` that starts at or before a mark.
fn search(blocks: &[Block], mark: usize) -> usize {
    blocks.partition_point(|block| block.marks_before as usize <= mark) - 1
}

/// The set bits from the start of word `start` up to bit `end`.
#[inline(always)]
fn ones_before(word: impl Fn(usize) -> u64, start: usize, end: usize) -> usize {
    let mut ones = (word(end / 64) & ((1 << (end % 64)) - 1)).count_ones();
    for whole in start..end / 64 {
        ones += word(whole).count_ones();
    }
    ones as usize
}

/// The position of the set bit that has `rank` set bits below it.
#[inline(always)]
fn select_bit(word: u64, mut rank: u32) -> usize {
    let mut position = 0;
    for width in [32, 16, 8, 4, 2, 1] {
        let below = (word >> position & ((1 << width) - 1)).count_ones();
        (position, rank) = std::hint::select_unpredictable(
            below <= rank,
            (position + width, rank.wrapping_sub(below)),
            (position, rank),
        );
    }
    position
}
