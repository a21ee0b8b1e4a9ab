//! A program written against `text-index` 0.1.0. It never changes.

#![allow(
    deprecated,
    clippy::all,
    reason = "this program cannot follow later advice"
)]

#[macro_use]
mod traits;
mod text_index_errors;
mod text_index_input;

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, RwLock};
use std::{fs, io};

use text_index::bounded::Plan;
use text_index::input::{
    Base, Format, Input, InputError, PairReader, PatternBatch, PatternReader, PositionError,
    Problem, Reader, Warning, WarningKind, parse_position, parse_region,
};
use text_index::{
    Array, Builder, Error, FormatError, IndexFile, Lcp, Progress, Record, Records, Result, Section,
    Sorter, Source, Stage, Text, TextIndex, common_prefix, remove_temporary_files,
};
use traits::Auto;

const GENOME: &[u8] = include_bytes!("data/genome.fa");

/// Shared by the tests that write indexes, since one test removes the process's temporary files.
static WRITING: RwLock<()> = RwLock::new(());

fn genome() -> Text {
    Reader::new().read_from("genome.fa", GENOME).unwrap().text
}

fn two_records() -> Text {
    Text::from_records([("a", "ACGT"), ("b", "ACG")]).unwrap()
}

fn answers_as_a_scan(index: &TextIndex) {
    let text: Cow<[u8]> = index.extract(0..index.len());
    let scan = |(i, j): (usize, usize)| {
        let letters = text[i..].iter().zip(&text[j..]);
        letters.take_while(|&(a, b)| a == b && *a != 0).count()
    };
    let pairs: Vec<_> = (0..text.len())
        .flat_map(|i| (0..text.len()).map(move |j| (i, j)))
        .collect();
    let expected: Vec<_> = pairs.iter().copied().map(scan).collect();
    assert!(
        pairs
            .iter()
            .map(|&(i, j)| index.lce(i, j))
            .eq(expected.clone())
    );
    for batch in [TextIndex::lce_batch, TextIndex::par_lce_batch] {
        let mut lengths = vec![0; pairs.len()];
        batch(index, &pairs, &mut lengths);
        assert!(lengths == expected);
    }
}

#[test]
fn queries_and_arrays() -> Result<()> {
    let index = TextIndex::from_bytes("banana")?;
    answers_as_a_scan(&index);
    assert_eq!((index.len(), index.is_empty()), (6, false));
    assert!(!index.is_compact() && !index.is_upper_cased());
    assert!(index.sources().is_empty() && index.file().is_none());
    assert_eq!(index.text()?, b"banana");
    assert_eq!((index.try_lce(1, 3)?, index.lce_by_formula(1, 3)?), (3, 3));
    assert_eq!(common_prefix(b"anana", b"ana"), 3);

    let sa: Array = index.sa()?;
    assert_eq!(sa.to_vec(), [5, 3, 1, 0, 4, 2]);
    assert_eq!(index.rank()?.to_vec(), [3, 2, 5, 1, 4, 0]);
    assert_eq!((sa.len(), sa.is_empty(), sa.get(1)), (6, false, 3));
    assert!(sa.slice(1..3).iter().rev().eq([1, 3]));
    assert_eq!(sa.iter().clone().len(), 6);
    assert_eq!(
        (sa.as_u32(), sa.as_u64()),
        (Some(&[5, 3, 1, 0, 4, 2][..]), None)
    );
    assert_ne!(sa, index.rank()?);
    sa.prefetch(0);

    let lcp: Lcp = index.lcp()?;
    assert_eq!(lcp.values().to_vec(), [0, 1, 3, 0, 0, 2]);
    assert_eq!(
        (lcp.get(2), lcp.argmin(1..), lcp.min(1..3)),
        (3, Some(3), Some(1))
    );
    assert_eq!((lcp.between(2, 0), lcp.between(2, 2)), (Some(1), None));
    let table = rmq_core::SparseTable::new(lcp.values().to_vec());
    assert_eq!(index.lce_with(&table, 1, 3)?, 3);
    Ok(())
}

#[test]
fn texts_and_records() {
    let text = two_records();
    assert_eq!(text.as_bytes(), b"ACGT\0ACG");
    assert_eq!(
        (text.len(), text.is_empty(), text.is_upper_cased()),
        (8, false, false)
    );
    assert_eq!(
        Text::from_bytes(vec![1, 0, 2]).records().get(0).name,
        "text"
    );

    let records: &Records = text.records();
    assert_eq!(
        (records.len(), records.text_len(), records.letters()),
        (2, 8, 7)
    );
    let record: Record = records.get(1);
    assert_eq!((record.name, record.start, record.len), ("b", 5, 3));
    assert_eq!(
        (record.end(), record.range(), records.range(0)),
        (8, 5..8, 0..4)
    );
    assert_eq!((records.locate(6), records.locate(4)), ((1, 1), (0, 4)));
    assert!(
        records
            .iter()
            .clone()
            .rev()
            .map(|record| record.name)
            .eq(["b", "a"])
    );
    assert_eq!(records.iter().len(), 2);
    assert!(records.named("b").clone().eq([1]));
    assert_eq!(
        Builder::new().build(text.clone()).unwrap().records(),
        records
    );
}

