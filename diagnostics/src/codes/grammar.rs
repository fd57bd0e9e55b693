//! Breaches of RELAX NG's syntax and rules.

codes! {}
