//! A block: all its signatures in order, then all its bodies in order, then totality.
//!
//! Members are read from the checker's own state. Each signature and each body is a unit with its own unknowns, and a
//! body is not unfolded before it has been checked.

use tenon_kernel::{ANY_LEVEL, Definition, Form, Primitive, Role, Signature, Term, Value};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{self, Binder, Block, Declaration, DeclarationKind, ExpressionId};

use crate::Subject;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed, Unit};
use crate::interface::{Checked, Member, Signatures};
use crate::scope::Scope;

pub struct Declared {
    /// Absent where a syntax error took it, or where an earlier member has it.
    pub name: Option<Name>,
    pub place: Place,
    /// Its position among the block's declarations.
    pub declaration: usize,
    pub signature: Signature,
    pub definition: Definition,
    pub typing: Typing,
    pub visible: bool,
    pub mentioned: bool,
    pub constructors: Vec<Name>,
    pub named_in_signature: Vec<usize>,
    pub named_in_body: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    Known,
    /// A `type` with no annotation. It lives in `Set` if it is mentioned before its universe has been inferred.
    Provisional,
    /// A `def` with no annotation, whose body has not been checked.
    Unknown,
}

/// Whether the block's signatures can be checked without its bodies.
pub fn has_written_signatures(block: &Block) -> bool {
    block.declarations.iter().all(|declaration| typing_of(declaration) == Typing::Known)
}

fn typing_of(declaration: &Declaration) -> Typing {
    match &declaration.kind {
        DeclarationKind::Def(definition) if definition.annotation.is_none() => Typing::Unknown,
        DeclarationKind::Type(definition) if definition.annotation.is_none() => Typing::Provisional,
        _ => Typing::Known,
    }
}

/// The binders, the annotation, and whether a syntax error may have taken a part of them.
fn heading(declaration: &Declaration) -> (&[Binder], Option<ExpressionId>, bool) {
    match &declaration.kind {
        DeclarationKind::Def(own) | DeclarationKind::Type(own) => (&own.binders, own.annotation, own.damaged),
        DeclarationKind::Data(own) => (&own.binders, own.annotation, false),
        DeclarationKind::Postulate(own) => (&own.binders, Some(own.annotation), own.damaged),
        _ => (&[], None, false),
    }
}

/// The function type with the first `count` binders of `type_`, and another result.
fn with_result(type_: &Term, count: usize, result: Term) -> Term {
    let mut domains = Vec::new();
    let mut rest = type_;
    while let (Form::Function { binder, domain, result }, true) = (&**rest, domains.len() < count) {
        domains.push((*binder, domain.clone()));
        rest = result;
    }
    if domains.len() < count {
        return Term::error();
    }
    domains.into_iter().rev().fold(result, |result, (binder, domain)| Form::Function { binder, domain, result }.into())
}

impl<'a> Elaborator<'a> {
    fn list_members(&mut self) {
        for (index, declaration) in self.block.declarations.iter().enumerate() {
            let names: smallvec::SmallVec<[(Option<Name>, Place); 1]> = match &declaration.kind {
                DeclarationKind::Def(own) | DeclarationKind::Type(own) => {
                    smallvec::smallvec![(own.name.name, own.name.place)]
                }
                DeclarationKind::Data(own) => smallvec::smallvec![(own.name.name, own.name.place)],
                DeclarationKind::Postulate(own) => own.names.iter().map(|name| (Some(name.name), name.place)).collect(),
                _ => Default::default(),
            };
            for (name, place) in names {
                self.members.push(Declared {
                    name: name.filter(|_| self.members.iter().all(|member| member.name != name)),
                    place,
                    declaration: index,
                    signature: Signature::broken(),
                    definition: Definition::Absent,
                    typing: typing_of(declaration),
                    visible: false,
                    mentioned: false,
                    constructors: Vec::new(),
                    named_in_signature: Vec::new(),
                    named_in_body: Vec::new(),
                });
            }
        }
    }