#[test]
fn builders() -> Result<()> {
    let _writing = WRITING.read();
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("genome.lce");
    for sorter in [Sorter::Libsais, Sorter::SuffixArray, Sorter::default()] {
        answers_as_a_scan(
            &Builder::default()
                .sorter(sorter)
                .threads(2)
                .build(genome())?,
        );
    }
    let compact = Builder::new().compact(true).build(genome())?;
    answers_as_a_scan(&compact);
    assert!(compact.is_compact() && matches!(compact.sa(), Err(Error::NeedsFullIndex)));

    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = reports.clone();
    let builder = Builder::new().memory(64 << 30).tmp_dir(directory.path());
    let builder = builder
        .compact(false)
        .on_progress(move |progress: Progress| {
            heard
                .lock()
                .unwrap()
                .push((progress.stage, progress.done, progress.total));
            ControlFlow::Continue(())
        });
    assert_eq!(builder.bounded_memory(&genome()), None::<u64>);
    builder.check_output(&path)?;
    answers_as_a_scan(&builder.build_file(genome(), &path)?);
    let reports: Vec<(Stage, u64, u64)> = reports.lock().unwrap().clone();
    assert!(!reports.is_empty() && reports.iter().all(|(_, done, total)| done <= total));

    let stopped = Builder::new().on_progress(|_| ControlFlow::Break(()));
    assert!(matches!(stopped.build(genome()), Err(Error::Cancelled)));
    for stage in [
        Stage::Sample,
        Stage::Sort,
        Stage::Lcp,
        Stage::Assemble,
        Stage::Write,
        Stage::Sync,
    ] {
        assert!(!stage.to_string().is_empty());
    }
    Ok(())
}

#[test]
fn a_plan() -> Result<()> {
    let _writing = WRITING.read();
    let directory = tempfile::tempdir().unwrap();
    let (work, path) = (
        directory.path().join("work"),
        directory.path().join("genome.lce"),
    );
    let options = Builder::new();
    let buckets = Plan::create(genome(), &work, 3, &options)?.buckets();
    let plan = Plan::open(&work)?;
    assert!(buckets >= 3 && plan.directory().ends_with("work"));
    assert!(matches!(
        plan.assemble(&path, &options),
        Err(Error::BucketsNotSorted { .. })
    ));
    assert!(matches!(
        plan.is_sorted(buckets),
        Err(Error::NoSuchBucket { .. })
    ));
    for bucket in 0..buckets {
        assert!(!plan.is_sorted(bucket)?);
        plan.sort_bucket(bucket, &options)?;
        assert!(plan.is_sorted(bucket)?);
    }
    assert_eq!(
        plan.assemble(&path, &options)?.sa()?,
        options.build(genome())?.sa()?
    );
    plan.remove()?;
    assert!(Plan::open(&work).is_err());
    Ok(())
}

#[test]
fn files() -> Result<()> {
    let _alone = WRITING.write();
    let directory = tempfile::tempdir().unwrap();
    let (fasta, path) = (
        directory.path().join("genome.fa"),
        directory.path().join("genome.lce"),
    );
    fs::write(&fasta, GENOME).unwrap();
    TextIndex::from_fasta(&fasta)?.save(&path)?;
    let index = TextIndex::open(&path)?;
    answers_as_a_scan(&index);
    assert!(index.is_upper_cased());

    let file: &IndexFile = index.file().unwrap();
    file.verify()?;
    assert_eq!((file.path(), file.version()), (&*path, 1u32));
    assert_eq!(file.size(), fs::metadata(&path).unwrap().len());
    let sa: &Section = file
        .sections()
        .iter()
        .find(|section| section.name() == "sa")
        .unwrap();
    assert_eq!(
        (sa.width(), sa.size(), sa.checksum()),
        (4usize, 868u64, 0xc632_9993_1a4f_b22c_u64)
    );

    let source: &Source = &index.sources()[0];
    assert_eq!(
        (source.path(), source.size()),
        (fasta.clone(), GENOME.len() as u64)
    );
    assert!(!source.has_changed());
    fs::write(&fasta, ">another\nGATTACA\n".repeat(30)).unwrap();
    assert!(source.has_changed());

    assert!(matches!(
        index.save(&fasta),
        Err(Error::WouldOverwrite { .. })
    ));
    assert!(matches!(
        TextIndex::open(&fasta),
        Err(Error::Format {
            cause: FormatError::NotAnIndex,
            ..
        })
    ));
    assert!(matches!(
        TextIndex::open(directory.path().join("absent")),
        Err(Error::Io { .. })
    ));
    remove_temporary_files();
    assert!(path.exists());
    Ok(())
}

