//! The blocks that are known to have no diagnostics, so that an edit does not cost even a look at them.
//!
//! Salsa would find each of them unchanged, but only by visiting all that it rests on. A block can reach another only
//! through a chain of names. So an edit that leaves every name's meaning alone unsettles just the blocks on the chains
//! that end in the edited one, and any other edit unsettles all.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use tenon_elab::Resolution;
use tenon_kernel::Owner;

#[derive(Default)]
pub(crate) struct Settled(Mutex<Tables>);

#[derive(Default)]
struct Tables {
    clean: FxHashSet<Slot>,
    /// The blocks that have ever named each block. A link is never removed, since a remembered query adds none again.
    users: FxHashMap<Slot, FxHashSet<Slot>>,
}

/// A block's number without its generation, so that the tables do not grow as blocks come and go.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot(u32);

impl Slot {
    fn of(owner: Owner) -> Slot {
        Slot(salsa::Id::from_bits(owner.0).index())
    }
}

impl Settled {
    fn tables(&self) -> MutexGuard<'_, Tables> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note_use(&self, user: Owner, resolution: &Resolution) {
        let used = match resolution {
            Resolution::Global(global) => std::slice::from_ref(global),
            Resolution::Constructors { types, .. } => types,
            _ => return,
        };
        let mut tables = self.tables();
        for global in used {
            tables.users.entry(Slot::of(global.owner)).or_default().insert(Slot::of(user));
        }
    }

    pub fn settle(&self, owner: Owner) {
        self.tables().clean.insert(Slot::of(owner));
    }

    pub fn is_empty(&self) -> bool {
        self.tables().clean.is_empty()
    }

    pub fn unsettled(&self, owners: &[Owner]) -> Vec<Owner> {
        let tables = self.tables();
        owners.iter().copied().filter(|owner| !tables.clean.contains(&Slot::of(*owner))).collect()
    }

    pub fn unsettle(&self, edited: impl IntoIterator<Item = Owner>) {
        let Tables { clean, users } = &mut *self.tables();
        let mut pending: Vec<Slot> = edited.into_iter().map(Slot::of).collect();
        let mut seen: FxHashSet<Slot> = pending.iter().copied().collect();
        while let Some(slot) = pending.pop() {
            clean.remove(&slot);
            pending.extend(users.get(&slot).into_iter().flatten().filter(|user| seen.insert(**user)));
        }
    }

    pub fn unsettle_all(&self) {
        self.tables().clean.clear();
    }
}
