//! From the losses to rules, warnings and examples. These passes only read the schema.

pub(crate) mod check_allowances;
pub(crate) mod keep_to_xpath1;
mod loss_messages;
pub(crate) mod measure_losses;
pub(crate) mod move_rules_down;
pub(crate) mod place_rules;
pub(crate) mod report_losses;
pub(crate) mod share_rules;
pub(crate) mod shorten_rules;
pub(crate) mod simplify_rules;
pub(crate) mod spell_orders;
pub(crate) mod split_rules;
pub(crate) mod state_constraints;
