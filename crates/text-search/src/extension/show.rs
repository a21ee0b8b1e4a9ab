//! A picture, in text, of what an extension compared and why it stopped.

use std::iter;
use std::ops::Range;

use text_index::input::Base;

use super::{Extension, Side};
use crate::dna::is_base;
use crate::edits::landau_vishkin::Step;
use crate::error::at_most;
use crate::{Result, Strand};

/// The letters shown before and after a match, and at each end of a long run of equal ones.
const CONTEXT: usize = 10;
const WIDTH: usize = 80;

/// The most differences in a picture. Aligning with edits takes memory for their square.
const MOST_DIFFERENCES: usize = 1000;

impl Extension<'_> {
    /// Lines that show both places with some context, mark the match, and say why it stopped.
    /// Positions in them count from `base`.
    ///
    /// ```
    /// use text_index::{TextIndex, input::Base};
    /// use text_search::Extension;
    ///
    /// let index = TextIndex::from_bytes(b"GATTACAT GATCACAG")?;
    /// let lines = Extension::new(&index).mismatches(1).show(0, 9, Base::Zero)?;
    /// assert!(lines.contains("[GATTACA]T") && lines.contains("||| |||"));
    /// # Ok::<(), text_search::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`length`](Self::length); or if more than 1,000 differences are allowed.
    pub fn show(&self, i: usize, j: usize, base: Base) -> Result<String> {
        at_most(
            "the differences to show",
            MOST_DIFFERENCES,
            self.edits.max(self.mismatches),
        )?;
        let len = self.length(i, j)?;
        let sides = self.sides(i, j);
        let (mut rows, mut done) = (Rows::default(), [0; 2]);
        let both = |offsets: [Range<isize>; 2]| [0, 1].map(|k| self.letters(sides, k, &offsets[k]));

        rows.add(both([0; 2].map(|_| -(CONTEXT as isize)..0)), ' ');
        rows.add(["["; 2].map(String::from), ' ');
        for step in self.steps(sides, len) {
            let lens = match step {
                Step::Equal(len) => [len as isize; 2],
                Step::Substitution => [1, 1],
                Step::Deletion => [1, 0],
                Step::Insertion => [0, 1],
            };
            let part = |from: isize, to: isize| both(done.map(|it| it + from..it + to));
            match (step, CONTEXT as isize) {
                (Step::Equal(len), kept) if len > 4 * CONTEXT => {
                    rows.add(part(0, kept), '|');
                    rows.add([0; 2].map(|_| format!("..{}..", len - 2 * CONTEXT)), ' ');
                    rows.add(part(lens[0] - kept, lens[0]), '|');
                }
                (Step::Equal(_), _) => rows.add(part(0, lens[0]), '|'),
                _ => {
                    let [a, b] = part(0, 1);
                    let gap = |letter, len| if len > 0 { letter } else { "-".to_owned() };
                    rows.add([gap(a, lens[0]), gap(b, lens[1])], ' ');
                }
            }
            done = [done[0] + lens[0], done[1] + lens[1]];
        }
        rows.add(["]"; 2].map(String::from), ' ');
        rows.add(both(done.map(|it| it..it + CONTEXT as isize)), ' ');

        let labels = [0, 1].map(|k| {
            let how = match (k == 1 && self.strand == Strand::Reverse, sides[k].leftwards) {
                (true, true) => " reverse complement",
                (true, false) => " complement",
                (false, true) => " leftwards",
                (false, false) => "",
            };
            self.name(sides[k].position, base) + how
        });
        let reason = self.reason(sides, done, base);
        Ok(format!(
            "{len}\n{}Stopped because {reason}.\n",
            rows.lines(labels)
        ))
    }

    /// How the first `len` letters are aligned.
    fn steps(&self, sides: [Side; 2], len: usize) -> Vec<Step> {
        if self.edits > 0 {
            let strings = self.strings(sides, self.rooms_for_edits(sides));
            return strings.alignment(self.edits);
        }
        let (mut steps, mut done) = (Vec::new(), 0);
        while done < len {
            let equal = self.jump(sides, [done; 2], len - done);
            steps.push(Step::Equal(equal));
            steps.extend((done + equal < len).then_some(Step::Substitution));
            done += equal + 1;
        }
        steps
    }

    fn reason(&self, sides: [Side; 2], done: [isize; 2], base: Base) -> String {
        let mut next = Vec::new();
        for (k, side) in sides.into_iter().enumerate() {
            let Some(position) = self.position(side, done[k]) else {
                let edge = if side.leftwards { "start" } else { "end" };
                let name = self.name(side.position, base);
                return format!("the record of {name} is at its {edge}");
            };
            let (letter, name) = (self.letter(k, position), self.name(position, base));
            let description = format!("{} at {name}", letter.escape_ascii());
            if self.acgt_only && !is_base(letter) {
                return format!("{description} is not a base");
            }
            next.push(description);
        }
        let spent = match (self.mismatches, self.edits) {
            (0, 0) => "",
            (_, 0) => ", and no mismatch is left",
            _ => ", and no edit is left",
        };
        format!("{} differs from {}{spent}", next[0], next[1])
    }

    /// One character for each offset along side `k`: a space outside its record, and a dot for a
    /// byte that is not printable ASCII.
    fn letters(&self, sides: [Side; 2], k: usize, offsets: &Range<isize>) -> String {
        let shown = |offset| match self.position(sides[k], offset).map(|it| self.letter(k, it)) {
            Some(letter @ b' '..=b'~') => char::from(letter),
            Some(_) => '.',
            None => ' ',
        };
        offsets.clone().map(shown).collect()
    }

    /// The position so far along a side, if it is in the record.
    fn position(&self, side: Side, offset: isize) -> Option<usize> {
        let signed = if side.leftwards { -offset } else { offset };
        let position = side.position.checked_add_signed(signed)?;
        let record = self.text.record_around(side.position);
        (side.room > 0 && record.contains(&position)).then_some(position)
    }

    fn letter(&self, side: usize, position: usize) -> u8 {
        let letter = self.text.get(position).unwrap_or(0);
        match (side, self.strand) {
            (1, Strand::Reverse) => self.text.alphabet().complement(letter),
            _ => letter,
        }
    }

    fn name(&self, position: usize, base: Base) -> String {
        let (number, offset) = self.text.records.locate(position);
        let name = self.text.records.get(number).name.chars();
        let name = String::from_iter(name.map(|it| if it.is_control() { '\u{fffd}' } else { it }));
        format!("{name}:{}", offset + usize::from(base == Base::One))
    }
}

