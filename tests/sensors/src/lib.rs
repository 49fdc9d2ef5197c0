//! The messages that our sensors send.

cddl_macro::include_cddl!("schema/reading.cddl", edition = 2);