    pub fn declaration_of(&self, member: usize) -> &'a Declaration {
        &self.block.declarations[self.members[member].declaration]
    }

    /// Tells the kernel what is known of a member now.
    pub fn publish(&mut self, member: usize) {
        let Declared { name, signature, definition, visible, .. } = &mut self.members[member];
        *visible = true;
        if let Some(name) = *name {
            self.kernel.declare(
                tenon_kernel::Global { owner: self.task.owner, name },
                signature.clone(),
                definition.clone(),
            );
        }
    }

    pub fn begin_unit(&mut self, member: Option<usize>, is_body: bool) {
        let partial = member.is_none_or(|member| self.declaration_of(member).partial.is_some());
        self.unit = Unit { member, is_body, partial, ..Unit::default() };
        self.kernel.met_error = false;
        self.kernel.refuel(self.task.options.fuel);
        self.kernel.set_caller(member.filter(|_| is_body).map(|member| member as u32));
        self.calls.begin_unit(self.kernel.unknown_count());
    }

    /// Says whether the unit stayed within its fuel.
    pub fn end_unit(&mut self, place: Place) -> bool {
        self.finish();
        self.measure_calls();
        self.describe_notes();
        self.describe_filled();
        self.answer_probe();
        self.has_fuel_left(place)
    }

    pub fn has_fuel_left(&mut self, place: Place) -> bool {
        if self.kernel.out_of_fuel() {
            let steps = self.task.options.fuel;
            let diagnostic =
                Diagnostic::new(Code::OutOfFuel, place, format!("this declaration takes more than {steps} steps"))
                    .hint("if it does not loop, give the file a larger budget with `#option fuel N`");
            self.announce(diagnostic);
        }
        !self.kernel.out_of_fuel()
    }

    pub fn check_signatures(&mut self) -> Signatures {
        self.list_members();
        for member in 0..self.members.len() {
            let shared = member
                .checked_sub(1)
                .filter(|earlier| self.members[*earlier].declaration == self.members[member].declaration);
            let type_ = match shared {
                Some(earlier) => self.members[earlier].signature.type_.clone(),
                None => self.signature_type(member),
            };
            let partial = self.declaration_of(member).partial.is_some();
            self.members[member].signature = Signature { type_, role: self.role_of(member), partial };
            self.publish(member);
        }
        let members = self.members.iter().map(|member| (member.name, member.signature.clone())).collect();
        let named = self.members.iter().map(|member| member.named_in_signature.clone()).collect();
        Signatures { members, named, diagnostics: self.diagnostics.clone() }
    }

    pub fn adopt_signatures(&mut self, signatures: &Signatures) {
        self.list_members();
        self.diagnostics.clone_from(&signatures.diagnostics);
        for (member, (_, signature)) in signatures.members.iter().enumerate().take(self.members.len()) {
            self.members[member].signature = signature.clone();
            self.members[member].named_in_signature.clone_from(&signatures.named[member]);
            self.publish(member);
        }
    }

    fn role_of(&self, member: usize) -> Role {
        let name = self.members[member].name.filter(|_| self.task.options.built_in).map_or("", Name::as_str);
        let declaration = self.declaration_of(member);
        match (&declaration.kind, Primitive::named(name)) {
            (DeclarationKind::Postulate(_) | DeclarationKind::Data(_), Some(primitive)) => Role::Primitive(primitive),
            (DeclarationKind::Postulate(_), None) => Role::Postulate { covariant: name == "Io" },
            (DeclarationKind::Data(_), None) => Role::Data,
            _ => Role::Defined { opaque: declaration.opaque.is_some() },
        }
    }

    fn signature_type(&mut self, member: usize) -> Term {
        let declaration = self.declaration_of(member);
        let (binders, annotation, damaged) = heading(declaration);
        self.begin_unit(Some(member), false);
        self.damaged(damaged);
        let telescope = self.telescope(&Scope::default().made_incomplete(damaged), binders, ANY_LEVEL);
        let scope = &telescope.scope;
        let result = match (annotation, &declaration.kind) {
            (None, DeclarationKind::Def(_)) => Form::Absurd.into(),
            (None, _) => Form::Universe(0).into(),
            (Some(annotation), kind) => {
                let typed = self.check_type(scope, annotation, ANY_LEVEL);
                self.finish();
                let keyword = match kind {
                    DeclarationKind::Type(_) if self.family_level(&scope.context, &typed.value).is_none() => {
                        Some("type")
                    }
                    DeclarationKind::Data(_) if self.data_level(&scope.context, &typed.value).is_none() => Some("data"),
                    _ => None,
                };
                match keyword {
                    None => typed.term,
                    Some(keyword) => {
                        let title = format!("the annotation of a `{keyword}` must end in a universe, such as `Set`");
                        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, self.block.place(annotation), title);
                        diagnostic.hint = (keyword == "type").then(|| "a value is declared with `def`".to_owned());
                        self.fail(scope, diagnostic).term
                    }
                }
            }
        };
        let within_fuel = self.end_unit(self.members[member].place);
        let type_ = telescope.function_type(result);
        let mut named = std::mem::take(&mut self.unit.named);
        // What the checker filled in may name others.
        if self.members.len() > 1 {
            type_.find::<()>(|term| {
                named.extend(if let Form::Global(global) = **term { self.member_of(global) } else { None });
                None
            });
        }
        named.sort_unstable();
        named.dedup();
        self.members[member].named_in_signature = named;
        if within_fuel && !damaged && !self.unit.failed_late { type_ } else { Term::error() }
    }

    pub fn check_bodies(&mut self) {
        (0..self.members.len()).for_each(|member| self.check_measure(member));
        for member in 0..self.members.len() {
            self.members[member].definition = match &self.declaration_of(member).kind {
                DeclarationKind::Def(definition) => self.check_definition(member, definition, false),
                DeclarationKind::Type(definition) => self.check_definition(member, definition, true),
                DeclarationKind::Data(data) => self.check_data(member, data),
                _ => continue,
            };
            self.members[member].named_in_body = std::mem::take(&mut self.unit.named);
            if self.members.len() > 1 || self.members[member].mentioned || self.recorder.is_some() {
                self.publish(member);
            }
        }
        self.check_totality();
        self.note_members();
        for declaration in &self.block.declarations {
            self.command(declaration);
        }
    }

    /// The scope inside a member's binders, and the type that is left.
    pub fn open_member(&mut self, member: usize) -> (crate::functions::Telescope<'a>, Value<'a>) {
        let (binders, _, damaged) = heading(self.declaration_of(member));
        self.damaged(damaged);
        let scope = Scope::default().made_incomplete(damaged);
        if damaged {
            // Its signature agrees with every use, but the binders that were read still mean what they say.
            return (self.telescope(&scope.silenced(), binders, ANY_LEVEL).with_voice_of(&scope), Value::error());
        }
        let type_ = self.typed(&scope, self.members[member].signature.type_.clone(), Value::absurd()).value;
        self.reopen(&scope, binders, &type_)
    }

    fn check_definition(&mut self, member: usize, definition: &'a lowered::Definition, is_type: bool) -> Definition {
        self.begin_unit(Some(member), true);
        let (telescope, result) = self.open_member(member);
        let scope = &telescope.scope;
        if !is_type {
            self.begin_member(member, definition, &telescope.variables);
        }
        let typing = self.members[member].typing;
        let mut body = match typing {
            _ if definition.damaged => self.check(scope, definition.body, &result),
            Typing::Known => self.check(scope, definition.body, &result),
            Typing::Provisional => self.type_or_family(scope, definition.body, 0),
            Typing::Unknown => self.infer(scope, definition.body),
        };
        if typing == Typing::Provisional && self.members[member].mentioned {
            body = self.accept_recursive(scope, definition, body, &result);
        } else if typing != Typing::Known {
            self.finish();
            if !is_type {
                self.note_inferred(scope, definition.name.place, &body.type_);
            }
            let inferred = self.kernel.read_back(&scope.context, &body.type_);
            let signature = &mut self.members[member].signature;
            signature.type_ = match self.kernel.out_of_fuel() {
                true => Term::error(),
                false => with_result(&signature.type_, telescope.variables.len(), inferred),
            };
        }
        self.members[member].typing = Typing::Known;
        let within_fuel = self.end_unit(definition.name.place);
        let term = if within_fuel && !definition.damaged && !self.unit.failed_late {
            telescope.lambda(body.term)
        } else {
            Term::error()
        };
        // Until the block is finished, any type that names a member may turn out to be recursive.
        Definition::Body { term, recursive_type: is_type && !self.unit.named.is_empty() }
    }

    fn accept_recursive(
        &mut self,
        scope: &Scope<'a>,
        definition: &lowered::Definition,
        body: Typed<'a>,
        small: &Value<'a>,
    ) -> Typed<'a> {
        let (before, level) = (self.diagnostics.len(), body.level());
        let body = self.accept(scope, self.block.place(definition.body), body, small);
        if let Some(diagnostic) = self.diagnostics.get_mut(before).filter(|_| level > 0) {
            diagnostic.hint = Some(format!(
                "a recursive type lives in `Set` unless it says otherwise: write `: Set{level}` before the `=`"
            ));
        }
        body
    }

    fn note_members(&mut self) {
        for member in 0..self.members.len() {
            let (Some(name), true) = (self.members[member].name, self.recorder.is_some()) else { continue };
            let global = self.global(name);
            let typed = Typed {
                term: Term::error(),
                value: self.kernel.global_value(global),
                type_: self.kernel.global_type(global),
            };
            self.note(&Scope::default(), self.members[member].place, Subject::Global(global), &typed);
        }
        self.describe_notes();
    }

    pub fn into_checked(mut self) -> Checked {
        let member = |Declared { name, signature, definition, .. }| Some(Member { name: name?, signature, definition });
        let members = std::mem::take(&mut self.members).into_iter().filter_map(member).collect();
        Checked { members, diagnostics: std::mem::take(&mut self.diagnostics) }
    }
}

impl<'a> crate::functions::Telescope<'a> {
    fn with_voice_of(mut self, scope: &Scope<'a>) -> Self {
        self.scope.silent = scope.silent;
        self
    }
}
