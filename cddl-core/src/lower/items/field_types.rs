//! Lists the types that the fields of an item have, for the passes that walk from item to item.

use crate::lower::items::repr::Repr;
use crate::lower::items::{Content, Indirection, ItemKind, Payload, Record, SlotKey};

/// Defines lists of the types of an item's fields and of its records, by shared or by exclusive reference.
macro_rules! field_types {
    ($name:ident, $records:ident $(, $mut:tt)?) => {
        impl Record {
            fn $name(&$($mut)? self) -> Vec<(&$($mut)? Repr, Indirection)> {
                let mut all = Vec::new();
                for slot in &$($mut)? self.slots {
                    let indirection = slot.indirection();
                    if let SlotKey::Keyed(key) | SlotKey::Table { key, .. } = &$($mut)? slot.key {
                        all.push((key, indirection));
                    }
                    if let Content::Item(repr) | Content::Group { repr, .. } = &$($mut)? slot.content {
                        all.push((repr, indirection));
                    }
                }
                all
            }
        }

        impl Payload {
            pub fn $name(&$($mut)? self) -> Vec<(&$($mut)? Repr, Indirection)> {
                match self {
                    Self::Constant(_) => Vec::new(),
                    Self::Item(repr) => vec![(repr, Indirection::Inline)],
                    Self::Record { record, .. } => record.$name(),
                }
            }
        }

        impl ItemKind {
            pub fn $records(&$($mut)? self) -> Vec<&$($mut)? Record> {
                match self {
                    Self::Alias(_) | Self::Newtype { .. } | Self::Constant(_) | Self::Const(_) => Vec::new(),
                    Self::Struct(record, _) => vec![record],
                    Self::Enum { variants, .. } => {
                        let mut all = Vec::new();
                        for variant in variants {
                            if let Payload::Record { record, .. } = &$($mut)? variant.payload {
                                all.push(record);
                            }
                        }
                        all
                    }
                }
            }

            pub fn $name(&$($mut)? self) -> Vec<(&$($mut)? Repr, Indirection)> {
                match self {
                    Self::Alias(repr) | Self::Newtype { repr, .. } => vec![(repr, Indirection::Inline)],
                    Self::Constant(_) | Self::Const(_) => Vec::new(),
                    Self::Struct(record, _) => record.$name(),
                    Self::Enum { variants, .. } => {
                        let mut all = Vec::new();
                        for variant in variants {
                            all.extend(variant.payload.$name());
                        }
                        all
                    }
                }
            }
        }
    };
}

field_types!(field_types, records);
field_types!(field_types_mut, records_mut, mut);
