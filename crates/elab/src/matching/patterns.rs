//! Rows: what each arm still asks of the scrutinee's parts. A pattern is read only once its part's type is needed, since
//! an earlier split may be what computes that type.

use tenon_kernel::{Key, Kind, Labels, Scalar, Value};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Argument, Binding, Identifier, Pattern, PatternId};

use super::parts::{PartId, ROOT};
use super::{Keys, Matching, name_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed};
use crate::interface::Resolution;
use crate::messages::{counted, its};
use crate::scope::Scope;
use crate::{Subject, nearest};

#[derive(Clone, Copy)]
pub enum Test<'a> {
    Pattern(PatternId),
    /// Two or more parts from the end of a tuple.
    Tuple(&'a [Argument<PatternId>]),
}

#[derive(Clone)]
pub struct Row<'a> {
    pub arm: usize,
    /// The leftmost is last.
    tests: Vec<(PartId, Test<'a>)>,
    pub bindings: Vec<(Binding, PartId)>,
    /// A syntax error may have taken a variable.
    pub damaged: bool,
}

/// A pattern does not suit its type, and that has been dealt with.
pub struct Refused;

/// The key that a pattern names, and its patterns for that key's parts.
pub type Chosen<'a> = (usize, Vec<Option<Test<'a>>>);

impl<'a> Row<'a> {
    pub fn new(arm: usize, pattern: PatternId) -> Row<'a> {
        Row { arm, tests: vec![(ROOT, Test::Pattern(pattern))], bindings: Vec::new(), damaged: false }
    }

    pub fn is_finished(&self) -> bool {
        self.tests.is_empty()
    }

    pub fn with_tests<'t>(&self, tests: impl Iterator<Item = (&'t Option<Test<'a>>, &'t PartId)>) -> Row<'a>
    where
        'a: 't,
    {
        let mut row = self.clone();
        let start = row.tests.len();
        row.tests.extend(tests.filter_map(|(test, part)| Some((*part, (*test)?))));
        row.tests[start..].reverse();
        row
    }
}

impl<'a> Elaborator<'a> {
    /// Reads a row until a part must be split. Nothing if the row matches, and an error if it has a bad pattern.
    pub(super) fn next_test(
        &mut self,
        matching: &mut Matching<'a>,
        scope: &Scope<'a>,
        row: &mut Row<'a>,
    ) -> Result<Option<PartId>, Refused> {
        while let Some(position) = row.tests.len().checked_sub(1) {
            if !self.simplify(matching, scope, row, position)? {
                return Ok(Some(row.tests[position].0));
            }
        }
        Ok(None)
    }

    /// Takes from a row what it asks of `part`, which is being split.
    pub(super) fn take_test(
        &mut self,
        matching: &mut Matching<'a>,
        scope: &Scope<'a>,
        row: &mut Row<'a>,
        (part, matched): (PartId, &Value<'a>),
        keys: &mut Keys,
    ) -> Result<Option<Chosen<'a>>, Refused> {
        while let Some(position) =
            row.tests.iter().position(|(tested, _)| *tested == part || matching.parts.holds(*tested, part))
        {
            if self.simplify(matching, scope, row, position)? {
                continue;
            }
            let (tested, test) = row.tests.remove(position);
            let Test::Pattern(pattern) = test else { return Err(Refused) };
            let written = matching.parts.type_of(tested);
            if tested != part {
                return Err(self.bad_pattern(scope, self.block.pattern_place(pattern), &written, "this pattern"));
            }
            return self.choose_key(scope, pattern, (&written, matched), keys).map(Some);
        }
        Ok(None)
    }

    pub(super) fn names_constructor(&mut self, scope: &Scope<'a>, name: Name, type_: &Value<'a>) -> bool {
        let mut exposed = self.kernel.expose(&scope.context, type_);
        // Where the type is not known yet, a name that is a constructor in scope waits to see it.
        if exposed.blocker().is_some() && matches!(self.resolve(name), Resolution::Constructors { .. }) {
            exposed = self.demand(scope, type_);
        }
        if exposed.is_package_type() {
            let package = self.kernel.variable(None, exposed.clone());
            let content = self.kernel.field_type(&exposed, 1, &package);
            return self.kernel.spend(1) && self.names_constructor(scope, name, &content);
        }
        match exposed.as_scalar_type() {
            Some(scalar) => scalar == Scalar::Bool && matches!(name.as_str(), "true" | "false"),
            None => self
                .kernel
                .as_data(&exposed)
                .is_some_and(|instance| instance.data.constructors.iter().any(|(own, _)| own.name == name)),
        }
    }

