//! A progress bar on standard error, if that is a terminal.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use text_index::{Progress, Stage};

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(200);

/// The bar that has the terminal. Whoever writes there holds the lock.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn shown() -> MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the bar off the screen while `print` writes whole lines.
pub fn suspend<T>(print: impl FnOnce() -> T) -> T {
    match shown().as_ref().filter(|bar| !bar.is_finished()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Takes the bar off the screen for good.
pub fn dismiss() {
    if let Some(bar) = shown().take().filter(|bar| !bar.is_finished()) {
        bar.finish_and_clear();
    }
}

/// Shows one stage at a time, and is erased when its last clone is dropped.
#[derive(Clone)]
#[must_use = "the bar is erased when it is dropped"]
pub struct Bar {
    drawn: Arc<Drawn>,
    done: Arc<AtomicU64>,
}

struct Drawn(ProgressBar);

impl Drawn {
    fn erase(&self) {
        let _terminal = shown();
        if !self.0.is_finished() {
            self.0.finish_and_clear();
        }
    }
}

impl Drop for Drawn {
    fn drop(&mut self) {
        self.erase();
    }
}

impl Bar {
    pub fn new(quiet: bool) -> Self {
        let (bar, done) = (ProgressBar::hidden(), Arc::new(AtomicU64::new(0)));
        if !quiet && io::stderr().is_terminal() {
            dismiss();
            *shown() = Some(bar.clone());
            let (bar, done) = (bar.clone(), Arc::clone(&done));
            // The work can do without a bar.
            let _ = thread::Builder::new().spawn(move || draw(&bar, &done));
        }
        let drawn = Arc::new(Drawn(bar));
        Self { drawn, done }
    }

    /// Starts a stage of `total` units of work, or of unknown length if that is 0.
    pub fn start(&self, stage: &str, total: u64) {
        let template = match total {
            0 => "{spinner} {msg} ({elapsed})",
            _ => "{spinner} {msg} [{bar:30}] {percent}% ({elapsed})",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let (bar, _terminal) = (&self.drawn.0, shown());
        self.done.store(0, Relaxed);
        if !bar.is_finished() {
            bar.reset();
            bar.set_length(total);
            bar.set_style(style.progress_chars("=> "));
            bar.set_message(stage.to_owned());
        }
    }

    /// Cheap enough to call for every row.
    #[inline]
    pub fn advance_to(&self, done: u64) {
        if done > self.done.load(Relaxed) {
            self.done.store(done, Relaxed);
        }
    }

    pub fn clear(&self) {
        self.drawn.erase();
    }
}

/// Keeps `bar` on the screen and up to date until it is finished.
fn draw(bar: &ProgressBar, done: &AtomicU64) {
    thread::sleep(DELAY);
    let mut target = Some(ProgressDrawTarget::stderr());
    loop {
        let terminal = shown();
        if bar.is_finished() {
            return;
        }
        if let Some(target) = target.take() {
            bar.set_draw_target(target);
        }
        bar.set_position(done.load(Relaxed));
        bar.tick();
        drop(terminal);
        thread::sleep(TICK);
    }
}

/// Moves the bar as a build goes on, and notes when the wait for the disk begins.
pub fn listener(
    bar: Bar,
    sync_started: Arc<OnceLock<Instant>>,
) -> impl Fn(Progress) -> ControlFlow<()> {
    let stage = Mutex::new(None);
    move |progress| {
        if progress.stage == Stage::Sync {
            sync_started.get_or_init(Instant::now);
        }
        if stage
            .lock()
            .is_ok_and(|mut stage| stage.replace(progress.stage) != Some(progress.stage))
        {
            bar.start(&progress.stage.to_string(), progress.total);
        }
        bar.advance_to(progress.done);
        ControlFlow::Continue(())
    }
}
