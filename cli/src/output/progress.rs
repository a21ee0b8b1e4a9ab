//! A progress bar on standard error, if that is a terminal.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use text_index::{Progress, Stage};

/// Shows one stage at a time, and is erased when its last clone is dropped.
#[derive(Clone)]
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(quiet: bool) -> Self {
        let target = if quiet {
            ProgressDrawTarget::hidden()
        } else {
            ProgressDrawTarget::stderr()
        };
        let bar = ProgressBar::with_draw_target(None, target).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Self(bar)
    }

    /// Starts a stage of `total` units of work, or of unknown length if that is 0.
    pub fn start(&self, stage: &str, total: u64) {
        let template = match total {
            0 => "{spinner} {msg} ({elapsed})",
            _ => "{spinner} {msg} [{bar:30}] {percent}% ({eta} left)",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        self.0.set_style(style.progress_chars("=> "));
        self.0.set_message(stage.to_owned());
        self.0.set_length(total);
        self.0.reset();
    }

    pub fn advance_to(&self, done: u64) {
        self.0.set_position(done.max(self.0.position()));
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}

/// Moves the bar as a build goes on, and notes when the wait for the disk begins.
pub fn listener(
    bar: Bar,
    sync_started: Arc<OnceLock<Instant>>,
) -> impl Fn(Progress) -> ControlFlow<()> {
    let shown = Mutex::new(None);
    move |progress| {
        if progress.stage == Stage::Sync {
            sync_started.get_or_init(Instant::now);
        }
        if shown
            .lock()
            .is_ok_and(|mut shown| shown.replace(progress.stage) != Some(progress.stage))
        {
            bar.start(&progress.stage.to_string(), progress.total);
        }
        bar.advance_to(progress.done);
        ControlFlow::Continue(())
    }
}
