//! The parts of a scrutinee that patterns speak of, and how the case at hand has split them.

use rustc_hash::FxHashMap;
use tenon_kernel::{Binder, Kernel, Key, Kind, Labels, Term, Value};
use tenon_name::{Name, quote};

use crate::elaborator::Typed;
use crate::fresh::FreshNames;
use crate::scope::Scope;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct PartId(usize);

pub const ROOT: PartId = PartId(0);

struct Part<'a> {
    typed: Typed<'a>,
    /// The number of bindings that its term is under.
    depth: u32,
    /// The record that it is a field of.
    parent: Option<(PartId, Name)>,
    split: Option<(Key, Vec<PartId>)>,
}

pub struct Parts<'a> {
    all: Vec<Part<'a>>,
    fields: FxHashMap<(PartId, Name), PartId>,
    splits: usize,
}

impl<'a> Parts<'a> {
    pub fn new(root: Typed<'a>, depth: u32) -> Parts<'a> {
        Parts {
            all: vec![Part { typed: root, depth, parent: None, split: None }],
            fields: FxHashMap::default(),
            splits: 0,
        }
    }

    pub fn has_splits(&self) -> bool {
        self.splits > 0
    }

    pub fn typed(&self, id: PartId, scope: &Scope<'a>) -> Typed<'a> {
        let Part { typed, depth, .. } = &self.all[id.0];
        Typed { term: typed.term.clone().weaken(scope.context.depth() - depth), ..typed.clone() }
    }

    pub fn type_of(&self, id: PartId) -> Value<'a> {
        self.all[id.0].typed.type_.clone()
    }

    /// Whether `inner` is reached from `outer` by one selection or more.
    pub fn holds(&self, outer: PartId, inner: PartId) -> bool {
        std::iter::successors(self.all[inner.0].parent, |(parent, _)| self.all[parent.0].parent)
            .any(|(parent, _)| parent == outer)
    }

    /// A field of a part whose type is used through the record type `type_`.
    pub fn field(
        &mut self,
        kernel: &mut Kernel<'a>,
        id: PartId,
        type_: &Value<'a>,
        slot: usize,
        label: Name,
    ) -> PartId {
        *self.fields.entry((id, label)).or_insert_with(|| {
            let Part { typed: record, depth, .. } = &self.all[id.0];
            let type_ = kernel.field_type(type_, slot, &record.value);
            let typed = Typed { term: record.term.clone().select(label), value: record.value.select(label), type_ };
            self.all.push(Part { typed, depth: *depth, parent: Some((id, label)), split: None });
            PartId(self.all.len() - 1)
        })
    }

    /// Enters a case whose variables are the last bindings. Gives the mark to leave it by, and its parts.
    pub fn enter(&mut self, id: PartId, key: &Key, variables: &[Value<'a>], depth: u32) -> (usize, Vec<PartId>) {
        let mark = self.all.len();
        for (position, value) in variables.iter().enumerate() {
            let (Kind::Variable { type_, .. } | Kind::Local { type_, .. }) = value.kind() else { continue };
            let typed = Typed {
                term: Term::variable((variables.len() - 1 - position) as u32),
                value: value.clone(),
                type_: type_.clone(),
            };
            self.all.push(Part { typed, depth, parent: None, split: None });
        }
        let children: Vec<PartId> = (mark..self.all.len()).map(PartId).collect();
        self.all[id.0].split = Some((key.clone(), children.clone()));
        self.splits += 1;
        (mark, children)
    }

    /// Forgets the parts that were found in a case, since their types may hold only there.
    pub fn leave(&mut self, id: PartId, mark: usize) {
        for part in self.all.drain(mark..) {
            if let Some(key) = part.parent {
                self.fields.remove(&key);
            }
        }
        self.all[id.0].split = None;
        self.splits -= 1;
    }

    /// The part at this position in the order of finding, and whether it is still whole.
    pub fn get(&self, position: usize) -> Option<(PartId, bool)> {
        self.all.get(position).map(|part| (PartId(position), part.split.is_none()))
    }

    /// The case at hand, as a pattern. With `fresh`, the arguments of constructors and tags get names.
    pub fn show(&self, mut fresh: Option<&mut FreshNames>) -> String {
        self.show_part(ROOT, false, &mut fresh)
    }

    /// With `nested`, it can stand as an argument.
    fn show_part(&self, id: PartId, nested: bool, fresh: &mut Option<&mut FreshNames>) -> String {
        let Some((key, children)) = &self.all[id.0].split else { return self.show_fields(id, nested, fresh) };
        let mut shown = |child: &PartId, binder: &Binder| match (
            tenon_kernel::deeper(|| self.show_part(*child, true, fresh)),
            &mut *fresh,
        ) {
            (text, _) if binder.implicit => (text != "_").then(|| format!("@{text}")),
            (text, Some(fresh)) if text == "_" => Some(fresh.like(binder.name).to_string()),
            (text, _) => Some(text),
        };
        let words: Vec<String> = match key {
            Key::Constructor(constructor) => {
                let written =
                    children.iter().zip(&constructor.binders).filter_map(|(child, binder)| shown(child, binder));
                std::iter::once(constructor.name.to_string()).chain(written).collect()
            }
            Key::Tag(tag) => {
                let carries = |child: &&PartId| !matches!(self.all[child.0].typed.type_.kind(), Kind::RecordType(shape, _) if shape.fields.is_empty());
                let payload = children.iter().filter(carries).filter_map(|child| shown(child, &Binder::ANONYMOUS));
                std::iter::once(tag.as_tag().to_string()).chain(payload).collect()
            }
            Key::Bool(truth) => vec![truth.to_string()],
            Key::Integer(value) => vec![value.to_string()],
            Key::String(text) => vec![quote(text)],
            Key::Other => vec!["_".to_owned()],
        };
        let text = words.join(" ");
        if nested && (words.len() > 1 || text.starts_with('-')) { format!("({text})") } else { text }
    }

    fn show_fields(&self, id: PartId, nested: bool, fresh: &mut Option<&mut FreshNames>) -> String {
        let content = Labels::package().names()[1];
        let children = (0..self.all.len()).filter_map(|index| Some((PartId(index), self.all[index].parent?)));
        let mut shown: Vec<(Name, String)> = Vec::new();
        for (child, (_, label)) in children.filter(|(_, (parent, _))| *parent == id) {
            // A package with no pattern for its witness is written as its content.
            let stands_alone = label == content && shown.is_empty();
            shown.extend(
                Some((label, self.show_part(child, nested && stands_alone, fresh))).filter(|(_, text)| text != "_"),
            );
        }
        let field =
            |label: &Name| shown.iter().find(|(own, _)| own == label).map_or("_".to_owned(), |(_, text)| text.clone());
        let only = |labels: &Labels| shown.iter().all(|(label, _)| labels.slot(*label).is_some());
        match (Labels::pair().names(), Labels::package().names()) {
            _ if shown.is_empty() => "_".to_owned(),
            ([first, second], _) if only(Labels::pair()) => {
                let is_pair =
                    self.fields.get(&(id, *second)).is_some_and(|rest| self.fields.contains_key(&(*rest, *first)));
                let rest = field(second);
                let flat = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|_| is_pair);
                format!("({}, {})", field(first), flat.unwrap_or(&rest))
            }
            (_, [witness, content]) if only(Labels::package()) => match field(witness).as_str() {
                "_" => field(content),
                witness => format!("(@{witness}, {})", field(content)),
            },
            _ => format!(
                "{{ {} }}",
                shown.iter().map(|(label, text)| format!("{label} = {text}")).collect::<Vec<_>>().join(", ")
            ),
        }
    }
}
