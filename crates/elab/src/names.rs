//! What a name means: a local, an opened field, a member of the block, or whatever the file's scope says.

use tenon_kernel::{Form, Global, Kind, Primitive, Role, Site, Term, Value};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Binding, DeclarationKind};

use crate::declarations::{Declared, Typing};
use crate::diagnostic::{Code, Diagnostic, Unresolved};
use crate::elaborator::{Elaborator, Typed};
use crate::interface::Resolution;
use crate::scope::{Meaning, Scope};
use crate::{Subject, nearest};

impl<'a> Elaborator<'a> {
    /// Gives the last binding of `scope` a name.
    pub fn name_last(&mut self, scope: Scope<'a>, binding: Binding, value: &Value<'a>, type_: &Value<'a>) -> Scope<'a> {
        self.name(scope, binding, Typed { term: Term::variable(0), value: value.clone(), type_: type_.clone() })
    }

    pub fn name(&mut self, scope: Scope<'a>, Binding { name, place }: Binding, typed: Typed<'a>) -> Scope<'a> {
        let Some(name) = name else {
            self.note(&scope, place, Subject::Expression, &typed);
            return scope;
        };
        self.note(&scope, place, Subject::Local { name, origin: self.origin(place) }, &typed);
        let Typed { term, value, type_ } = typed;
        scope.meaning(Meaning::Name { name, place, term, value, type_ })
    }

    /// Binds a new variable.
    pub fn introduce(&mut self, scope: &Scope<'a>, binding: Binding, type_: &Value<'a>) -> (Scope<'a>, Value<'a>) {
        let variable = self.kernel.variable(binding.name, type_.clone());
        (self.name_last(scope.bind(&variable), binding, &variable, type_), variable)
    }

    /// Binds a local definition, with no name for it yet.
    pub fn define(&mut self, scope: &Scope<'a>, name: Option<Name>, typed: &Typed<'a>) -> (Scope<'a>, Value<'a>) {
        let local = Kind::Local { name, type_: typed.type_.clone(), value: typed.value.clone() }.into();
        (scope.bind(&local), local)
    }

    pub fn local(&mut self, scope: &Scope<'a>, wanted: Name) -> Option<(Typed<'a>, Subject)> {
        for (passed, (meaning, since)) in scope.meanings().enumerate() {
            self.kernel.spend(u64::from(passed % 16 == 15));
            match meaning {
                Meaning::Name { name, place, term, value, type_ } if *name == wanted => {
                    let typed = Typed { term: term.clone().weaken(since), value: value.clone(), type_: type_.clone() };
                    return Some((typed, Subject::Local { name: wanted, origin: self.origin(*place) }));
                }
                Meaning::Opened { record, type_ } if let Some(slot) = type_.slot(wanted) => {
                    let field_type = self.kernel.field_type(type_, slot, record);
                    let typed = Typed {
                        term: Term::variable(since).select(wanted),
                        value: record.select(wanted),
                        type_: field_type,
                    };
                    let origin = type_.with_shape(|shape| shape.fields[slot].origin).flatten();
                    return Some((typed, Subject::Field { name: wanted, origin }));
                }
                _ => {}
            }
        }
        None
    }

    /// A name that is not local.
    pub fn resolve(&mut self, name: Name) -> Resolution {
        if self.members.iter().any(|member| member.visible && member.name == Some(name)) {
            return Resolution::Global(self.global(name));
        }
        let outer = self.task.names.resolve(name);
        let own = self.members.iter().filter(|member| member.constructors.contains(&name));
        let mut types: Vec<Global> = own.filter_map(|member| Some(self.global(member.name?))).collect();
        let nearest = types.len();
        match outer {
            _ if types.is_empty() => return outer,
            Resolution::Constructors { types: others, .. } => types.extend(others),
            _ => {}
        }
        Resolution::Constructors { types, nearest }
    }

    /// A name that is not local, before a dot. There a module wins over an imported value of its name.
    pub fn resolve_qualifier(&mut self, name: Name) -> Resolution {
        let is_own =
            |member: &Declared| member.visible && member.name == Some(name) || member.constructors.contains(&name);
        if !self.members.iter().any(is_own) && self.task.names.is_module(name) {
            Resolution::Module
        } else {
            self.resolve(name)
        }
    }

