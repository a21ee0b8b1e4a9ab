use std::fs;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use text_index::{Builder, Error, Sorter, Stage, Text};

use crate::texts;

/// The bytes of the file that `builder` makes.
pub fn file_of(builder: &Builder, text: &Text) -> Vec<u8> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("index");
    builder.build_file(text.clone(), &path).unwrap();
    assert_eq!(
        fs::read_dir(&directory).unwrap().count(),
        1,
        "a temporary is left"
    );
    fs::read(path).unwrap()
}

/// The bytes of the file of an index that `builder` makes in memory, with no streaming.
fn file_from_memory(builder: &Builder, text: &Text) -> Vec<u8> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("index");
    builder.build(text.clone()).unwrap().save(&path).unwrap();
    fs::read(path).unwrap()
}

#[test]
fn every_tiny_text_gives_the_plainly_sorted_suffixes() {
    let (directory, builders) = (tempfile::tempdir().unwrap(), texts::builders());
    for (k, text) in texts::all(b"AN|", 4)
        .chain(texts::all(b"AT", 6))
        .enumerate()
    {
        let builder = builders[k % 2].clone().force_buckets(1 + k % 5);
        let index = builder
            .build_file(text.clone(), directory.path().join("index"))
            .unwrap();
        let bytes = text.as_bytes();
        let mut sa: Vec<_> = (0..bytes.len()).collect();
        sa.sort_by_key(|&start| &bytes[start..]);
        assert_eq!(index.sa().unwrap().to_vec(), sa, "{bytes:?}");
        let expected = Builder::new().build(text).unwrap();
        assert_eq!(index.rank().unwrap(), expected.rank().unwrap());
        assert_eq!(
            index.lcp().unwrap().values(),
            expected.lcp().unwrap().values()
        );
    }
}

#[test]
fn hard_texts_give_the_file_of_the_in_memory_build() {
    for (name, text) in texts::hard(12_000) {
        let expected = file_from_memory(&Builder::new(), &text);
        for &sorter in Sorter::ALL {
            let found = file_of(&Builder::new().sorter(sorter), &text);
            assert!(found == expected, "{name} by {sorter}");
        }
        for (builder, buckets) in texts::builders().into_iter().zip([1, 40, 3, 7]) {
            let found = file_of(&builder.force_buckets(buckets), &text);
            assert!(found == expected, "{name} in {buckets} buckets");
        }
    }
}

#[test]
fn groups_too_large_for_scratch_space_are_sorted_too() {
    for (name, text) in texts::hard(150_000).into_iter().step_by(3) {
        let found = file_of(&Builder::new().force_buckets(1).threads(3), &text);
        assert!(found == file_from_memory(&Builder::new(), &text), "{name}");
    }
}

#[test]
fn every_width_gives_the_file_of_the_in_memory_build() {
    let text = texts::strains(&mut Rng::with_seed(1), 4, 1000);
    let mut sizes = Vec::new();
    for narrow in [text.len(), text.len() - 1, 900] {
        let builder = Builder::new().lower_thresholds(usize::MAX, narrow);
        let expected = file_from_memory(&builder, &text);
        assert!(file_of(&builder, &text) == expected, "{narrow}");
        assert!(
            file_of(&builder.force_buckets(3), &text) == expected,
            "{narrow}"
        );
        sizes.push(expected.len() / text.len());
    }
    assert_eq!([sizes[1] - sizes[0], sizes[2] - sizes[1]], [8, 4]);
}

#[test]
fn the_budget_that_a_refusal_names_is_enough() {
    let text = texts::strains(&mut Rng::with_seed(2), 4, 250_000);
    let directory = tempfile::tempdir().unwrap();
    let refused = Builder::new()
        .memory(1 << 20)
        .build_file(text.clone(), directory.path().join("index"));
    let Err(Error::NotEnoughMemory { needed, .. }) = refused else {
        panic!("{refused:?}");
    };
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 0);

    let builder = Builder::new().memory(needed);
    assert_eq!(builder.bounded_memory(&text), Some(needed));
    assert!(file_of(&builder, &text) == file_from_memory(&Builder::new(), &text));
    assert!(matches!(
        builder.build(text.clone()),
        Err(Error::NotEnoughMemory { .. })
    ));
    assert_eq!(Builder::new().memory(100 << 20).bounded_memory(&text), None);
}

#[test]
fn every_stage_reports_to_its_end_and_can_be_cancelled() {
    let text = texts::strains(&mut Rng::with_seed(3), 4, 5000);
    let finished = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&finished);
    let builder = Builder::new()
        .force_buckets(4)
        .on_progress(move |progress| {
            if progress.done == progress.total {
                log.lock().unwrap().push(progress.stage);
            }
            ControlFlow::Continue(())
        });
    file_of(&builder, &text);
    let mut stages = finished.lock().unwrap().clone();
    stages.dedup();
    assert_eq!(
        stages,
        [
            Stage::Sample,
            Stage::Anchors,
            Stage::Write,
            Stage::Sort,
            Stage::Assemble,
            Stage::Sync
        ]
    );

    let directory = tempfile::tempdir().unwrap();
    for stage in stages {
        let builder = builder.clone().on_progress(move |progress| {
            match progress.stage == stage && 2 * progress.done >= progress.total {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        let built = builder.build_file(text.clone(), directory.path().join("index"));
        assert!(matches!(built, Err(Error::Cancelled)), "{stage}: {built:?}");
        assert_eq!(fs::read_dir(&directory).unwrap().count(), 0);
    }
}