    /// Replaces one test by simpler ones, and says so. What is left needs a split.
    fn simplify(
        &mut self,
        matching: &mut Matching<'a>,
        scope: &Scope<'a>,
        row: &mut Row<'a>,
        position: usize,
    ) -> Result<bool, Refused> {
        let (part, test) = row.tests[position];
        let written = matching.parts.type_of(part);
        let (place, tuple) = match test {
            Test::Tuple(parts) => (parts[0].place, Some(parts)),
            Test::Pattern(pattern) => {
                if let Some(binding) = self.plain_binding(scope, pattern, &written) {
                    row.bindings.push((binding, part));
                    row.tests.remove(position);
                    return Ok(true);
                }
                let tuple =
                    if let Pattern::Tuple(parts) = &self.block[pattern] { Some(parts.as_slice()) } else { None };
                (self.block.pattern_place(pattern), tuple)
            }
        };
        let exposed = self.part_type(scope, place, &written)?;
        let by_hand = tuple.is_some_and(|parts| parts[0].implicit);
        let mut fields: Vec<(Identifier, Test<'a>)> = match (test, tuple) {
            _ if exposed.is_package_type() && !by_hand => {
                vec![(Identifier { name: Labels::package().names()[1], place }, test)]
            }
            (_, Some(parts)) => {
                let rest = if let [_, last] = parts { Test::Pattern(last.value) } else { Test::Tuple(&parts[1..]) };
                let labels = if by_hand { Labels::package() } else { Labels::pair() };
                if labels.names().iter().any(|label| exposed.slot(*label).is_none())
                    || !matches!(exposed.kind(), Kind::RecordType(..))
                    || matches!(parts, [_, last] if last.implicit)
                {
                    return Err(self.bad_pattern(scope, place, &written, if by_hand { "a package" } else { "a pair" }));
                }
                labels
                    .names()
                    .iter()
                    .map(|name| Identifier { name: *name, place })
                    .zip([Test::Pattern(parts[0].value), rest])
                    .collect()
            }
            (Test::Pattern(pattern), _) => match &self.block[pattern] {
                Pattern::Record { fields, damaged } => {
                    self.damaged(*damaged);
                    row.damaged |= damaged;
                    self.check_labels(scope, place, fields, (&written, &exposed))?;
                    fields.iter().map(|(label, pattern)| (*label, Test::Pattern(*pattern))).collect()
                }
                Pattern::Broken => {
                    self.damaged(true);
                    return Err(Refused);
                }
                _ => return Ok(false),
            },
            (Test::Tuple(_), None) => return Err(Refused),
        };
        // A field's type may depend on those before it, so they are matched first.
        fields.sort_by_key(|(label, _)| std::cmp::Reverse(exposed.slot(label.name)));
        let mut tests = Vec::with_capacity(fields.len());
        for (label, test) in fields {
            let slot = exposed.slot(label.name).ok_or(Refused)?;
            let field = matching.parts.field(&mut self.kernel, part, &exposed, slot, label.name);
            if label.place != place {
                let origin = exposed.with_shape(|shape| shape.fields[slot].origin).flatten();
                self.note_type(
                    scope,
                    label.place,
                    Subject::Field { name: label.name, origin },
                    &matching.parts.type_of(field),
                );
            }
            tests.push((field, test));
        }
        row.tests.splice(position..=position, tests);
        if self.kernel.spend(1) { Ok(true) } else { Err(Refused) }
    }