    /// The error for a name that resolved to no term.
    pub fn unresolved(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        module: Option<Name>,
        name: Name,
        resolution: Resolution,
    ) -> Typed<'a> {
        let diagnostic = match resolution {
            Resolution::Ambiguous(modules) => {
                let modules: Vec<String> = modules.iter().map(|module| format!("`{module}`")).collect();
                Diagnostic::new(
                    Code::AmbiguousName,
                    place,
                    format!("`{name}` is brought by {}", crate::messages::both(&modules)),
                )
                .hint("import only the names that you need, or import one module with `as`")
            }
            Resolution::Module => {
                Diagnostic::new(Code::UnknownName, place, format!("`{name}` is a module, not a value"))
                    .hint(format!("select a name from it, as in `{name}.name`"))
            }
            Resolution::Missing if module.is_some() || !scope.incomplete => {
                self.unknown_name(scope, place, module, name)
            }
            // An incomplete scope may also be one that no run can get to.
            other => {
                self.damaged(other == Resolution::Broken);
                return self.broken();
            }
        };
        self.fail(scope, diagnostic)
    }

    fn unknown_name(&mut self, scope: &Scope<'a>, place: Place, module: Option<Name>, name: Name) -> Diagnostic {
        let title = match module {
            Some(module) => format!("module `{module}` has no public name `{name}`"),
            None => format!("unknown name `{name}`"),
        };
        let mut diagnostic = Diagnostic::new(Code::UnknownName, place, title);
        let has_constructor = |kind: &DeclarationKind| matches!(kind, DeclarationKind::Data(data) if data.constructors.iter().any(|constructor| constructor.name.name == name));
        let hint = match name.as_str() {
            _ if module.is_some() => None,
            _ if self.members.iter().any(|member| member.name == Some(name)) => {
                Some("a signature sees only the declarations before it")
            }
            _ if self.block.declarations.iter().any(|declaration| has_constructor(&declaration.kind)) => {
                Some("a constructor can be used only after its `data`")
            }
            _ if self.waiting.siblings.contains(&name) => {
                Some("a field's value does not see the other fields: bind it with `let` first")
            }
            _ if self.waiting.later_labels.contains(&name) => Some("a field's type sees only the fields before it"),
            "//" => Some("a comment starts with `--`"),
            "fun" | "lambda" => Some("a function is written `\\x => body`"),
            "bind" => Some("`do` uses the `bind` that is in scope; `import Std.Io` brings one"),
            _ => None,
        };
        if let Some(hint) = hint {
            return diagnostic.hint(hint);
        }
        let members = self.members.iter().filter(|member| member.visible).filter_map(|member| member.name);
        let nearest_local = module.is_none().then(|| nearest(name, scope.names().into_iter().chain(members))).flatten();
        diagnostic.unresolved = Some(Unresolved { module, name, nearest_local });
        diagnostic
    }

    /// A declared name, where it is mentioned.
    pub fn mention(&mut self, scope: &Scope<'a>, place: Place, global: Global) -> Typed<'a> {
        let member = self.member_of(global);
        let mut form = Form::Global(global);
        if let Some(index) = member {
            self.members[index].mentioned = true;
            self.unit.named.push(index);
            if self.members[index].typing == Typing::Unknown {
                let title = format!("`{}` is recursive, so it needs its type", global.name);
                let diagnostic = Diagnostic::new(Code::CannotInfer, self.members[index].place, title);
                let used = Some(self.origin(place));
                return self
                    .fail(scope, diagnostic.hint("write `: T` before the `=`").related(used, "it is used here"));
            }
            if let Some(caller) = self.unit.member.filter(|_| self.unit.is_body) {
                form = Form::Recursive { global, site: Site { caller: caller as u32, place } };
            }
        }
        self.require_total(scope, place, global);
        let signature = self.kernel.signature(global);
        if let Role::Primitive(primitive) = signature.role {
            form = Form::Primitive(primitive, Box::new([]));
        }
        let type_ = self.kernel.global_type(global);
        let typed = match form {
            Form::Global(_) => Typed { term: form.into(), value: self.kernel.global_value(global), type_ },
            _ => self.typed(scope, form, type_),
        };
        self.note(scope, place, Subject::Global(global), &typed);
        typed
    }

    pub fn require_total(&mut self, scope: &Scope<'a>, place: Place, global: Global) {
        if self.unit.partial || !self.kernel.signature(global).partial || self.unit.partial_mentions.contains(&global) {
            return;
        }
        self.unit.partial_mentions.push(global);
        let diagnostic = Diagnostic::new(
            Code::UsesPartial,
            place,
            format!("`{}` is partial, and this declaration is not", global.name),
        );
        self.report(scope, diagnostic.hint("write `partial` before this declaration too"));
    }

    pub fn is_bool(&mut self, global: Global) -> bool {
        self.kernel.signature(global).role == Role::Primitive(Primitive::Bool)
    }
}