/// The letters of the first side, the marks, and the letters of the second, all in ASCII.
#[derive(Default)]
struct Rows([String; 3]);

impl Rows {
    fn add(&mut self, [first, second]: [String; 2], mark: char) {
        self.0[0] += &first;
        self.0[1].extend(iter::repeat_n(mark, first.len()));
        self.0[2] += &second;
    }

    fn lines(&self, [first, second]: [String; 2]) -> String {
        let width = first.chars().count().max(second.chars().count());
        let (mut lines, mut labels) = (String::new(), [&first[..], "", &second[..]]);
        let len = self
            .0
            .iter()
            .map(|row| row.trim_end().len())
            .max()
            .unwrap_or(0);
        let mut start = 0;
        while start < len {
            let mut end = len.min(start + WIDTH);
            // A count of letters left out has no marks. It is not cut in two.
            let is_in_count = |at: usize| {
                let [letters, marks] = [0, 1].map(|row| self.0[row].as_bytes()[at]);
                marks == b' ' && matches!(letters, b'.' | b'0'..=b'9')
            };
            while end < len.min(start + WIDTH + CONTEXT) && is_in_count(end) {
                end += 1;
            }
            lines += if start > 0 { "\n" } else { "" };
            for (label, row) in iter::zip(labels, &self.0) {
                let padding = " ".repeat(width - label.chars().count());
                lines += format!("{label}{padding}  {}", &row[start..end]).trim_end();
                lines += "\n";
            }
            (start, labels) = (end, [""; 3]);
        }
        lines
    }
}
