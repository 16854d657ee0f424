//! Running an iterator on a second thread, a little ahead of its consumer.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

/// Small at first, so that the consumer soon has work; then large, since waking a thread is slow.
const FIRST_BATCH: usize = 32;
const LARGEST_BATCH: usize = 256;
const BATCHES_AHEAD: usize = 4;

/// Shows `consume` the items in order, on this thread, until it fails. Items made ahead are then lost.
pub(super) fn try_each<T: Send, E>(
    items: &mut (impl Iterator<Item = T> + Send),
    stack_size: usize,
    mut consume: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    if thread::available_parallelism().is_ok_and(|cores| cores.get() > 1) {
        thread::scope(|scope| {
            let (sender, batches): (SyncSender<Vec<T>>, Receiver<Vec<T>>) =
                mpsc::sync_channel(BATCHES_AHEAD);
            let producer = thread::Builder::new().stack_size(stack_size);
            // If there is no thread to be had, no batch comes, and the last line does all the work.
            drop(producer.spawn_scoped(scope, || produce(items, sender)));
            batches.into_iter().flatten().try_for_each(&mut consume)
        })?;
    }
    items.try_for_each(consume)
}

fn produce<T>(items: &mut impl Iterator<Item = T>, sender: SyncSender<Vec<T>>) {
    let mut size: usize = FIRST_BATCH;
    loop {
        let mut batch: Vec<T> = Vec::with_capacity(size);
        batch.extend(items.take(size));
        if batch.is_empty() || sender.send(batch).is_err() {
            return;
        }
        size = LARGEST_BATCH.min(size + size / 2);
    }
}
