//! Running an iterator on a second thread, a little ahead of its consumer.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

/// Small at first, so that the consumer soon has work; then larger, since waking a thread is slow.
const FIRST_BATCH: usize = 32;
const LARGEST_BATCH: usize = 128;
const BATCHES_AHEAD: usize = 4;

/// Shows `consume` the items in order, on this thread, until it fails. Items made ahead are then lost.
pub(super) fn try_each<T: Send, E>(
    items: &mut (impl Iterator<Item = T> + Send),
    stack_size: usize,
    mut consume: impl FnMut(&T) -> Result<(), E>,
) -> Result<(), E> {
    if thread::available_parallelism().is_ok_and(|cores| cores.get() > 1) {
        thread::scope(|scope| {
            let (to_consumer, made) = mpsc::sync_channel::<Vec<T>>(BATCHES_AHEAD);
            let (to_producer, spent) = mpsc::channel();
            let producer = thread::Builder::new().stack_size(stack_size);
            // If there is no thread to be had, no batch comes, and the last line does all the work.
            drop(producer.spawn_scoped(scope, || produce(items, to_consumer, spent)));
            made.into_iter().try_for_each(|batch| {
                batch.iter().try_for_each(&mut consume)?;
                // Memory is freed fastest by the thread that allocated it, if that is still there.
                drop(to_producer.send(batch));
                Ok(())
            })
        })?;
    }
    items.try_for_each(|item| consume(&item))
}

fn produce<T>(
    items: &mut impl Iterator<Item = T>,
    made: SyncSender<Vec<T>>,
    spent: Receiver<Vec<T>>,
) {
    let mut size = FIRST_BATCH;
    loop {
        let mut batch = spent.try_recv().unwrap_or_default();
        batch.clear();
        batch.extend(items.take(size));
        if batch.is_empty() || made.send(batch).is_err() {
            return;
        }
        size = LARGEST_BATCH.min(size + size / 2);
    }
}