    /// The type that a part is matched through. It cannot wait, since the arms before it have been checked.
    fn part_type(&mut self, scope: &Scope<'a>, place: Place, type_: &Value<'a>) -> Result<Value<'a>, Refused> {
        let mut exposed = self.demand(scope, type_);
        while let Some(blocker) = exposed.blocker() {
            if !self.kernel.settle_now(blocker) {
                let diagnostic =
                    Diagnostic::new(Code::CannotInfer, place, "cannot infer the type that this pattern matches");
                self.report(scope, diagnostic.hint("annotate what is matched"));
                return Err(Refused);
            }
            exposed = self.demand(scope, type_);
        }
        if exposed.is_error() { Err(Refused) } else { Ok(exposed) }
    }

    fn check_labels(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        fields: &[(Identifier, PatternId)],
        (written, exposed): (&Value<'a>, &Value<'a>),
    ) -> Result<(), Refused> {
        let Some(shape) = exposed.as_record_type() else {
            return Err(self.bad_pattern(scope, place, written, "a record"));
        };
        self.pass_labels(scope, fields.iter().map(|(label, _)| *label), exposed, Vec::new);
        let mut seen = rustc_hash::FxHashMap::default();
        for (label, _) in fields {
            let diagnostic = match seen.insert(label.name, label.place) {
                Some(first) => Diagnostic::new(
                    Code::DuplicateName,
                    label.place,
                    format!("the label `{}` is written twice", label.name),
                )
                .related(Some(self.origin(first)), "first written here"),
                None if shape.field(label.name).is_some() => continue,
                None => self.describe_unknown_field(scope, written, exposed, *label, None),
            };
            if shape.broken {
                self.damaged(true)
            } else {
                self.report(scope, diagnostic)
            }
            return Err(Refused);
        }
        Ok(())
    }

    fn bad_pattern(&mut self, scope: &Scope<'a>, place: Place, type_: &Value<'a>, what: &str) -> Refused {
        let title = format!("a value of type `{}` cannot be matched against {what}", self.show(scope, type_));
        self.refuse_pattern(scope, Diagnostic::new(Code::BadPattern, place, title))
    }

    fn refuse_pattern(&mut self, scope: &Scope<'a>, diagnostic: Diagnostic) -> Refused {
        self.report(scope, diagnostic);
        Refused
    }

    fn choose_key(
        &mut self,
        scope: &Scope<'a>,
        pattern: PatternId,
        (written, matched): (&Value<'a>, &Value<'a>),
        keys: &mut Keys,
    ) -> Result<Chosen<'a>, Refused> {
        let place = self.block.pattern_place(pattern);
        let is_variant = matches!(matched.kind(), Kind::Variant(..));
        let what = match (&self.block[pattern], matched.as_scalar_type()) {
            (Pattern::Integer(value), Some(Scalar::Int)) => {
                return Ok((keys.literal(Key::Integer(value.clone())), Vec::new()));
            }
            (Pattern::String(text), Some(Scalar::String)) => {
                return Ok((keys.literal(Key::String(text.clone())), Vec::new()));
            }
            (Pattern::Tag { tag, payload }, _) if is_variant => {
                let index = self.find_key(scope, *tag, (written, matched), keys)?;
                let type_ = self.kernel.field_type(matched, index, matched);
                let origin = matched.with_shape(|shape| shape.fields[index].origin).flatten();
                self.note_type(scope, tag.place, Subject::Tag { name: tag.name, origin }, &type_);
                let exposed = self.kernel.expose(&scope.context, &type_);
                if payload.is_none()
                    && exposed.as_record_type().is_none()
                    && !exposed.is_error()
                    && exposed.blocker().is_none()
                {
                    let title = format!("`{}` has a payload of type `{}`", tag.name.as_tag(), self.show(scope, &type_));
                    let diagnostic = Diagnostic::new(Code::BadPattern, place, title)
                        .hint(format!("write `{} _`", tag.name.as_tag()));
                    return Err(self.refuse_pattern(scope, diagnostic));
                }
                return Ok((index, payload.map(|payload| Some(Test::Pattern(payload))).into_iter().collect()));
            }
            (Pattern::Name(name), _) => {
                return self.choose_constructor(
                    scope,
                    &[Identifier { name: *name, place }],
                    &[],
                    (written, matched),
                    keys,
                );
            }
            (Pattern::Constructor { path, arguments }, _) if !keys.are_literals && !is_variant => {
                return self.choose_constructor(scope, path, arguments, (written, matched), keys);
            }
            (Pattern::Integer(_), _) => "an integer",
            (Pattern::String(_), _) => "a string",
            (Pattern::Tag { .. }, _) => "a tag",
            _ => "a constructor",
        };
        Err(self.bad_pattern(scope, place, written, what))
    }

    fn find_key(
        &mut self,
        scope: &Scope<'a>,
        name: Identifier,
        (written, matched): (&Value<'a>, &Value<'a>),
        keys: &Keys,
    ) -> Result<usize, Refused> {
        if let Some(index) = keys.by_name.get(&name.name) {
            return Ok(*index);
        }
        let is_variant = matches!(matched.kind(), Kind::Variant(..));
        let (noun, spell): (_, fn(Name) -> String) =
            if is_variant { ("tag", |tag| tag.as_tag().to_string()) } else { ("constructor", |name| name.to_string()) };
        let names = || keys.keys.iter().filter_map(name_of);
        let mut diagnostic = Diagnostic::new(
            Code::BadPattern,
            name.place,
            format!("`{}` has no {noun} `{}`", self.show(scope, written), spell(name.name)),
        );
        diagnostic.notes.extend(its(noun, names().map(spell)));
        let diagnostic = diagnostic.suggest(nearest(name.name, names()).map(spell));
        Err(if self.note_lost_cases(matched) { Refused } else { self.refuse_pattern(scope, diagnostic) })
    }

    fn choose_constructor(
        &mut self,
        scope: &Scope<'a>,
        path: &[Identifier],
        arguments: &[Argument<PatternId>],
        types: (&Value<'a>, &Value<'a>),
        keys: &Keys,
    ) -> Result<Chosen<'a>, Refused> {
        let [qualifiers @ .., name] = path else { return Err(Refused) };
        let index = self.find_key(scope, *name, types, keys)?;
        let instance = self.kernel.as_data(types.1);
        let data = instance
            .as_ref()
            .map(|instance| instance.global)
            .or_else(|| self.task.globals.prelude(Name::new("Bool")))
            .ok_or(Refused)?;
        self.check_qualifiers(scope, qualifiers, data, types.0)?;
        let (binders, type_) = match (&keys.keys[index], &instance) {
            (Key::Constructor(constructor), Some(instance)) => {
                (constructor.binders.as_slice(), self.kernel.constructor_type(instance, constructor))
            }
            _ => (&[][..], None),
        };
        self.note_type(
            scope,
            name.place,
            Subject::Constructor { name: name.name, data },
            type_.as_ref().unwrap_or(types.1),
        );
        let mut written = arguments.iter().peekable();
        let mut take = |binder: &tenon_kernel::Binder| {
            written
                .next_if(|argument| argument.implicit == binder.implicit)
                .map(|argument| Test::Pattern(argument.value))
        };
        let tests: Vec<Option<Test<'a>>> = binders.iter().map(&mut take).collect();
        let is_short = tests.iter().zip(binders).any(|(test, binder)| test.is_none() && !binder.implicit);
        if is_short || written.peek().is_some() {
            let [takes, given] = [
                binders.iter().filter(|binder| !binder.implicit).count(),
                arguments.iter().filter(|argument| !argument.implicit).count(),
            ];
            let title = match takes == given {
                true => format!("`{}` has no implicit argument at this `@`", name.name),
                false => format!("`{}` takes {}, but this pattern has {given}", name.name, counted(takes, "argument")),
            };
            let origin =
                if let Key::Constructor(constructor) = &keys.keys[index] { Some(constructor.origin) } else { None };
            return Err(self.refuse_pattern(
                scope,
                Diagnostic::new(Code::BadPattern, name.place, title).related(origin, "declared here"),
            ));
        }
        Ok((index, tests))
    }

    /// `M.`, `Vec.` or `M.Vec.` before a constructor of `data`.
    fn check_qualifiers(
        &mut self,
        scope: &Scope<'a>,
        qualifiers: &[Identifier],
        data: tenon_kernel::Global,
        written: &Value<'a>,
    ) -> Result<(), Refused> {
        let [first, rest @ ..] = qualifiers else { return Ok(()) };
        let (mut name, mut module, mut rest, mut resolution) = (*first, None, rest, self.resolve_qualifier(first.name));
        if resolution == Resolution::Module {
            self.note_subject(scope, first.place, Subject::Module(first.name));
            let [second, more @ ..] = rest else { return Ok(()) };
            (name, module, rest, resolution) =
                (*second, Some(first.name), more, self.task.names.resolve_in(first.name, second.name));
        }
        match resolution {
            Resolution::Global(global) if global == data && rest.is_empty() => {
                let type_ = self.kernel.global_type(global);
                self.note_type(scope, name.place, Subject::Global(global), &type_);
                return Ok(());
            }
            Resolution::Global(_) | Resolution::Constructors { .. } => {
                self.bad_pattern(scope, name.place, written, &format!("a constructor of `{}`", name.name));
            }
            other => drop(self.unresolved(scope, name.place, module, name.name, other)),
        }
        Err(Refused)
    }

    /// Binds the names of a pattern that matches no known type.
    pub(super) fn bind_loosely(&mut self, mut scope: Scope<'a>, pattern: PatternId) -> Scope<'a> {
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            match &self.block[pattern] {
                Pattern::Name(name) => {
                    let place = self.block.pattern_place(pattern);
                    if let Resolution::Constructors { types, nearest: 1 } = self.resolve(*name) {
                        self.note_subject(&scope, place, Subject::Constructor { name: *name, data: types[0] });
                    }
                    let typed: Typed<'a> = self.broken();
                    scope = self.name(scope, Binding { name: Some(*name), place }, typed);
                }
                Pattern::Constructor { arguments, .. } | Pattern::Tuple(arguments) => {
                    pending.extend(arguments.iter().map(|argument| argument.value))
                }
                Pattern::Tag { payload, .. } => pending.extend(payload),
                Pattern::Record { fields, damaged } => {
                    scope = scope.made_incomplete(*damaged);
                    pending.extend(fields.iter().map(|(_, pattern)| *pattern));
                }
                Pattern::Broken => scope = scope.made_incomplete(true),
                _ => {}
            }
        }
        scope
    }
}
