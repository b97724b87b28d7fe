//! Shows the rate and time left of work that has taken over two seconds, on a terminal only.

#[cfg(feature = "cli")]
pub(crate) use self::shown::{Progress, enable, end};

#[cfg(feature = "cli")]
mod shown {
    use std::io::{self, IsTerminal};
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::mpsc::{self, RecvTimeoutError};
    use std::time::{Duration, Instant};

    use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

    const PATIENCE: Duration = Duration::from_secs(2);

    /// Unset in a program that uses the library, whose terminal is its own.
    static START: OnceLock<Instant> = OnceLock::new();

    /// A stage within another is not shown.
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);

    pub(crate) fn enable() {
        if io::stderr().is_terminal() {
            START.get_or_init(Instant::now);
        }
    }

    /// Shows no more. Data on standard output may go to the same terminal, or to a pager on it.
    pub(crate) fn end() {
        IS_TAKEN.store(true, Ordering::Release);
    }

    /// One stage of the work. It is cleared when it is dropped.
    pub(crate) struct Progress(Option<Shown>);

    struct Shown {
        bar: ProgressBar,
        ticker: Option<(mpsc::Sender<()>, std::thread::JoinHandle<()>)>,
    }

    impl Progress {
        /// A stage with no `total` shows only its time.
        pub fn new(stage: &str, unit: &str, total: Option<u64>) -> Self {
            let Some(start) = START
                .get()
                .filter(|_| !IS_TAKEN.swap(true, Ordering::AcqRel))
            else {
                return Self(None);
            };
            let template = match (total, unit) {
                (_, "") => format!("{stage} {{elapsed}}"),
                (Some(_), "bytes") => format!(
                    "{stage} {{bar:30}} {{percent}}%, {{decimal_bytes_per_sec}}, {{eta}} left"
                ),
                (Some(_), _) => {
                    format!("{stage} {{bar:30}} {{percent}}%, {{per_sec:0}} {unit}, {{eta}} left")
                }
                (None, _) => format!("{stage} {{human_pos}} {unit}, {{per_sec:0}}"),
            };
            let style = ProgressStyle::with_template(&template)
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
                .with_style(style);
            let ((stop, stopped), ticking) = (mpsc::channel(), bar.clone());
            let thread = std::thread::spawn(move || {
                while stopped.recv_timeout(Duration::from_millis(100))
                    == Err(RecvTimeoutError::Timeout)
                {
                    if ticking.is_hidden() && start.elapsed() > PATIENCE {
                        ticking.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    ticking.tick();
                }
            });
            Self(Some(Shown {
                bar,
                ticker: Some((stop, thread)),
            }))
        }

        pub fn add(&self, done: u64) {
            self.0.iter().for_each(|shown| shown.bar.inc(done));
        }
    }

    impl Drop for Shown {
        fn drop(&mut self) {
            if let Some((stop, thread)) = self.ticker.take() {
                drop(stop);
                let _ = thread.join();
            }
            self.bar.finish_and_clear();
            IS_TAKEN.store(false, Ordering::Release);
        }
    }
}

#[cfg(not(feature = "cli"))]
pub(crate) struct Progress;

/// Callers end a stage by dropping it, in either build.
#[cfg(not(feature = "cli"))]
impl Drop for Progress {
    fn drop(&mut self) {}
}

#[cfg(not(feature = "cli"))]
impl Progress {
    pub fn new(_: &str, _: &str, _: Option<u64>) -> Self {
        Self
    }

    pub fn add(&self, _: u64) {}
}

impl Progress {
    /// A stage whose length cannot be told.
    pub fn stage(name: &str) -> Self {
        Self::new(name, "", None)
    }

    /// Counts the bytes that pass.
    pub fn watch<T>(&self, inner: T) -> Watched<'_, T> {
        Watched(inner, self)
    }
}

pub(crate) struct Watched<'a, T>(T, &'a Progress);

impl<T: std::io::Read> std::io::Read for Watched<'_, T> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|&length| self.1.add(length as u64))
    }
}
