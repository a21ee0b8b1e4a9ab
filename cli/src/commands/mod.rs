//! The subcommands, one to a file. The comment on each `Args` is that command's help.

mod build;
mod completions;
mod cover;
mod dedup;
mod distance;
mod dump;
mod extract;
mod find;
mod info;
mod kmers;
mod man;
mod mappability;
mod matches;
mod palindromes;
mod plot;
mod query;
mod repeats;
mod tandems;
mod unique;
mod verify;

#[derive(clap::Subcommand)]
pub enum Command {
    Build(build::Args),
    Query(query::Args),
    Distance(distance::Args),
    Info(info::Args),
    Verify(verify::Args),
    Dump(dump::Args),
    Extract(extract::Args),
    Find(find::Args),
    Repeats(repeats::Args),
    Match(matches::Args),
    Tandems(tandems::Args),
    Palindromes(palindromes::Args),
    Unique(unique::Args),
    Mappability(mappability::Args),
    Kmers(kmers::Args),
    Cover(cover::Args),
    Dedup(dedup::Args),
    Plot(plot::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Build(args) => build::run(args),
            Self::Query(args) => query::run(args),
            Self::Distance(args) => distance::run(args),
            Self::Info(args) => info::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Dump(args) => dump::run(args),
            Self::Extract(args) => extract::run(args),
            Self::Find(args) => find::run(args),
            Self::Repeats(args) => repeats::run(args),
            Self::Match(args) => matches::run(args),
            Self::Tandems(args) => tandems::run(args),
            Self::Palindromes(args) => palindromes::run(args),
            Self::Unique(args) => unique::run(args),
            Self::Mappability(args) => mappability::run(args),
            Self::Kmers(args) => kmers::run(args),
            Self::Cover(args) => cover::run(args),
            Self::Dedup(args) => dedup::run(args),
            Self::Plot(args) => plot::run(args),
            Self::Completions(args) => completions::run(args),
            Self::Man(args) => man::run(args),
        }
    }
}
