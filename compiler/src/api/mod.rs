//! The stable library API. Its types are its own, so that the inner crates are free to change.

mod choices;
mod conversion;
mod converter;
mod diagnostic;
mod loader;

pub use choices::{
    Defaults, Globals, JaxbVersion, Overrides, ProcessContents, Profile, SchematronBinding, Syntax,
    XsdVersion,
};
pub use conversion::{Conversion, OutputFile};
pub use converter::{Converter, UnknownEncoding};
pub use diagnostic::{Diagnostic, Label, Severity};
pub use loader::{Loader, MemoryFiles};
