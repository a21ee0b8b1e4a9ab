use std::path::{Path, PathBuf};
use std::{fs, thread};

use fastrand::Rng;
use text_index::bounded::Plan;
use text_index::{Builder, Error, Text};

use crate::bounded::file_of;
use crate::texts;

fn strains(seed: u64) -> Text {
    texts::strains(&mut Rng::with_seed(seed), 4, 3000)
}

fn sort_all(plan: &Plan) {
    for bucket in (0..plan.buckets()).rev() {
        plan.sort_bucket(bucket, &Builder::new()).unwrap();
    }
}

fn assembled(plan: &Plan) -> Result<Vec<u8>, Error> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("index");
    plan.assemble(&path, &Builder::new())?;
    Ok(fs::read(path).unwrap())
}

/// The buckets in order, then the plan.
fn files(directory: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(directory)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
}

#[test]
fn workers_that_all_sort_every_bucket_at_once_give_the_in_memory_file() {
    for (text, narrow) in [
        (strains(1), usize::MAX),
        (strains(2), 100),
        (Text::from_bytes(""), 1),
    ] {
        let scratch = tempfile::tempdir().unwrap();
        let directory = scratch.path().join("work");
        let options = Builder::new().lower_thresholds(usize::MAX, narrow);
        let plan = Plan::create(text.clone(), &directory, 9, &options).unwrap();
        assert_eq!(plan.buckets(), text.len().clamp(1, 9));
        thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| sort_all(&Plan::open(&directory).unwrap()));
            }
        });
        assert_eq!(files(&directory).len(), plan.buckets() + 1);
        assert!(assembled(&plan).unwrap() == file_of(&options, &text));
        plan.remove().unwrap();
        assert!(!directory.exists());
    }
}

#[test]
fn buckets_are_even_whatever_the_text() {
    for (name, text) in texts::hard(60_000) {
        let directory = tempfile::tempdir().unwrap();
        let mean = 8.0 * text.len() as f64 / 4.0;
        sort_all(&Plan::create(text, &directory, 4, &Builder::new()).unwrap());
        for path in &files(directory.path())[..4] {
            let ratio = fs::metadata(path).unwrap().len() as f64 / mean;
            assert!((0.9..1.1).contains(&ratio), "{name}: {ratio}");
        }
    }
}

#[test]
fn a_missing_short_misplaced_or_damaged_bucket_is_found_and_sorted_again() {
    let directory = tempfile::tempdir().unwrap();
    let plan = Plan::create(strains(3), &directory, 6, &Builder::new()).unwrap();
    sort_all(&plan);
    let (expected, paths) = (assembled(&plan).unwrap(), files(directory.path()));

    fs::remove_file(&paths[1]).unwrap();
    fs::write(&paths[2], &fs::read(&paths[2]).unwrap()[..1000]).unwrap();
    fs::copy(&paths[0], &paths[4]).unwrap();
    let error = assembled(&plan).unwrap_err();
    assert!(
        matches!(&error, Error::BucketsNotSorted { missing, .. } if missing == &[1, 2, 4]),
        "{error}"
    );
    sort_all(&plan);

    // In the suffix array, and in the LCP array.
    for place in [1, 3] {
        let mut bytes = fs::read(&paths[5]).unwrap();
        let middle = bytes.len() * place / 4;
        bytes[middle] ^= 1;
        fs::write(&paths[5], bytes).unwrap();
        assert!(!plan.is_sorted(5).unwrap());
        let error = assembled(&plan).unwrap_err();
        assert!(
            matches!(&error, Error::DamagedWorkFile { path } if path == &paths[5]),
            "{error}"
        );
        sort_all(&plan);
        assert!(assembled(&plan).unwrap() == expected);
    }
}

#[test]
fn planning_again_keeps_only_the_buckets_of_the_same_plan() {
    let directory = tempfile::tempdir().unwrap();
    let create = |seed| Plan::create(strains(seed), &directory, 3, &Builder::new()).unwrap();
    sort_all(&create(4));
    assert!(create(4).is_sorted(2).unwrap());

    fs::write(
        directory.path().join(".lce-partial-of-another-host.bucket"),
        "half a bucket",
    )
    .unwrap();
    fs::write(directory.path().join("notes"), "not ours").unwrap();
    let other = create(5);
    assert!(!other.is_sorted(2).unwrap());
    assert_eq!(files(directory.path()).len(), 3);
    other.remove().unwrap();
    assert_eq!(files(directory.path()), [directory.path().join("notes")]);
}

#[test]
fn wrong_calls_are_errors() {
    let directory = tempfile::tempdir().unwrap();
    assert!(matches!(Plan::open(&directory), Err(Error::Io { .. })));
    let plan = Plan::create(strains(6), &directory, 2, &Builder::new()).unwrap();
    let beyond = plan.sort_bucket(2, &Builder::new());
    assert!(matches!(
        beyond,
        Err(Error::NoSuchBucket {
            bucket: 2,
            buckets: 2
        })
    ));
    let starved = plan.sort_bucket(1, &Builder::new().memory(1000));
    assert!(matches!(starved, Err(Error::NotEnoughMemory { .. })));

    drop(plan);
    let path = directory.path().join("plan");
    let mut bytes = fs::read(&path).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    fs::write(path, bytes).unwrap();
    assert!(matches!(Plan::open(&directory), Err(Error::Format { .. })));
}