const _: fn() = || {
    implement!([TextIndex, Text, IndexFile, Input]: Clone + Debug + Send + Sync + Unpin);
    implement!([Builder]: Clone + Debug + Default + Send + Sync + Unpin);
    implement!([Plan]: Debug + Send + Sync + Unpin);
    implement!([Lcp]: Copy + Debug + Send + Sync + Unpin);
    implement!([Reader]: Copy + Debug + Auto);
    implement!([Array, Record, Progress, Stage, Sorter]: Copy + Debug + Eq + Auto);
    implement!([Records]: Clone + Debug + Eq + Send + Sync + Unpin);
    implement!([Source]: Clone + Debug + Eq + Auto);
    implement!([Section, PatternBatch]: Clone + Debug + Default + Eq + Auto);
    implement!([Format, Base]: Copy + Debug + Default + Eq + Hash + Auto);
    implement!([Warning, WarningKind]: Clone + Debug + Display + Eq + Auto);
    implement!([PairReader, PatternReader]: Debug + Send + Unpin);
    implement!([Error, InputError]: std::error::Error + Send + Sync + Unpin + 'static);
    implement!([FormatError, Problem, PositionError]: std::error::Error + Clone + Eq + Auto);
};

#[test]
fn serde_forms() {
    /// `json` reads as a `T`, which is written the same way.
    #[track_caller]
    fn read<T: serde::Serialize + serde::de::DeserializeOwned>(json: &str) -> T {
        let value = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::to_string(&value).unwrap(), json);
        value
    }
    let records = "[[[97],4],[[98],3]]";
    assert_eq!(&read::<Records>(records), two_records().records());
    let text: Text = read(&format!("[{records},false,[],[65,67,71,84,0,65,67,71]]"));
    assert_eq!(text.as_bytes(), two_records().as_bytes());
    let record = serde_json::to_value(text.records().get(1)).unwrap();
    assert!(record["name"] == "b" && record["start"] == 5 && record["len"] == 3);
    assert_eq!(
        read::<Source>(r#"{"path":[47,120],"size":7,"modified":0}"#).size(),
        7
    );
    assert_eq!(read::<Section>(r#"{"name":[115,97,0,0,0,0,0,0,0,0,0,0,0,0,0,0],"width":4,"offset":64,"size":8,"checksum":1}"#).name(), "sa");

    // A binary format keeps a variant's number and not its name.
    for (sorter, name, number) in [
        (Sorter::Libsais, r#""Libsais""#, 0),
        (Sorter::SuffixArray, r#""SuffixArray""#, 1),
    ] {
        assert_eq!(read::<Sorter>(name), sorter);
        assert_eq!(
            bincode::serde::encode_to_vec(sorter, bincode::config::standard()).unwrap(),
            [number]
        );
    }

    // An index travels as its file, in 64-bit words.
    let (words, _) = include_bytes!("../golden/v1-full.lce").as_chunks();
    let words: Vec<_> = words.iter().map(|&word| u64::from_le_bytes(word)).collect();
    let index: TextIndex = serde_json::from_value(words.into()).unwrap();
    let again: TextIndex = serde_json::from_value(serde_json::to_value(&index).unwrap()).unwrap();
    assert!(!index.is_empty() && again.sa().unwrap() == index.sa().unwrap());
}

#[cfg(feature = "bio")]
#[test]
fn the_bridge_to_bio() {
    use bio::data_structures::suffix_array::SuffixArray;

    let record = bio::io::fasta::Record::with_attrs("a", None, b"gattaca$");
    let text = Text::from_bio([&record]).unwrap();
    assert!(text.as_bytes().starts_with(b"GATTACA$") && text.is_upper_cased());
    assert_eq!(text.records().get(0).name, "a");

    let index = TextIndex::from_bytes("banana$").unwrap();
    let sa = index.sa().unwrap();
    assert_eq!(
        (SuffixArray::get(&sa, 1), SuffixArray::get(&sa, 7)),
        (Some(5), None)
    );
    assert_eq!(
        (SuffixArray::len(&sa), SuffixArray::is_empty(&sa)),
        (7, false)
    );
}
