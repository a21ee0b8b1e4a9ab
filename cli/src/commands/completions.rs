use anyhow::Result;
use clap::CommandFactory;

use crate::Cli;
use crate::output::Output;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(lce-index completions bash)
  lce-index completions fish > ~/.config/fish/completions/lce-index.fish")]
pub struct Args {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "lce-index", &mut script);
    // clap_complete 4.6 spells the hyphen of the name in two ways in its bash script, and then
    // never finds a subcommand's flags.
    let script = String::from_utf8(script)?.replace("lce__subcmd__index", "lce__index");
    let mut output = Output::new(false, false);
    output.bytes(script.as_bytes())?;
    Ok(output.flush()?)
}
