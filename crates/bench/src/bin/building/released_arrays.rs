//! Compiled against version 0.1.0: builds the arrays of a file in memory on two threads, and prints
//! the seconds that took and a checksum of each array.

fn main() -> Result<(), text_index::Error> {
    let files: Vec<_> = std::env::args().skip(1).collect();
    let text = text_index::input::Reader::new().read(&files)?.text;
    let start = std::time::Instant::now();
    let index = text_index::Builder::new().threads(2).build(text)?;
    println!("{}", start.elapsed().as_secs_f64());
    for array in [index.sa()?, index.lcp()?.values(), index.rank()?] {
        let (mut sum, mut weighted) = (0u64, 0u64);
        for entry in array.iter() {
            sum = sum.wrapping_add(entry as u64);
            weighted = weighted.wrapping_add(sum);
        }
        println!("{}", weighted ^ sum.rotate_left(32));
    }
    Ok(())
}
