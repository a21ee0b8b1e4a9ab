//! The examples in the manual print what it says they do.

use std::env;
use std::path::Path;

use crate::sandbox::{Sandbox, has_peer, project_file};

/// The bodies of a page's code blocks in one language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let page = String::from_utf8(project_file(page)).unwrap();
    let fenced = page
        .split("```")
        .filter_map(|part| part.strip_prefix(language)?.strip_prefix('\n'));
    fenced.map(str::to_owned).collect()
}

/// Whether `found` is `expected`, in which `...` stands for any text.
fn fits(expected: &str, found: &str) -> bool {
    match expected.split_once("...") {
        None => expected == found,
        Some((start, rest)) => found.strip_prefix(start).is_some_and(|found| {
            (0..=found.len())
                .filter_map(|skip| found.get(skip..))
                .any(|found| fits(rest, found))
        }),
    }
}

fn example_genome() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("datasets/genome.fa", project_file("datasets/genome.fa"));
    sandbox.run(["build", "datasets/genome.fa"]).ok();
    sandbox
}

/// Runs a page's console examples in order. A command goes on after a line that ends in `|` or `\`.
fn check_examples(page: &str, sandbox: &Sandbox) {
    let session = format!("\n{}", blocks(page, "console").concat())
        .replace(" |\n", " |")
        .replace("\\\n", "");
    let examples: Vec<_> = session.split("\n$ ").skip(1).collect();
    assert!(!examples.is_empty(), "{page}");
    for example in examples {
        let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
        let found = sandbox.shell(&format!("{{ {command}\n}} 2>&1")).stdout;
        assert!(
            fits(expected.trim_end(), found.trim_end()),
            "{page}: {command} printed\n{found}"
        );
    }
}

#[test]
fn console_examples() {
    for page in [
        "README.md",
        "docs/cli.md",
        "docs/search.md",
        "docs/compare.md",
        "docs/corpora.md",
    ] {
        check_examples(page, &example_genome());
    }
}

/// Runs the examples of a page that needs whole genomes, and checks the picture that it shows.
fn check_on_genomes(page: &str, picture: &str) {
    let genomes = ["k12", "ec536", "draft"].map(|name| format!("datasets/large/{name}.fa"));
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let is_fetched = genomes.iter().all(|genome| root.join(genome).exists());
    if !is_fetched && env::var_os("LCE_REQUIRE_PEERS").is_none() {
        eprintln!("skipped: {page} needs `datasets/fetch k12.fa ec536.fa draft.fa`");
        return;
    }
    if !has_peer("bedtools") {
        return;
    }
    let sandbox = Sandbox::new();
    for genome in genomes {
        sandbox.write(&genome, project_file(&genome));
    }
    check_examples(page, &sandbox);
    assert!(sandbox.read(picture) == project_file(&format!("docs/{picture}")));
}

#[test]
fn the_tour() {
    check_on_genomes("docs/tour.md", "dot-plot.svg");
}

#[test]
fn the_recipes() {
    check_on_genomes("docs/recipes.md", "draft.svg");
}

#[test]
fn the_reader_in_the_format_specification_reads_our_files() {
    if has_peer("python3") {
        let sandbox = example_genome();
        sandbox.write("reader.py", &blocks("docs/format.md", "python")[0]);
        assert_eq!(sandbox.shell("python3 reader.py").ok(), "2815\n");
    }
}
