//! Names for variables in text that the checker proposes. None of them hides a local name, or another of them.

use rustc_hash::FxHashSet;
use tenon_name::Name;

pub struct FreshNames(FxHashSet<Name>);

impl FreshNames {
    pub fn beside(taken: impl IntoIterator<Item = Name>) -> FreshNames {
        FreshNames(taken.into_iter().collect())
    }

    /// `wanted` itself if it is free.
    pub fn like(&mut self, wanted: Option<Name>) -> Name {
        let plain = wanted.map_or_else(|| ["x", "y", "z"].map(Name::new).to_vec(), |name| vec![name]);
        let stem = wanted.filter(|name| name.is_plain()).map_or("x", Name::as_str);
        let numbered = (1..).map(|number: u32| Name::new(&format!("{stem}{number}")));
        plain.into_iter().chain(numbered).find(|name| self.0.insert(*name)).unwrap_or_else(|| Name::new("x"))
    }
}
