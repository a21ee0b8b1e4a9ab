//! Ending a build tidily on a signal.

/// Has Ctrl-C and `kill` remove the build's temporary files before they end the process, and has
/// a write past `ulimit -f` fail with a message instead of ending it.
#[cfg(unix)]
pub fn clean_up_on_signal() -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    let watch = move || {
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            text_index::remove_temporary_files();
            // Dying of the signal itself lets a calling shell script stop too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// Here the next build removes what an interrupted one left.
#[cfg(not(unix))]
pub fn clean_up_on_signal() -> std::io::Result<()> {
    Ok(())
}
