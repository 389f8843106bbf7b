//! Remembers what was made from what, so that nothing is made twice and nothing unused is kept.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::{Error, Result};

/// Values of any type, each found by everything that it depends on.
#[derive(Default)]
pub struct Cache {
    entries: RefCell<Vec<Entry>>,
    sweeps: Cell<u32>,
    defers: Cell<bool>,
    chore: Cell<Option<Chore>>,
}

/// Long work that has been put off. What it gives is for [`Cache::take_in`].
pub type Chore = Box<dyn FnOnce() -> Loan + Send>;

struct Entry {
    key_and_value: Held,
    last_used: u32,
}

enum Held {
    Own(Box<dyn Any>),
    Shared(Arc<dyn Any + Send + Sync>),
}

/// What a cache has that another thread may have too.
#[derive(Clone, Default)]
pub struct Loan(Vec<Arc<dyn Any + Send + Sync>>);

impl From<Loan> for Cache {
    fn from(loan: Loan) -> Self {
        let cache = Self::default();
        loan.0.into_iter().for_each(|shared| cache.keep(Held::Shared(shared)));
        cache
    }
}

impl Cache {
    /// The value that was made for an equal `key`, else a new one. `make` may use the cache too.
    pub fn get<K: PartialEq + 'static, V: Clone + 'static>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<V> {
        self.find(&key).map_or_else(|| make().inspect(|value| self.keep(Held::Own(Box::new((key, value.clone()))))), Ok)
    }

    /// The same, for what [`Self::lend`] is to pass on.
    pub fn share<K: PartialEq + Send + Sync + 'static, V: Clone + Send + Sync + 'static>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<V> {
        self.find(&key)
            .map_or_else(|| make().inspect(|value| self.keep(Held::Shared(Arc::new((key, value.clone()))))), Ok)
    }

    /// The same, for work that takes too long for a frame. A window has it put off, and then this fails.
    pub fn bake<K: PartialEq + Send + Sync + 'static, V: Clone + Send + Sync + 'static>(
        &self,
        key: K,
        make: impl FnOnce() -> V + Send + 'static,
    ) -> Result<V> {
        if !self.defers.get() || self.find::<K, V>(&key).is_some() {
            return self.share(key, || Ok(make()));
        }
        self.chore.set(Some(Box::new(|| Loan(vec![Arc::new((key, make()))]))));
        Err(Error::Unsupported("a table is still being made".into()))
    }

    /// While this is on, [`Self::bake`] puts its work off. Gives what has been put off since the last call.
    pub fn defer(&self, on: bool) -> Option<Chore> {
        self.defers.set(on);
        self.chore.take()
    }

    fn keep(&self, key_and_value: Held) {
        self.entries.borrow_mut().push(Entry { key_and_value, last_used: self.sweeps.get() });
    }

    pub fn lend(&self) -> Loan {
        let shared = |entry: &Entry| match &entry.key_and_value {
            Held::Shared(shared) => Some(shared.clone()),
            Held::Own(_) => None,
        };
        Loan(self.entries.borrow().iter().filter_map(shared).collect())
    }

    /// Adds what `other` has, but for what it was lent from here.
    pub fn take_in(&self, other: Self) {
        let ours = self.lend().0;
        let is_new = |held: &Held| !matches!(held, Held::Shared(it) if ours.iter().any(|own| Arc::ptr_eq(own, it)));
        other
            .entries
            .take()
            .into_iter()
            .map(|entry| entry.key_and_value)
            .filter(is_new)
            .for_each(|held| self.keep(held));
    }

    /// The value that was made for an equal `key`, if there is one.
    pub fn find<K: PartialEq + 'static, V: Clone + 'static>(&self, key: &K) -> Option<V> {
        self.entries.borrow_mut().iter_mut().find_map(|entry| {
            let held: &dyn Any = match &entry.key_and_value {
                Held::Own(own) => &**own,
                Held::Shared(shared) => &**shared,
            };
            let (_, value) = held.downcast_ref::<(K, V)>().filter(|(known, _)| known == key)?;
            entry.last_used = self.sweeps.get();
            Some(value.clone())
        })
    }

    /// Drops whatever has now gone unused for more than `grace` sweeps.
    pub fn sweep(&self, grace: u32) {
        let now = self.sweeps.replace(self.sweeps.get().wrapping_add(1));
        self.entries.borrow_mut().retain(|entry| now.wrapping_sub(entry.last_used) <= grace);
    }

    pub fn clear(&self) {
        self.entries.borrow_mut().clear();
    }
}

/// A key that stands for one shared value, without comparing its contents.
pub struct Same<T>(Arc<T>);

impl<T> Same<T> {
    pub fn new(value: &Arc<T>) -> Self {
        Self(value.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
