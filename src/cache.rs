//! Remembers what was made from what, so that nothing is made twice and nothing unused is kept.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::Result;

/// Values of any type, each found by everything that it depends on.
#[derive(Default)]
pub struct Cache {
    entries: RefCell<Vec<Entry>>,
    sweeps: Cell<u32>,
}

struct Entry {
    key_and_value: Box<dyn Any>,
    last_used: u32,
}

impl Cache {
    /// The value that was made for an equal `key`, else a new one. `make` may use the cache too.
    pub fn get<K: PartialEq + 'static, V: Clone + 'static>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<V> {
        if let Some(value) = self.find(&key) {
            return Ok(value);
        }
        let value = make()?;
        let entry = Entry { key_and_value: Box::new((key, value.clone())), last_used: self.sweeps.get() };
        self.entries.borrow_mut().push(entry);
        Ok(value)
    }

    /// The value that was made for an equal `key`, if there is one.
    pub fn find<K: PartialEq + 'static, V: Clone + 'static>(&self, key: &K) -> Option<V> {
        self.entries.borrow_mut().iter_mut().find_map(|entry| {
            let (_, value) = entry.key_and_value.downcast_ref::<(K, V)>().filter(|(known, _)| known == key)?;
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
