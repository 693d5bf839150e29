//! The threads that share a step. The calling thread is one of them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::physics::lanes::Simd;
use crate::{Error, Result};

/// How many times a waiting thread checks for finished work before it sleeps: about a millisecond's worth.
const SPINS: usize = 20_000;
const MAX_THREADS: usize = 256;

/// The instructions and threads that a solver may use. Results depend on neither.
pub struct Processor {
    pub simd: Simd,
    pub pool: ThreadPool,
}

impl Processor {
    /// In a browser, rayon's global pool must already have `threads - 1` workers.
    pub fn new(threads: usize, simd: Simd) -> Result<Self> {
        if !(1..=MAX_THREADS).contains(&threads) {
            let problem = format!("{threads} is out of range. Give a number from 1 to {MAX_THREADS}.");
            return Err(Error::at("threads", problem));
        }
        Ok(Self { simd, pool: ThreadPool::new(threads)? })
    }
}

pub struct ThreadPool {
    threads: usize,
    /// In a browser the workers belong to rayon's global pool, which the page starts.
    pool: Option<rayon::ThreadPool>,
    /// True while the workers are to look for work instead of sleeping.
    awake: Option<Arc<AtomicBool>>,
}

impl ThreadPool {
    fn new(threads: usize) -> Result<Self> {
        let pool = (threads > 1 && !cfg!(target_arch = "wasm32"))
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build())
            .transpose()
            .map_err(|error| Error::at("threads", format!("could not start {threads} ({error}). Ask for fewer.")))?;
        Ok(Self { threads, pool, awake: None })
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Does each job on a thread of its own. The workers then stay awake until [`ThreadPool::rest`], because waking them
    /// can take longer than a small grid's step.
    pub fn share<J: Send>(&mut self, jobs: &mut [J], work: impl Fn(&mut J) + Sync) {
        let [own, others @ ..] = jobs else { return };
        if others.is_empty() {
            return work(own);
        }
        self.wake(others.len());
        let (unfinished, work) = (&AtomicUsize::new(others.len()), &work);
        self.scope(|scope| {
            for job in others {
                scope.spawn(move |_| {
                    work(job);
                    unfinished.fetch_sub(1, Ordering::Release);
                });
            }
            work(own);
            for _ in (0..SPINS).take_while(|_| unfinished.load(Ordering::Acquire) > 0) {
                std::hint::spin_loop();
            }
        });
    }

    fn scope<'scope>(&self, lead: impl FnOnce(&rayon::Scope<'scope>)) {
        match &self.pool {
            Some(pool) => pool.in_place_scope(lead),
            None => rayon::in_place_scope(lead),
        }
    }

    fn wake(&mut self, workers: usize) {
        if self.awake.is_some() {
            return;
        }
        let awake = Arc::clone(self.awake.insert(Arc::new(AtomicBool::new(true))));
        let look_for_work = move |worker: rayon::BroadcastContext<'_>| {
            while worker.index() < workers && awake.load(Ordering::Relaxed) {
                if rayon::yield_now() != Some(rayon::Yield::Executed) {
                    std::thread::yield_now();
                }
            }
        };
        match &self.pool {
            Some(pool) => pool.spawn_broadcast(look_for_work),
            None => rayon::spawn_broadcast(look_for_work),
        }
    }

    /// Lets the workers sleep.
    pub fn rest(&mut self) {
        if let Some(awake) = self.awake.take() {
            awake.store(false, Ordering::Relaxed);
        }
    }
}

impl Drop for ThreadPool {
    fn drop(&mut self) {
        self.rest();
    }
}
