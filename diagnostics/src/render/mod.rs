//! The three forms of a message: for people, for editors and for programs.

mod excerpt;
mod human;
mod json;
mod short;
mod terminal;

pub use human::human;
pub use json::json;
pub use short::short;
pub use terminal::printable;
