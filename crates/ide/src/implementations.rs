//! Go to implementation: from a record type to the declared values that have it, and the functions that give one.

use tenon_db::{Database, on_large_stack};
use tenon_kernel::Ground;

use crate::hierarchy::order::{Named, Order, may_be_included};
use crate::hierarchy::type_at;
use crate::{Cursor, Definition};

/// The targets are ordered by path and position. A family has the values of any of its members.
pub fn implementations(database: &Database, cursor: Cursor) -> Option<Definition> {
    on_large_stack(|| {
        let (range, record) = type_at(database, cursor)?;
        let ground @ Ground::Record(_) = &record.summary.ground else { return None };
        let has_it = |value: &Named<'_>| {
            !value.summary.is_type
                && matches!(value.summary.ground, Ground::Record(_))
                && may_be_included(&value.summary.ground, ground)
                && database.inhabits(cursor.file, value.global, record.global)
        };
        let order = Order::new(database, cursor.file);
        let sites = order.declarations().filter(has_it).filter_map(|value| database.global_site(value.global));
        let targets: Vec<_> = sites.map(|site| site.location).collect();
        (!targets.is_empty()).then_some(Definition { range, targets })
    })
}
