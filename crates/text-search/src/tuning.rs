//! The thresholds that decide a search's speed and memory, and never its answer.

/// Matches of this many letters can be found in a compact index.
pub(crate) const LONG_MATCH: usize = 50;

/// Tests run every search with the shipped values and with tiny ones, which reach every path.
#[derive(Debug)]
pub(crate) struct Tuning {
    /// The letters that are read at a time in a pass over the text.
    pub(crate) block: usize,
    /// The positions that one thread takes at a time in a pass over the text.
    pub(crate) chunk: usize,
    /// The ranks or positions that are looked up together, so that their cache misses overlap.
    pub(crate) batch: usize,
    /// Comparing this many letters directly costs about as much as one jump through the index.
    pub(crate) jump: usize,
    /// The same, where letters are compared one at a time.
    pub(crate) direct: usize,
    /// The least distance in rank between the samples of a prefix table.
    pub(crate) prefix_stride: usize,
    /// The ranks in a block of the record listing.
    pub(crate) listing_block: usize,
    /// What looking up a string costs a search with errors, and what each position of a scan does.
    pub(crate) lookup_cost: usize,
    pub(crate) scan_cost: usize,
    /// By how much the core that neighbouring words share is longer than a match by chance.
    pub(crate) core_margin: usize,
    /// Extending this many hits of such a core is cheaper than looking up each word.
    pub(crate) few_hits: usize,
    /// About how many combinations of a centre and a gap one thread takes at a time.
    pub(crate) centres: usize,
    /// The words of memory that the occurrences of many patterns take before they are handed on.
    pub(crate) wave: usize,
    /// The matches that a job holds before it waits for them to be taken.
    pub(crate) job_capacity: usize,
    /// How many times longer than the query the reference may be and still get the tables that
    /// speed up its searches, and those that speed up the listing of its intervals.
    pub(crate) filter_ratio: usize,
    pub(crate) intervals_ratio: usize,
    /// The longest string whose ranks an fm index finds by its letters sooner than by locating
    /// suffixes.
    pub(crate) spelled: usize,
    /// The least length of a match for which seeds are sparse enough to stand in for the suffixes.
    pub(crate) long_match: usize,
    /// The starts in a query whose seeded matches are sorted together.
    pub(crate) seed_block: usize,
    /// More equal seeds than this are sorted by the letters before them.
    pub(crate) crowd: usize,
}

impl Tuning {
    pub(crate) const SHIPPED: Self = Self {
        block: 512,
        chunk: 1 << 16,
        batch: 256,
        jump: 256,
        direct: 64,
        prefix_stride: 64,
        listing_block: 32,
        lookup_cost: 100,
        scan_cost: 1,
        core_margin: 6,
        few_hits: 128,
        centres: 1 << 20,
        wave: 1 << 20,
        job_capacity: 1 << 15,
        filter_ratio: 256,
        intervals_ratio: 8,
        spelled: 48,
        long_match: LONG_MATCH,
        seed_block: 1 << 13,
        crowd: 16,
    };
}
