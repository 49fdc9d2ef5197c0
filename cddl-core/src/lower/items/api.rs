//! The methods and conversions that an item is to have. `lower::api` plans them, and `emit` prints them.

use cddl_runtime::Value;

use crate::lower::items::ItemId;
use crate::lower::items::storage::Stored;

#[derive(Default)]
pub(crate) struct Api {
    pub has_constructor: bool,
    /// Each field that `new` leaves empty has a method `with_x`.
    pub has_setters: bool,
    /// No value of the type can be made.
    pub has_no_value: bool,
    /// Parameters are `impl Into<T>` wherever `lower::api::converts` says so.
    pub has_converting_parameters: bool,
    /// `From` and `TryFrom`, to this item.
    pub conversions: Vec<Conversion>,
    /// The variants whose payload converts from the enum with `TryFrom`.
    pub extractions: Vec<usize>,
    /// Variants, each with the name of the method that gives its payload.
    pub accessors: Vec<(usize, String)>,
    pub shared_members: Vec<SharedMember>,
    /// The payload that every variant has, and that the enum derefs to.
    pub uniform_payload: Option<Stored>,
    /// For `t / [* t]`: the variant with one item and the variant with the list. The enum derefs to a slice.
    pub one_or_many: Option<(usize, usize)>,
    /// It derefs to a collection, and can be iterated over.
    pub iterates: bool,
    /// It derefs to a scalar, and displays as that does.
    pub displays: bool,
    /// It is an enum that displays its payload or its constant.
    pub displays_variant: bool,
    /// For a struct, the members that it has through a choice that may be absent.
    pub nested_members: Vec<NestedMember>,
}

#[derive(Clone)]
pub(crate) struct Conversion {
    pub input: ConversionInput,
    /// What is put around the input, outermost first.
    pub wrappings: Vec<Wrapping>,
    pub crossing: Option<Crossing>,
}

/// Where a way enters a reused type. From there on it is that type's own conversion, if the providing side has one.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub item: ItemId,
    /// How many of the wrappings are outside it.
    pub depth: usize,
}

#[derive(Clone)]
pub(crate) enum ConversionInput {
    Stored(Stored),
    Str,
    ByteSlice,
    /// `&[u8; N]` for any `N`, which a byte literal is.
    ByteLiteral,
    Array(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wrapping {
    Variant(ItemId, usize),
    Newtype(ItemId),
    /// The items of a list, collected into this enum.
    Collected(ItemId),
    Boxed,
    /// The input's own conversion to what is needed.
    Converted,
    /// `Cbor::new`, which can fail.
    Encoded,
}

#[derive(Clone)]
pub(crate) struct SharedMember {
    /// The name of the field or the constant.
    pub member: String,
    pub method: String,
    pub returned: Returned,
    /// For each variant, how the member is reached and what that gives.
    pub accesses: Vec<(Access, Returned)>,
}

#[derive(Clone)]
pub(crate) enum Returned {
    Reference(Stored),
    Optional(Stored),
    /// A text that is a constant in some variants and a field in others.
    Text,
    ConstantText,
    ConstantInt,
}

#[derive(Clone)]
pub(crate) enum Access {
    Constant(Value),
    /// The variant's own field, by its slot.
    Own(usize),
    /// A field of the struct that the payload leads to.
    Field {
        derefs: usize,
    },
    /// The same method of the enum that the payload leads to.
    Method {
        derefs: usize,
    },
}

pub(crate) struct NestedMember {
    pub name: String,
    /// The struct's field that holds the choice.
    pub field: String,
    pub choice: ItemId,
    pub variant: usize,
}
