//! The test kit against closed forms.

mod containment;
mod families;
mod oracle;
