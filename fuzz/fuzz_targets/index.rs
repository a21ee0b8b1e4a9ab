//! A damaged index is refused or answers without a panic, whether opened or deserialized.
//!
//! The input picks a sound file and lists edits to it. The header's checksum is then put right, or hardly
//! an edit to the header would get past it.
#![no_main]

use std::fs;
use std::sync::LazyLock;

use text_index::input::{Base, PairReader, parse_position, parse_region};
use text_index::{Builder, Fm, Found, IndexKind, Records, Text, TextIndex};
use xxhash_rust::xxh3::xxh3_64;

static SCRATCH: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

static SOUND_FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let repeats = "ACGTTGCA".repeat(20);
    let records = [
        ("a", repeats.as_str()),
        ("b", ""),
        ("a", "GGNNAC"),
        ("c", &repeats),
    ];
    let texts = [
        Text::from_bytes(b"banana\0ban$"),
        Text::from_records(records).unwrap(),
    ];
    let path = SCRATCH.path().join("sound.lce");
    let save = |text: &Text, kind| {
        let builder = Builder::new().kind(kind);
        builder.build_file(text.clone(), &path).unwrap();
        fs::read(&path).unwrap()
    };
    let kinds = [IndexKind::Full, IndexKind::Compact, IndexKind::Fm];
    let files = kinds.map(|kind| texts.each_ref().map(|text| save(text, kind)));
    files.concat()
});

fn damage(sound: &[u8], edits: &[u8]) -> Vec<u8> {
    let mut file = sound.to_vec();
    for &[low, high, value] in edits.as_chunks().0 {
        // Half of the edits go to the header, and an eighth fill a whole word.
        let span = if high & 0x80 == 0 { 1200 } else { usize::MAX };
        let at = usize::from(u16::from_le_bytes([low, high & 0x1f])) % span.min(file.len() - 8);
        let len = if high & 0x60 == 0x60 { 8 } else { 1 };
        file[at..at + len].fill(value);
    }
    let header_len = u32::from_le_bytes(*file[12..].first_chunk().unwrap()) as usize;
    if let Some(checksum) = file[24..].get(..header_len).map(xxh3_64) {
        file[16..24].copy_from_slice(&checksum.to_le_bytes());
    }
    file
}

fn ask(index: &TextIndex) {
    let positions: Vec<_> = (0..index.len().min(400)).step_by(8).collect();
    let pairs: Vec<_> = positions
        .iter()
        .copied()
        .zip(positions.iter().copied().rev())
        .collect();
    index.lce_batch(&pairs, &mut vec![0; pairs.len()]);
    for (i, j) in pairs {
        let _ = (index.lce(i, j), index.lce(i, i), index.lce_by_formula(i, j));
    }
    for record in index.records().iter().take(8) {
        index.extract(record.range());
    }
    if let Some(fm) = index.fm() {
        search(fm, index.len());
    }
    look_up(index.records());
    let _ = index.file().map(|file| file.verify());
}

/// Answers may be wrong, but no rank or position may be out of range.
fn search(fm: Fm<'_>, len: usize) {
    let mut answers: Vec<_> = (0..len.min(400)).step_by(8).collect();
    for rank in answers.clone() {
        answers.extend(fm.letter_before(rank).map(|(_, before)| before));
        answers.extend(fm.rank_after(rank));
        answers.extend(fm.lcp_argmin(rank..len));
    }
    let patterns = ["", "an", "banana", "GNNA", &"ACGTTGCA".repeat(20)];
    let mut found = vec![Found::default(); patterns.len()];
    fm.search(&patterns, &mut found);
    answers.extend(found.into_iter().filter_map(|found| match found {
        Found::Ranks(ranks) => ranks.last(),
        Found::At(position) => Some(position),
    }));
    // Each of these panics if it is given a value out of range.
    fm.locate(&mut answers);
    answers.truncate(8);
    fm.rank(&mut answers);
    fm.locate(&mut answers);
}

fn look_up(records: &Records) {
    for text in [
        "a:0", "c:5", "text:1", "nobody:1", "0", "160", "c", "c:1-9", "3-7",
    ] {
        let _ = parse_position(records, text, Base::One).map_err(|error| error.to_string());
        let _ = parse_region(records, text, Base::Zero).map_err(|error| error.to_string());
    }
    let file = b"0 1\n2 9\nc:1 c:2\n4 160\n# Padding, for the fast path.\n";
    let mut reader = PairReader::new("-", &file[..], records, Base::Zero).unwrap();
    let mut pairs = Vec::new();
    while let Ok(true) = reader.read_batch(&mut pairs) {
        assert!(pairs.iter().all(|&(i, j)| i.max(j) < records.text_len()));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&which, edits)) = data.split_first() else {
        return;
    };
    let encoding = bincode::config::legacy();
    let file = damage(&SOUND_FILES[usize::from(which) % SOUND_FILES.len()], edits);
    let path = SCRATCH.path().join("damaged.lce");
    let _ = fs::remove_file(&path);
    fs::write(&path, &file).unwrap();
    if let Ok(index) = TextIndex::open(&path) {
        ask(&index);
    }

    let serialized = [&(file.len() as u64 / 8).to_le_bytes(), &file[..]].concat();
    for bytes in [&serialized, data] {
        if let Ok((index, _)) = bincode::serde::decode_from_slice(bytes, encoding) {
            ask(&index);
        }
    }
    let encoding = bincode::config::standard();
    if let Ok((records, _)) = bincode::serde::decode_from_slice(data, encoding) {
        look_up(&records);
    }
    if let Ok((text, _)) = bincode::serde::decode_from_slice::<Text, _>(data, encoding) {
        look_up(text.records());
    }
});
