//! The bounded build as separate steps that meet in a work directory.

use std::fs;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::bucket_file::BucketFile;
use super::inversion::{least_memory, write_ranks};
use crate::build::assembly::Assembly;
use crate::build::buckets::Buckets;
use crate::file::{Destination, IndexKind, Writer};
use crate::index::Arrays;
use crate::kinds::compact::Compact;
use crate::kinds::fm::FmBuilder;
use crate::kinds::full::Full;
use crate::storage::widths::{Thresholds, with_widths};
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::system::limits::{check_disk, check_memory};
use crate::system::mapping::Paging;
use crate::system::pages::Pages;
use crate::system::temporary::{remove_abandoned, remove_marked};
use crate::text::About;
use crate::{Builder, Error, FormatError, IndexFile, Result, Section, Stage, Text, TextIndex};

const PLAN_FILE: &str = "plan";
const BUCKET_PREFIX: &str = "bucket-";

const SPLITTERS: &str = "plan.splitters";
const NARROW: &str = "plan.narrow";

/// A full or fm index to be built bucket by bucket, by any processes that see one work directory.
///
/// The directory holds the file `plan`, a compact index with the buckets' bounds, and a file for
/// each sorted bucket: 8.5 bytes a base in the end. Each appears whole or not at all, so any step
/// may be killed, repeated, or run twice at once. What a killed step leaves, the next one removes.
///
/// Every step takes its threads, its memory budget and its progress listener from a [`Builder`].
/// The directory is for one release of this crate, and is no format to keep.
pub struct Plan {
    directory: PathBuf,
    about: About,
    buckets: Buckets,
    /// Of the process that made the plan, so that all write arrays of one width.
    thresholds: Thresholds,
    /// Of all the plan's sections.
    checksums: Vec<u64>,
}

impl Plan {
    /// Divides the suffixes of `text` into buckets of about one size, and writes the plan to
    /// `directory`, which is made if need be.
    ///
    /// There are as many buckets as the memory budget calls for, and at least `min_buckets`, up to
    /// 16,384 and to the length of the text. If the same plan was made there before, the buckets
    /// sorted for it are kept; those of any other plan are removed.
    ///
    /// # Errors
    /// If memory or disk is short, the directory cannot be written, or the step is cancelled.
    pub fn create(
        text: Text,
        directory: impl AsRef<Path>,
        min_buckets: usize,
        options: &Builder,
    ) -> Result<Self> {
        let directory = directory.as_ref();
        fs::create_dir_all(directory).map_err(Error::io("create", directory))?;
        let path = directory.join(PLAN_FILE);
        let destination = Destination::new(&path)?;
        let (records, held) = (text.records().clone(), text.len());
        options.within_budget(&records, held, |budget| {
            let Text { bytes, about } = text;
            let index = options.compact_index(bytes, &records, budget)?;
            let buckets = Buckets::to_share(index, min_buckets, budget)?;
            let size = (buckets.index.size() + records.size()) as u64;
            check_disk(directory, size)?;
            let meter = options.monitor.start(Stage::Write, size)?;
            let mut writer =
                Writer::new(destination.file(), &path, IndexKind::Compact, &about, meter)?;
            buckets.index.write(&mut writer)?;
            writer.section(SPLITTERS, &buckets.splitters)?;
            writer.section(NARROW, &[options.thresholds.narrow as u64])?;
            writer.finish().map(drop)
        })?;
        destination.commit()?;

        let plan = Self::open(directory)?;
        plan.remove_buckets(|bucket| Ok(plan.bucket_file(bucket)?.is_none()))?;
        Ok(plan)
    }

    /// Maps the plan in `directory` and checks it against its checksums.
    ///
    /// # Errors
    /// If there is no plan, or it is damaged.
    pub fn open(directory: impl AsRef<Path>) -> Result<Self> {
        let directory = directory.as_ref();
        let path = directory.join(PLAN_FILE);
        let file = IndexFile::open(&path, Paging::Ahead)?;
        // Sorting, unlike a query, relies on comparisons that agree with each other.
        file.verify()?;
        let directory = std::path::absolute(directory).map_err(Error::io("open", directory))?;
        Self::read(&file, directory).map_err(|cause| Error::Format { path, cause })
    }

