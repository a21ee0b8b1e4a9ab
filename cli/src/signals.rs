//! Ending a build tidily on a signal.

/// Has the signals that users, terminals and job schedulers send remove the build's temporary files
/// before they end the process, and has a write past `ulimit -f` fail with a message instead of
/// ending it. A signal that the caller ignores, as `nohup` does, stays ignored.
#[cfg(unix)]
pub fn clean_up_on_signal() -> std::io::Result<()> {
    use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};

    let fatal = [
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
    ];
    let heeded = fatal.into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(heeded)?;
    let watch = move || {
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            text_index::remove_temporary_files();
            // Dying of the signal itself lets a calling shell script stop too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`. Given no new action, the call only fills in the old.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// Here the next build removes what an interrupted one left.
#[cfg(not(unix))]
pub fn clean_up_on_signal() -> std::io::Result<()> {
    Ok(())
}
