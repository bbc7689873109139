//! What the checker filled in, as text: the types that were left out, and the implicit arguments.

use rustc_hash::FxHashMap;
use tenon_kernel::{Context, Printing, Value};
use tenon_name::Place;

use crate::elaborator::Elaborator;
use crate::scope::Scope;

const TYPE_LIMIT: usize = 4000;
const ARGUMENT_LIMIT: usize = 200;
const STEPS: u64 = 200_000;

/// Both lists are sorted by place. Where the cases of an arm disagree, the place is left out.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Filled {
    /// By the name of a `def` or `let`, the type that would follow its binders.
    pub types: Vec<(Place, String)>,
    /// By the part of an application that they follow. Each is an atom.
    pub arguments: Vec<(Place, Vec<String>)>,
}

#[derive(Default)]
pub struct Filling<'a> {
    types: Vec<(Place, Context<'a>, Value<'a>)>,
    arguments: Vec<(Place, Context<'a>, Vec<Value<'a>>)>,
    type_texts: FxHashMap<Place, Option<String>>,
    argument_texts: FxHashMap<Place, Option<Vec<String>>>,
}

fn agree<Text: PartialEq>(texts: &mut FxHashMap<Place, Option<Text>>, place: Place, text: Option<Text>) {
    let is_new = |known: &Option<Text>| *known != text;
    let disagrees = texts.get(&place).is_some_and(is_new);
    texts.insert(place, text.filter(|_| !disagrees));
}

fn sorted<Text>(texts: FxHashMap<Place, Option<Text>>) -> Vec<(Place, Text)> {
    let mut texts: Vec<_> = texts.into_iter().filter_map(|(place, text)| Some((place, text?))).collect();
    texts.sort_by_key(|(place, _)| *place);
    texts
}

impl Filling<'_> {
    pub fn finish(self) -> Filled {
        Filled { types: sorted(self.type_texts), arguments: sorted(self.argument_texts) }
    }
}

impl<'a> Elaborator<'a> {
    pub fn note_inferred(&mut self, scope: &Scope<'a>, name: Place, type_: &Value<'a>) {
        if let Some(filling) = &mut self.filling {
            filling.types.push((name, scope.context.clone(), type_.clone()));
        }
    }

    pub fn note_implicit(&mut self, scope: &Scope<'a>, after: Place, argument: &Value<'a>) {
        let Some(filling) = &mut self.filling else { return };
        match filling.arguments.last_mut() {
            Some((place, context, values)) if *place == after && context.address() == scope.context.address() => {
                values.push(argument.clone())
            }
            _ => filling.arguments.push((after, scope.context.clone(), vec![argument.clone()])),
        }
    }

    /// At the end of a signature or a body.
    pub fn describe_filled(&mut self) {
        let Some(mut filling) = self.filling.take() else { return };
        for (place, context, type_) in std::mem::take(&mut filling.types) {
            let text = self.kernel.aside(STEPS, |kernel| {
                let printing = Printing { normal: false, limit: TYPE_LIMIT };
                (!kernel.reveal(&type_).is_error()).then(|| kernel.print(&context, &type_, None, printing))
            });
            agree(&mut filling.type_texts, place, text);
        }
        for (place, context, values) in std::mem::take(&mut filling.arguments) {
            let print = |value| self.kernel.aside(STEPS, |kernel| kernel.print_atom(&context, value, ARGUMENT_LIMIT));
            let texts: Vec<String> = values.iter().map(print).collect();
            let is_known = texts.iter().any(|text| text != "?");
            agree(&mut filling.argument_texts, place, is_known.then_some(texts));
        }
        self.filling = Some(filling);
    }
}
