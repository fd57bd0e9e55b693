//! Trouble with reading and writing files.

codes! {}
