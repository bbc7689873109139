//! The `def`s and `let`s whose types are left out, and where those would be written.

use tenon_db::{BlockView, Database};
use tenon_name::Place;
use tenon_syntax::lowered::{DeclarationKind, Definition, Expression, Local, Pattern};
use tenon_syntax::{TextRange, TextSize};

/// Each with its name's range, the offset for `: T`, and `T`. A block that has none is not checked.
pub(crate) fn unannotated<'database>(
    database: &'database Database,
    view: BlockView<'_>,
) -> Vec<(TextRange, TextSize, &'database str)> {
    let function = |definition: &Definition| {
        let last = definition.binders.last().map_or(definition.name.place, |binder| binder.place);
        (definition.annotation.is_none() && !definition.damaged).then_some((definition.name.place, last))
    };
    let declared = view.block.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Def(definition) => function(definition),
        _ => None,
    });
    let local = view.block.expressions.iter().filter_map(|(_, expression)| {
        let Expression::Let { local, .. } = expression else { return None };
        match **local {
            Local::Function { ref definition, .. } => function(definition),
            // `let x = (e : T)` shows its type already.
            Local::Value { value, .. } if matches!(view.block[value], Expression::Annotated { .. }) => None,
            Local::Value { pattern, annotation: None, .. } if matches!(view.block[pattern], Pattern::Name(_)) => {
                Some((view.block.pattern_place(pattern), view.block.pattern_place(pattern)))
            }
            Local::Value { .. } => None,
        }
    });
    let with_type = |(name, last): (Place, Place)| {
        let types = &database.filled(view.owner).types;
        let (_, type_) = &types[types.binary_search_by_key(&name, |(place, _)| *place).ok()?];
        Some((view.range(name), view.range(last).end(), type_.as_str()))
    };
    declared.chain(local).filter_map(with_type).collect()
}