    fn read(file: &IndexFile, directory: PathBuf) -> Result<Self, FormatError> {
        let about = file.about()?;
        let splitters = file.section(SPLITTERS)?;
        let index = Compact::read(file, &about.records)?;
        let narrow = file.section_of_len::<u64>(NARROW, 1)?[0] as usize;
        Ok(Self {
            directory,
            about,
            buckets: Buckets {
                index,
                splitters,
                anchors: None,
            },
            thresholds: Thresholds {
                narrow,
                ..Thresholds::default()
            },
            checksums: file.sections().iter().map(Section::checksum).collect(),
        })
    }

    /// The work directory, as an absolute path.
    pub fn directory(&self) -> &Path {
        &self.directory
    }

    /// The number of buckets. They are numbered from 0.
    pub fn buckets(&self) -> usize {
        self.buckets.len()
    }

    /// Whether this bucket has been sorted, and its file is still sound. Reads the whole file.
    ///
    /// # Errors
    /// If there is no such bucket, or its file is there and cannot be read.
    pub fn is_sorted(&self, bucket: usize) -> Result<bool> {
        let buckets = self.buckets();
        if bucket >= buckets {
            return Err(Error::NoSuchBucket { bucket, buckets });
        }
        self.bucket_file(bucket)?
            .map_or(Ok(false), |file| file.is_sound())
    }

    /// Sorts one bucket into its file, unless it [is sorted](Self::is_sorted) already.
    ///
    /// # Errors
    /// If there is no such bucket, memory or disk is short, or the step is cancelled.
    pub fn sort_bucket(&self, bucket: usize, options: &Builder) -> Result<()> {
        if self.is_sorted(bucket)? {
            return Ok(());
        }
        options.within_budget(&self.about.records, 0, |budget| {
            let needed = self.buckets.memory_to_sort();
            match options.memory {
                Some(_) => budget.check(needed)?,
                None => check_memory(needed as u64, self.buckets.index.size() as u64)?,
            }
            let meter = options
                .monitor
                .start(Stage::Sort, self.buckets.mean_size() as u64)?;
            let (path, id) = (self.bucket_path(bucket), self.bucket_id(bucket));
            with_widths!(
                self.about.records.widths(self.thresholds),
                BucketFile::write(&self.directory, &path, id, &self.buckets, bucket, &meter)
            )
        })
    }

    /// Joins the sorted buckets into an index at `path`, saved as [`TextIndex::save`] does, and
    /// opens it. The index is a full one unless the [kind](Builder::kind) in `options` is fm. The
    /// work directory stays as it is.
    ///
    /// # Errors
    /// [`Error::BucketsNotSorted`] before any work, [`Error::DamagedWorkFile`] if a bucket's file
    /// fails its checksum, or as for [`Builder::build_file`]. After either of the first two, sort
    /// the buckets again and retry.
    pub fn assemble(&self, path: impl AsRef<Path>, options: &Builder) -> Result<TextIndex> {
        let (path, records) = (path.as_ref(), &self.about.records);
        let (mut files, mut missing) = (Vec::new(), Vec::new());
        for bucket in 0..self.buckets() {
            match self.bucket_file(bucket)? {
                Some(file) => files.push(file),
                None => missing.push(bucket),
            }
        }
        if !missing.is_empty() {
            let directory = self.directory.clone();
            return Err(Error::BucketsNotSorted { directory, missing });
        }

        let destination = Destination::new(path)?;
        let widths = records.widths(self.thresholds);
        if options.kind == IndexKind::Fm {
            let index = options.within_budget(records, 0, |budget| {
                with_widths!(
                    widths,
                    Self::fold_as(self, &files, &destination, options, budget)
                )
            })?;
            let file = index.save_to(destination, path, &options.monitor)?;
            return TextIndex::just_saved(&file, path);
        }
        check_disk(
            destination.directory(),
            Full::size(records, self.thresholds),
        )?;
        options.within_budget(records, 0, |budget| {
            with_widths!(
                widths,
                Self::assemble_as(self, &files, &destination, path, options, budget)
            )
        })?;
        options.monitor.start(Stage::Sync, 0)?;
        TextIndex::just_saved(&destination.commit()?, path)
    }

