//! A function's binders as they stand at one of its arguments.

use tenon_kernel::{Form, Kind, Value, Visit};
use tenon_name::Name;

use super::{Catch, Spot};
use crate::elaborator::Elaborator;

const BINDER_LIMIT: usize = 40;
const TEXT_LIMIT: usize = 160;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Call {
    pub function: Option<Name>,
    /// Each as it would stand before `->`, with the earlier arguments put in.
    pub binders: Vec<String>,
    pub result: String,
    pub active: usize,
}

impl<'a> Elaborator<'a> {
    pub(super) fn call(&mut self, Catch { scope, spot, .. }: &Catch<'a>) -> Option<Call> {
        let Spot::Argument { function, type_, earlier } = spot else { return None };
        let (mut context, mut rest, mut binders) = (scope.context.clone(), type_.clone(), Vec::new());
        while binders.len() < BINDER_LIMIT.max(earlier.len() + 1) {
            // Past the argument at hand, a named function type reads better than its unfolding.
            let exposed = self.briefly(|this| match binders.len() <= earlier.len() {
                true => this.kernel.expose(&context, &rest),
                false => this.kernel.reveal(&rest),
            })?;
            let Kind::Function { binder, domain, result } = exposed.kind() else { break };
            binders.push(self.briefly(|this| this.kernel.print_binder(&context, binder, domain, TEXT_LIMIT))?);
            let given = earlier.get(binders.len() - 1).filter(|given| self.is_known(given));
            let argument = given.cloned().unwrap_or_else(|| {
                let variable = self.kernel.variable(binder.name, domain.clone());
                context = context.bind(&variable);
                variable
            });
            rest = self.briefly(|this| this.kernel.instantiate(result, argument))?;
        }
        let result = self.show_in(&context, &rest);
        (earlier.len() < binders.len()).then_some(Call { function: *function, binders, result, active: earlier.len() })
    }

    /// Whether an argument was checked or inferred whole.
    fn is_known(&mut self, argument: &Value<'a>) -> bool {
        let visit = |kernel: &mut tenon_kernel::Kernel<'a>, part: &Value<'a>| match part.kind() {
            Kind::Error | Kind::Absurd => Visit::Found,
            Kind::Variable { .. } | Kind::Local { .. } => Visit::Skip,
            Kind::Unknown { .. } => match kernel.reveal(part) {
                solution if solution.is(part) => Visit::Found,
                solution => Visit::Instead(solution),
            },
            _ => Visit::Enter,
        };
        self.briefly(|this| this.kernel.search(argument, visit, |_, term| matches!(**term, Form::Error))) == Some(false)
    }
}
