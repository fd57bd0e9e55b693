//! From the losses to rules, warnings and examples. These passes only read the schema.

pub(crate) mod check_allowances;
mod examples;
mod loss_messages;
pub(crate) mod report_losses;
pub(crate) mod state_constraints;