    fn assemble_as<W: Word, L: Word>(
        &self,
        files: &[BucketFile],
        destination: &Destination,
        path: &Path,
        options: &Builder,
        budget: Budget,
    ) -> Result<()> {
        let index = &self.buckets.index;
        let len = index.text.len();
        self.check_total::<W, L>(files)?;
        // The plan stays mapped.
        let budget = budget.less(index.size());
        budget.check(least_memory::<W>(len).max(Assembly::<W, L>::memory(len)))?;
        let (file, monitor) = (destination.file(), &options.monitor);
        let meter = monitor.start(Stage::Write, 2 * len as u64)?;
        let mut assembly = Assembly::<W, L>::start(file, path, &self.about, &index.text, &meter)?;
        for file in files {
            file.read(|positions, lcp| {
                assembly.extend_lcp(lcp)?;
                assembly.extend_sa(positions)?;
                meter.advance(positions.len())
            })?;
        }
        write_ranks(assembly.into_ranks()?, Pages::zeroed(0)?, budget, monitor)
    }

    /// Makes the fm index in memory.
    fn fold_as<W: Word, L: Word>(
        &self,
        files: &[BucketFile],
        destination: &Destination,
        options: &Builder,
        budget: Budget,
    ) -> Result<TextIndex> {
        self.check_total::<W, L>(files)?;
        let compact = &self.buckets.index;
        let mut builder = FmBuilder::new(compact.clone())?;
        let size = compact.size() + builder.size();
        budget.check(size)?;
        check_disk(destination.directory(), size as u64)?;
        let meter = options
            .monitor
            .start(Stage::Assemble, compact.text.len() as u64)?;
        for file in files {
            // Positions are used as they are read, so damage must be found before.
            file.verify()?;
            file.read::<W, L>(|positions, lcp| {
                builder.push(positions, lcp);
                meter.advance(positions.len())
            })?;
        }
        let index = builder.finish(self.thresholds)?;
        Ok(TextIndex::new(self.about.clone(), Arrays::fm(index)))
    }

    /// Fails unless the files hold as many suffixes as the text has.
    fn check_total<W: Word, L: Word>(&self, files: &[BucketFile]) -> Result<()> {
        let len = self.buckets.index.text.len();
        if files.iter().map(BucketFile::len::<W, L>).sum::<usize>() != len {
            let path = self.directory.clone();
            return Err(Error::DamagedWorkFile { path });
        }
        Ok(())
    }

    /// Removes the plan's files, and then the directory if nothing else is in it.
    ///
    /// # Errors
    /// If one of the files is there and cannot be removed.
    pub fn remove(self) -> Result<()> {
        self.remove_buckets(|_| Ok(true))?;
        let directory = self.directory.clone();
        // Some systems keep a file for as long as it is mapped.
        drop(self);
        remove_file(&directory.join(PLAN_FILE))?;
        remove_abandoned(&directory);
        remove_marked(&directory, super::bucket_file::UNFINISHED);
        let _ = fs::remove_dir(directory);
        Ok(())
    }

    fn remove_buckets(&self, is_unwanted: impl Fn(usize) -> Result<bool>) -> Result<()> {
        for entry in fs::read_dir(&self.directory)
            .into_iter()
            .flatten()
            .flatten()
        {
            let name = entry.file_name();
            let number = name
                .to_str()
                .and_then(|name| name.strip_prefix(BUCKET_PREFIX));
            if let Some(bucket) = number.and_then(|number| number.parse().ok())
                && is_unwanted(bucket)?
            {
                remove_file(&self.bucket_path(bucket))?;
            }
        }
        Ok(())
    }

    fn bucket_file(&self, bucket: usize) -> Result<Option<BucketFile>> {
        BucketFile::open(&self.bucket_path(bucket), self.bucket_id(bucket))
    }

    fn bucket_path(&self, bucket: usize) -> PathBuf {
        self.directory.join(format!("{BUCKET_PREFIX}{bucket:05}"))
    }

    fn bucket_id(&self, bucket: usize) -> u64 {
        xxh3_64_with_seed(bytemuck::cast_slice(&self.checksums), bucket as u64)
    }
}

/// A file that is gone already is no error.
fn remove_file(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result.map_err(Error::io("remove", path)),
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("directory", &self.directory)
            .field("buckets", &self.buckets())
            .finish_non_exhaustive()
    }
}
